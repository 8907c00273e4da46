package routing

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/starhash/starhash/internal/lib/invalid"
)

const minutesADay = 24 * 60

// dayNames is indexed by time.Weekday.
var dayNames = []string{"sun", "mon", "tue", "wed", "thu", "fri", "sat"}

func tidyDays(days []string, field string, faults *invalid.Fields) (tidy []string) {
	for _, day := range days {
		name := strings.ToLower(strings.TrimSpace(day))
		if len(name) < 3 || !strings.HasPrefix(strings.ToLower(time.Weekday(max(slices.Index(dayNames, name[:3]), 0)).String()), name) {
			faults.Add(field, "%q is not a day: write mon, tue, wed, thu, fri, sat or sun", day)
		} else if !slices.Contains(tidy, name[:3]) {
			tidy = append(tidy, name[:3])
		}
	}
	return tidy
}

// hours is the minutes of a day from one up to, but not including, another.
type hours struct{ from, until int }

// parseHours reads a span. An empty one is the whole day.
func parseHours(text string) (hours, bool) {
	if text == "" {
		return hours{0, minutesADay}, true
	}
	first, second, _ := strings.Cut(strings.NewReplacer(" ", "", "–", "-").Replace(text), "-")
	from, errFrom := time.Parse("15:04", first)
	until, errUntil := time.Parse("15:04", second)
	span := hours{from.Hour()*60 + from.Minute(), until.Hour()*60 + until.Minute()}
	if second == "24:00" {
		span.until = minutesADay
		errUntil = nil
	}
	return span, errFrom == nil && errUntil == nil && span.from != span.until
}

func (h hours) String() string {
	return fmt.Sprintf("%02d:%02d-%02d:%02d", h.from/60, h.from%60, h.until/60, h.until%60)
}

func (h hours) holds(minute int) bool {
	if h.from < h.until {
		return h.from <= minute && minute < h.until
	}
	return minute >= h.from || minute < h.until
}

func (h hours) covers(other hours) bool {
	for minute := range minutesADay {
		if other.holds(minute) && !h.holds(minute) {
			return false
		}
	}
	return true
}
