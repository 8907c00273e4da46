package store

import (
	"strings"
	"time"

	"github.com/starhash/starhash/internal/lib/calendar"
	"github.com/starhash/starhash/internal/lib/invalid"
)

// Period is the time from From up to, but not including, Until. A zero time
// leaves that side open.
type Period struct {
	From  time.Time `json:"from,omitzero"`
	Until time.Time `json:"up_to,omitzero"`
}

func (p Period) end() time.Time {
	if p.Until.IsZero() {
		return time.Date(9999, time.January, 1, 0, 0, 0, 0, time.UTC)
	}
	return p.Until
}

// ParsePeriod reads the two ends of a period, either of which may be empty. A
// date is a whole day in zone, so the period includes the day that to names; a
// time is an instant, which the period ends before.
func ParsePeriod(from, to string, zone *time.Location) (Period, error) {
	var faults invalid.Fields
	parse := func(field, text string, days int) time.Time {
		text = strings.TrimSpace(text)
		if text == "" {
			return time.Time{}
		}
		if day, err := time.Parse(time.DateOnly, text); err == nil {
			return calendar.StartOfDay(day.AddDate(0, 0, days), zone)
		}
		joined := strings.Replace(text, " ", "T", 1)
		if instant, err := time.ParseInLocation(time.RFC3339, joined, zone); err == nil {
			return instant
		}
		for _, layout := range []string{"2006-01-02T15:04:05", "2006-01-02T15:04"} {
			if instant, err := calendar.Parse(layout, joined, zone); err == nil {
				return instant
			}
		}
		faults.Add(field, "%q is not a date such as 2026-12-31, or a time such as 2026-12-31T18:00", text)
		return time.Time{}
	}
	period := Period{From: parse("from", from, 0), Until: parse("to", to, 1)}
	if !period.From.Before(period.end()) {
		faults.Add("to", "the period ends before it begins")
	}
	return period, faults.Err()
}
