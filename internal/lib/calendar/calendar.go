// Package calendar turns dates and times of day into instants. Use it in place of
// time.Date and time.ParseInLocation, which give the hour before, or the second of
// two, in some zones on the days when clocks change.
package calendar

import "time"

// StartOfDay returns the first instant in a zone of day's calendar date.
func StartOfDay(day time.Time, zone *time.Location) time.Time {
	return firstInstant(time.Date(day.Year(), day.Month(), day.Day(), 0, 0, 0, 0, time.UTC), zone)
}

// StartOfNextDay returns the instant at which t's day ends in a zone.
func StartOfNextDay(t time.Time, zone *time.Location) time.Time {
	year, month, day := t.In(zone).Date()
	return firstInstant(time.Date(year, month, day+1, 0, 0, 0, 0, time.UTC), zone)
}

// Parse reads a date and time in a zone, by a layout that has no offset. A time that
// happens twice is the first. One that is skipped is the instant when the clocks jump.
func Parse(layout, text string, zone *time.Location) (time.Time, error) {
	wall, err := time.Parse(layout, text)
	if err != nil {
		return time.Time{}, err
	}
	return firstInstant(wall, zone), nil
}

// firstInstant returns when a zone's clocks first show wall, which is given in UTC, or a later time.
func firstInstant(wall time.Time, zone *time.Location) time.Time {
	_, offsetBefore := wall.Add(-24 * time.Hour).In(zone).Zone()
	_, offsetAfter := wall.Add(24 * time.Hour).In(zone).Zone()
	withOffset := func(seconds int) time.Time { return wall.Add(-time.Duration(seconds) * time.Second).In(zone) }
	for _, offset := range []int{offsetBefore, offsetAfter} {
		if _, actual := withOffset(offset).Zone(); actual == offset {
			return withOffset(offset)
		}
	}
	jump, _ := withOffset(offsetBefore).ZoneBounds()
	return jump
}
