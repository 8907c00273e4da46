package sheet

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/starhash/starhash/internal/lib/calendar"
)

// DateOrder says how to read a date such as 03/04/26. With the zero value,
// only dates that have one possible meaning are read.
type DateOrder string

// The orders of a date's fields.
const (
	DayFirst   DateOrder = "day-first"
	MonthFirst DateOrder = "month-first"
	YearFirst  DateOrder = "year-first"
)

// TimeColumn finds a column's date order. The zero value is ready.
type TimeColumn struct{ survey survey }

// Add takes the next cell of the column.
func (c *TimeColumn) Add(v Value) {
	date := splitTime(v.Text).date
	read := func(order DateOrder) string {
		if day, ok := readDate(date, order); ok {
			return day.Format(time.DateOnly)
		}
		return ""
	}
	dayFirst, monthFirst, yearFirst := read(DayFirst), read(MonthFirst), read(YearFirst)
	// A short year comes first only with dashes, or else every 25/03/26 would be in doubt.
	if (yearFirst != dayFirst || yearFirst != monthFirst) && !dashedDate.MatchString(date) {
		yearFirst = ""
	}
	c.survey.add(v.Text, dayFirst, monthFirst, yearFirst)
}

// Order returns the order for ParseTime, which is zero if no cell depends on
// it. Its only error is an *AmbiguousError.
func (c *TimeColumn) Order() (DateOrder, error) {
	order, err := c.survey.choose(string(DayFirst), string(MonthFirst), string(YearFirst))
	return DateOrder(order), err
}

// Moment is a time that was read.
type Moment struct {
	Time time.Time
	// DateOnly says that the cell had no time of day, and Time is the start of the day.
	DateOnly bool
}

// ParseTime reads a date, with or without a time of day. zone applies where
// the cell states no offset. Join a date column and a time column with a space.
func ParseTime(v Value, order DateOrder, zone *time.Location) (Moment, error) {
	if order == "" {
		var column TimeColumn
		column.Add(v)
		var err error
		if order, err = column.Order(); err != nil {
			return Moment{}, err
		}
	}
	parts := splitTime(v.Text)
	wall, ok := readDate(parts.date, order)
	if !ok {
		return Moment{}, fmt.Errorf("%.40q is not a %s", v.Text, strings.TrimSpace(string(order)+" date"))
	}
	if parts.hour == "" {
		return Moment{calendar.StartOfDay(wall, zone), true}, nil
	}
	clock, ok := parts.clock()
	if !ok {
		return Moment{}, fmt.Errorf("%.40q has no valid time of day", v.Text)
	}
	t, problem := resolveZone(wall.Add(clock), parts.zone, zone)
	if problem != "" {
		return Moment{}, fmt.Errorf("%.40q %s", v.Text, problem)
	}
	return Moment{Time: t}, nil
}

const zonePattern = ` ?((?:utc|gmt)? ?[+-]\d\d?(?::?\d\d)?|[a-z]{1,5})?(?: [a-z]{3,5})?$`

var (
	// Each has the groups of timeParts, in order.
	timePatterns = []*regexp.Regexp{
		regexp.MustCompile(`^(.{6,}?)(?:[ _,]+|t)(\d\d?)[:.h](\d\d)(?:[:.](\d\d)(?:[.,](\d+))?)? ?(?:([ap])\.? ?m\.?)?` + zonePattern),
		regexp.MustCompile(`^(.{6,}?)[ ,]+(\d\d?)()()() ?([ap])\.?m\.?` + zonePattern),
		regexp.MustCompile(`^(\d{8})[ t_]?(\d\d)(\d\d)(\d\d)?(?:\.(\d+))?()` + zonePattern),
	}
	// Serials from 1954 to 2119: other numbers are hardly dates.
	serialPattern = regexp.MustCompile(`^[2-7]\d{4}([.,]\d+)?$`)
	offsetPattern = regexp.MustCompile(`^(?:z|(?:utc|gmt)? ?(?:([+-])(0?\d|1[0-4])(?::?([0-5]\d))?)?)$`)
)

type timeParts struct{ date, hour, minute, second, fraction, half, zone string }

func splitTime(text string) timeParts {
	text = strings.ToLower(strings.Join(strings.Fields(plain(text)), " "))
	if match := serialPattern.FindStringSubmatch(text); match != nil {
		serial, _ := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
		text = fromSerial(serial).Format(time.DateTime)
		if match[1] == "" {
			text = text[:len(time.DateOnly)]
		}
	}
	for _, pattern := range timePatterns {
		if m := pattern.FindStringSubmatch(text); m != nil {
			return timeParts{m[1], m[2], m[3], m[4], m[5], m[6], m[7]}
		}
	}
	return timeParts{date: text}
}

// number reads digits that a pattern matched; none are 0.
func number(digits string) time.Duration {
	n, _ := strconv.Atoi(digits)
	return time.Duration(n)
}

func (p timeParts) clock() (time.Duration, bool) {
	hour, minute, second := number(p.hour), number(p.minute), number(p.second)
	ok := hour < 24 && minute < 60 && second < 60 && (p.half != "a" || hour <= 12)
	if p.half == "a" && hour == 12 {
		hour = 0
	} else if p.half == "p" && hour < 12 {
		hour += 12
	}
	return hour*time.Hour + minute*time.Minute + second*time.Second + number((p.fraction + "000000000")[:9]), ok
}

// resolveZone turns a wall clock into a time. Abbreviations mean different things
// around the world, so only those of zone are taken.
func resolveZone(wall time.Time, stated string, zone *time.Location) (t time.Time, problem string) {
	if m := offsetPattern.FindStringSubmatch(stated); m != nil && stated != "" {
		offset := number(m[2])*time.Hour + number(m[3])*time.Minute
		if m[1] == "-" {
			offset = -offset
		}
		return wall.Add(-offset).In(zone), ""
	}
	for _, near := range []time.Duration{-24 * time.Hour, 24 * time.Hour} {
		_, offset := wall.Add(near).In(zone).Zone()
		candidate := wall.Add(-time.Duration(offset) * time.Second).In(zone)
		name, actual := candidate.Zone()
		if actual != offset || stated != "" && !strings.EqualFold(stated, name) {
			continue
		}
		if !t.IsZero() && !t.Equal(candidate) {
			return t, "happened twice in " + zone.String() + ", as the clocks went back: add its offset"
		}
		t = candidate
	}
	switch {
	case t.IsZero() && stated != "":
		return t, "has an unknown time zone: write an offset such as +03:00"
	case t.IsZero():
		return t, "never happened in " + zone.String() + ", as the clocks went forward"
	}
	return t, ""
}
