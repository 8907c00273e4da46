package sheet

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/starhash/starhash/internal/ussd"
)

// months holds the names in English, French, Portuguese, Spanish, German and Swahili.
var months = [12]string{
	"january janvier janeiro enero januar januari",
	"february février fevrier fevereiro febrero februar februari",
	"march mars março marco marzo märz mrz machi",
	"april avril abril aprili",
	"may mai maio mayo mei",
	"june juin junho junio juni",
	"july juillet julho julio juli julai",
	"august août aout agosto agosti",
	"september septembre setembro septiembre septemba",
	"october octobre outubro octubre oktober oktoba",
	"november novembre novembro noviembre novemba",
	"december décembre decembre dezembro diciembre dezember desemba",
}

var (
	weekday    = regexp.MustCompile(`^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? `)
	ordinal    = regexp.MustCompile(`(\d)(st|nd|rd|th|er)\b`)
	dateField  = regexp.MustCompile(`\pL+|\d+`)
	dashedDate = regexp.MustCompile(`^\d\d-\d\d-\d\d$`)
)

// monthNamed returns the only month whose name starts with word, or 0.
func monthNamed(word string) int {
	month := 0
	for i, names := range months {
		if len(word) >= 3 && strings.Contains(" "+names, " "+word) {
			if month != 0 {
				return 0
			}
			month = i + 1
		}
	}
	return month
}

// readDate returns midnight UTC of a date in lower case. The order matters
// only where the date itself does not show it.
func readDate(text string, order DateOrder) (time.Time, bool) {
	fields := dateField.FindAllString(ordinal.ReplaceAllString(weekday.ReplaceAllString(text, ""), "$1"), -1)
	fields = slices.DeleteFunc(fields, func(field string) bool { return field == "de" || field == "of" || field == "at" })
	if len(fields) == 1 && len(fields[0]) == 8 && ussd.IsDigits(fields[0]) {
		fields = []string{fields[0][:4], fields[0][4:6], fields[0][6:]}
	}
	if len(fields) != 3 {
		return time.Time{}, false
	}
	switch slices.IndexFunc(fields, func(field string) bool { return !ussd.IsDigits(field) }) {
	case 0:
		fields[0], order = strconv.Itoa(monthNamed(fields[0])), MonthFirst
	case 1:
		fields[1], order = strconv.Itoa(monthNamed(fields[1])), DayFirst
	}
	year, month, day := fields[2], fields[1], fields[0]
	if len(fields[0]) == 4 || order == YearFirst {
		year, day = day, year
	} else if order == MonthFirst {
		month, day = day, month
	}
	if len(year) == 2 {
		date, err := time.Parse("06 1 2", year+" "+month+" "+day)
		return date, err == nil
	}
	date, err := time.Parse("2006 1 2", year+" "+month+" "+day)
	return date, err == nil
}
