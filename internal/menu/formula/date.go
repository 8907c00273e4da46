package formula

import (
	"cmp"
	"math"
	"regexp"
	"strings"
	"time"
)

const (
	secondsPerDay = 24 * 60 * 60
	// mostDays is more than lie between any two dates. A larger number is an id, and is joined to a date as text.
	mostDays = 4_000_000
)

// dateOf reads a text that is a date such as 2030-01-31, and nothing more.
func dateOf(value any) (time.Time, bool) {
	text, _ := value.(string)
	if len(text) != len(time.DateOnly) || text[4] != '-' {
		return time.Time{}, false
	}
	date, err := time.Parse(time.DateOnly, text)
	return date, err == nil
}

// datePlus adds days to a date, if it is given a date and a number of days.
func (r *run) datePlus(a, b any) (any, bool) {
	date, isDate := dateOf(a)
	if !isDate || !isNumeric(b) || math.Abs(r.decimal(b).float()) > mostDays {
		return nil, false
	}
	return r.daysAfter(date, 1, b), true
}

func (r *run) daysAfter(date time.Time, direction int, days any) string {
	r.meter.Spend(functionCost)
	count, whole := wholeNumber(days)
	if !whole || count > mostDays || count < -mostDays {
		panic("a date moves by a whole number of days")
	}
	date = date.AddDate(0, 0, direction*int(count))
	if date.Year() < 1 || date.Year() > 9999 {
		panic("the date would be outside the years 1 to 9999")
	}
	return date.Format(time.DateOnly)
}

// subtract takes a number from a number, days from a date, or a date from a date.
func subtract(r *run, a, b any) any {
	date, isDate := dateOf(a)
	if !isDate {
		return r.result(minus(r.decimal(a), r.decimal(b)))
	}
	if earlier, both := dateOf(b); both {
		r.meter.Spend(functionCost)
		return int((date.Unix() - earlier.Unix()) / secondsPerDay)
	}
	return r.daysAfter(date, -1, b)
}

var dateParts = regexp.MustCompile(`\[[^\]]*\]|YYYY|YY|M{1,4}|DD?|dddd?`)

var dateLayouts = map[string]string{"YYYY": "2006", "YY": "06", "MM": "01", "M": "1", "DD": "02", "D": "2"}

// formatDate takes a date or a time, and perhaps a pattern. Names are in the dialogue's language.
func formatDate(r *run, _ int, values []any) any {
	if values[0] == nil || values[0] == "" {
		return nil
	}
	r.meter.Spend(4 * functionCost)
	r.weigh(values...)
	date, err := timeOf(values[0])
	if err != nil {
		panic(kindOf(values[0]) + " is used as a date, which looks like 2030-01-31")
	}
	language := "en"
	if dialogue := r.scope.Dialogue(); dialogue != nil {
		language, _, _ = strings.Cut(dialogue.Language(), "-")
	}
	names, named := calendars[language]
	pattern := "DD/MM/YYYY"
	if named {
		pattern = cmp.Or(names.usual, "D MMM YYYY")
	} else {
		names = calendars["en"]
	}
	if len(values) > 1 {
		pattern = Text(values[1])
	}
	return r.made(dateParts.ReplaceAllStringFunc(pattern, func(part string) string { return names.write(part, date) }))
}

func (c calendar) write(part string, date time.Time) string {
	name := func(names string, index int) string { return strings.Fields(names)[index] }
	switch part {
	case "MMMM":
		return name(c.months, int(date.Month())-1)
	case "MMM":
		return name(cmp.Or(c.shortMonths, c.months), int(date.Month())-1)
	case "dddd":
		return name(c.days, int(date.Weekday()))
	case "ddd":
		return name(cmp.Or(c.shortDays, c.days), int(date.Weekday()))
	}
	if layout, isNumber := dateLayouts[part]; isNumber {
		return date.Format(layout)
	}
	return part[1 : len(part)-1]
}
