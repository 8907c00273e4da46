package insight

import (
	"context"
	"strconv"
	"time"

	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/menu"
)

// The usual and the longest period, in days.
const (
	UsualDays = 30
	MaxDays   = 366
)

// Query chooses sessions: of a menu, of one Version unless that is 0, from the First day to the Last.
type Query struct {
	Menu    string    `json:"menu"`
	Version int       `json:"version"`
	First   time.Time `json:"first_day"`
	Last    time.Time `json:"last_day"`
}

// ParseQuery reads what a person typed. Without dates, the period ends today.
func ParseQuery(name, version, from, to string, today time.Time) (Query, error) {
	var faults invalid.Fields
	day := func(field, text string, otherwise time.Time) time.Time {
		if text == "" {
			return otherwise
		}
		day, err := time.Parse(time.DateOnly, text)
		if err != nil {
			faults.Add(field, "write a date as year-month-day, such as %s", today.Format(time.DateOnly))
			return otherwise
		}
		return day
	}
	q := Query{Menu: name, Last: day("to", to, today)}
	q.First = day("from", from, q.Last.AddDate(0, 0, 1-UsualDays))
	if q.Last.Before(q.First) {
		faults.Add("to", "the last day is before the first")
	} else if q.First.Before(q.Last.AddDate(0, 0, 1-MaxDays)) {
		faults.Add("from", "a period has at most %d days", MaxDays)
	}
	if version != "" {
		number, err := strconv.ParseUint(version, 10, 31)
		q.Version = int(number)
		if err != nil {
			faults.Add("version", "write the number of a version")
		}
	}
	return q, faults.Err()
}

// Reader reads roll-ups.
type Reader interface {
	// InsightCounts lists the newest version first.
	InsightCounts(context.Context, Query, ...Kind) ([]Count, error)
	InsightDays(context.Context, Query, ...Kind) ([]DayCount, error)
	// InsightSketches reads those of a split's arms, or of the whole menu if step is empty.
	InsightSketches(ctx context.Context, q Query, step string) ([]DaySketch, error)
	// Responses lists the newest first.
	Responses(ctx context.Context, q Query, skip, most int) ([]Response, error)
	// PublishedDocument reads the live version for 0, and returns nil for one that does not exist.
	PublishedDocument(ctx context.Context, name string, version int) (*menu.Document, error)
}
