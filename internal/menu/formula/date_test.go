package formula

import (
	"cmp"
	"strings"
	"testing"
)

func TestDates(t *testing.T) {
	for source, want := range map[string]string{
		`{{ date + 7 }} {{ count + date }} {{ date - 31 }} {{ date + -1 }} {{ date - digits }}`:   "2030-02-07 2030-02-03 2029-12-31 2030-01-30 2030-01-24",
		`{{ "2032-02-28" + 1 }} {{ date + 2 * 7 - 1 }} {{ date + number(digits) }}`:               "2032-02-29 2030-02-13 2030-02-07",
		`{{ date + 70 - date }} {{ (date - "2030-02-14") / 7 }} {{ date + 1 > date }}`:            "70 -2 true",
		`{{ date + "-" + 7 }} {{ "On " + date + 7 }} {{ date + digits }} {{ date + reply.id }}`:   "2030-01-31-7 On 2030-01-317 2030-01-31007 2030-01-31123456789012345678901",
		`{{ "2030-02-31" + 1 }} {{ date + 1900000000 }}`:                                          "2030-02-311 2030-01-311900000000",
		`{{ formatDate(date) }}|{{ formatDate(date + 1, "ddd D/M/YY") }}|{{ formatDate(unset) }}`: "31 Jan 2030|Fri 1/2/30|",
		`{{ formatDate("2030-03-04T10:00:00Z", "[Day] DD, dddd, MMMM MM YYYY") }}`:                "Day 04, Monday, March 03 2030",
	} {
		if got, err := render(t, source); err != nil || got.Text != want {
			t.Errorf("%s: got %+v, %v, want %s", source, got, err, want)
		}
	}
	for source, want := range map[string]string{
		`date + 1.5`: "whole number of days", `date - unset`: "whole number of days", `date + 3000000`: "outside the years",
		`formatDate(count)`: "used as a date", `7 - date`: "used as a number",
	} {
		if _, err := render(t, "{{ "+source+" }}"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", source, err, want)
		}
	}
}

func TestEveryCalendarIsWhole(t *testing.T) {
	for language, c := range calendars {
		for names, want := range map[string]int{c.months: 12, cmp.Or(c.shortMonths, c.months): 12, c.days: 7, cmp.Or(c.shortDays, c.days): 7} {
			if len(strings.Fields(names)) != want {
				t.Errorf("%s: %q does not have %d names", language, names, want)
			}
		}
	}
}
