package store

import (
	"testing"
	"time"
)

func TestParsePeriod(t *testing.T) {
	for _, c := range []struct{ zone, from, to, wantFrom, wantUntil string }{
		{"Africa/Nairobi", "2026-12-01", "2026-12-31", "2026-11-30T21:00:00Z", "2026-12-31T21:00:00Z"},
		{"Africa/Nairobi", "2026-12-01 10:00", "2026-12-01T12:00:00Z", "2026-12-01T07:00:00Z", "2026-12-01T12:00:00Z"},
		// Santiago's 6 September 2026 has no midnight.
		{"America/Santiago", "2026-09-06", "2026-09-06", "2026-09-06T04:00:00Z", "2026-09-07T03:00:00Z"},
		{"America/Santiago", "2026-09-06T00:00", "2026-09-06T02:00", "2026-09-06T04:00:00Z", "2026-09-06T05:00:00Z"},
	} {
		zone, _ := time.LoadLocation(c.zone)
		period, err := ParsePeriod(c.from, c.to, zone)
		from, until := period.From.UTC().Format(time.RFC3339), period.Until.UTC().Format(time.RFC3339)
		if err != nil || from != c.wantFrom || until != c.wantUntil {
			t.Errorf("%v: %s to %s, %v", c, from, until, err)
		}
	}
	for _, bad := range [][2]string{{"01/02/2026", ""}, {"2026-12-02", "2026-12-01"}} {
		if _, err := ParsePeriod(bad[0], bad[1], time.UTC); err == nil {
			t.Errorf("%q was accepted", bad)
		}
	}
}
