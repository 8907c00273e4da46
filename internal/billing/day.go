package billing

import "time"

// StartOfDay returns the first instant in a zone of day's calendar date.
func StartOfDay(day time.Time, zone *time.Location) time.Time {
	start := time.Date(day.Year(), day.Month(), day.Day(), 0, 0, 0, 0, zone)
	if start.Day() != day.Day() {
		// Clocks went forward at midnight, and the time package chose the day before.
		_, start = start.ZoneBounds()
	}
	return start
}
