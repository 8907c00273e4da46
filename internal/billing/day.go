package billing

import (
	"time"

	"github.com/starhash/starhash/internal/lib/calendar"
)

// StartOfDay returns the first instant in a zone of day's calendar date.
func StartOfDay(day time.Time, zone *time.Location) time.Time { return calendar.StartOfDay(day, zone) }
