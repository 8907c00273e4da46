package calendar

import (
	"testing"
	"time"
	_ "time/tzdata"
)

func load(t *testing.T, name string) *time.Location {
	t.Helper()
	zone, err := time.LoadLocation(name)
	if err != nil {
		t.Fatal(err)
	}
	return zone
}

func TestEachDayStartsWhenItsDateFirstShows(t *testing.T) {
	for _, name := range []string{
		"UTC", "CET", "America/Santiago", "America/Havana", "America/Nuuk", "Asia/Amman", "Africa/Cairo", "Australia/Lord_Howe", "Pacific/Apia",
	} {
		zone := load(t, name)
		for day := time.Date(2011, 1, 1, 0, 0, 0, 0, time.UTC); day.Year() < 2042; day = day.AddDate(0, 0, 1) {
			start, date := StartOfDay(day, zone), day.Format(time.DateOnly)
			justBefore := start.Add(-time.Nanosecond)
			if start.Format(time.DateOnly) < date || justBefore.Format(time.DateOnly) >= date || !StartOfNextDay(justBefore, zone).Equal(start) {
				t.Fatalf("%s starts at %s in %s", date, start, name)
			}
		}
	}
}

func TestParse(t *testing.T) {
	for _, c := range []struct{ zone, text, want string }{
		{"Africa/Nairobi", "2026-09-06 00:30:00", "2026-09-06T00:30:00+03:00"},
		{"America/Santiago", "2026-09-06 00:30:00", "2026-09-06T01:00:00-03:00"},
		{"Europe/Berlin", "2026-03-29 02:30:00", "2026-03-29T03:00:00+02:00"},
		{"Europe/Berlin", "2026-10-25 02:30:00", "2026-10-25T02:30:00+02:00"},
	} {
		got, err := Parse(time.DateTime, c.text, load(t, c.zone))
		if err != nil || got.Format(time.RFC3339) != c.want {
			t.Errorf("%s in %s is %s, %v; want %s", c.text, c.zone, got, err, c.want)
		}
	}
}
