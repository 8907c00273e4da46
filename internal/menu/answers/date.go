package answers

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/starhash/starhash/internal/ussd"
)

// dateLayouts holds each order's layout with marks between the parts, and without.
var dateLayouts = map[string][2]string{
	"dmy": {"2 1 2006", "02012006"},
	"mdy": {"1 2 2006", "01022006"},
	"ymd": {"2006 1 2", "20060102"},
}

// dateReader saves dates as 2030-01-31. A year has four digits, since two leave the century open.
func dateReader(spec Spec, complain Complain) Reader {
	if _, known := dateLayouts[spec.Order]; !known && spec.Order != "" {
		complain("order", "write dmy, mdy or ymd")
	}
	for _, bound := range [][2]string{{"min", spec.Min}, {"max", spec.Max}} {
		if _, err := time.Parse(time.DateOnly, bound[1]); err != nil && bound[1] != "" && bound[1] != "today" {
			complain(bound[0], NoDateBound)
		}
	}
	if spec.Min != "today" && spec.Max != "" && spec.Max < spec.Min {
		complain("max", Crossed)
	}
	return func(answer string, context Context) (any, bool) {
		dates := readDates(answer, spec.Order)
		if len(dates) != 1 {
			return nil, false
		}
		bound := func(text string) string {
			if text == "today" {
				return context.Today()
			}
			return text
		}
		return dates[0], dates[0] >= bound(spec.Min) && (spec.Max == "" || dates[0] <= bound(spec.Max))
	}
}

// WriteDate writes a date as an input with an order would take it.
func WriteDate(date time.Time, order string) string {
	return date.Format(cmp.Or(map[string]string{"dmy": "02/01/2006", "mdy": "01/02/2006"}[order], time.DateOnly))
}

// readDates lists the dates that an answer can mean.
func readDates(answer, wanted string) []string {
	parts := strings.FieldsFunc(Tidy(answer), func(r rune) bool { return strings.ContainsRune(" /-.*", r) })
	if !ussd.IsDigits(strings.Join(parts, "")) {
		return nil
	}
	var dates []string
	for order, layouts := range dateLayouts {
		layout := layouts[0]
		if len(parts) == 1 {
			layout = layouts[1]
		}
		// A year that stands first and apart leaves no doubt, whatever the order.
		if wanted != "" && order != wanted && (order != "ymd" || len(parts) == 1) {
			continue
		}
		if date, err := time.Parse(layout, strings.Join(parts, " ")); err == nil && date.Year() >= 1900 && date.Year() < 2200 {
			dates = append(dates, date.Format(time.DateOnly))
		}
	}
	slices.Sort(dates)
	return slices.Compact(dates)
}
