package store

import (
	"context"
	"errors"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/starhash/starhash/internal/lib/calendar"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/store/db"
)

// ClosedPeriod is a stretch of the ledger that no longer changes.
type ClosedPeriod struct {
	Name string
	Period
	// Zone is the installation's when the period was closed, in which its export stays.
	Zone     string
	ClosedAt time.Time
	ClosedBy string
	// Checksum is the SHA-256 of its CSV export, or empty until that has been written once.
	Checksum string
	// HasItems says that its export has the columns of items and quantities.
	HasItems bool
}

func closedPeriodOf(row db.ClosedPeriod) ClosedPeriod {
	return ClosedPeriod{row.Name, Period{row.Since, row.Until}, row.Zone, row.ClosedAt, row.ClosedBy, row.Checksum, row.HasItems}
}

// ClosedPeriods returns the closed periods, the latest first.
func (s Ledger) ClosedPeriods(ctx context.Context) ([]ClosedPeriod, error) {
	rows, err := s.q.ClosedPeriods(ctx)
	return each(rows, closedPeriodOf), err
}

// ClosedPeriod returns one closed period.
func (s Ledger) ClosedPeriod(ctx context.Context, name string) (ClosedPeriod, error) {
	row, err := s.q.ClosedPeriod(ctx, clean(name))
	return closedPeriodOf(row), found(err)
}

// OpenSince returns where the open period begins: at the end of the last closed
// one, or else with the month of the first charge. It is zero for an empty ledger.
func (s Ledger) OpenSince(ctx context.Context, zone *time.Location) (time.Time, error) {
	since, err := s.q.ClosedUntil(ctx)
	if err != nil || !since.IsZero() {
		return since.In(zone), err
	}
	first, err := s.q.FirstChargeTime(ctx)
	if errors.Is(err, pgx.ErrNoRows) {
		return time.Time{}, nil
	}
	year, month, _ := first.In(zone).Date()
	return calendar.StartOfDay(time.Date(year, month, 1, 0, 0, 0, 0, time.UTC), zone), err
}

// ClosePeriod freezes the open period up to an instant.
func (tx *Tx) ClosePeriod(ctx context.Context, until time.Time, zone *time.Location, by string) (closed ClosedPeriod, err error) {
	if _, err := tx.holdLedger(ctx); err != nil {
		return closed, err
	}
	since, err := tx.Ledger.OpenSince(ctx, zone)
	if err != nil {
		return closed, err
	}
	underWay, err := tx.q.CountChargesUnderWay(ctx, until)
	switch {
	case err != nil:
		return closed, err
	case since.IsZero():
		return closed, invalid.New("to", "there are no charges to close yet")
	case !since.Before(until):
		return closed, invalid.New("to", "the open period begins only on %s", since.Format("2 Jan 2006 at 15:04 MST"))
	case underWay > 0:
		return closed, invalid.New("to", "charges of this period are still under way (%d); try again in a few minutes", underWay)
	}
	name := periodName(since, until.In(zone))
	if _, err := tx.q.ClosedPeriod(ctx, name); err == nil {
		// After a change of zone, two periods can end on the same local day.
		name += until.UTC().Format("_20060102T150405Z")
	}
	err = tx.q.AddClosedPeriod(ctx, db.AddClosedPeriodParams{Name: name, Since: since, Until: until, Zone: zone.String(), ClosedBy: by})
	return ClosedPeriod{Name: name, Period: Period{since, until}}, err
}

// periodName is 2026-11 for a whole month, and otherwise the last day or the end of the period.
func periodName(since, until time.Time) string {
	last := until.Add(-time.Nanosecond)
	// A change of zone moves the start of a month by up to a day or so.
	start := calendar.StartOfDay(time.Date(last.Year(), last.Month(), 1, 0, 0, 0, 0, time.UTC), last.Location())
	switch {
	case last.Month() != until.Month() && since.Sub(start).Abs() < 24*time.Hour:
		return last.Format("2006-01")
	case last.Day() != until.Day():
		return last.Format("to-2006-01-02")
	}
	return until.Format("to-2006-01-02T150405")
}

// SetPeriodChecksum stores a closed period's checksum unless it has one, and returns the stored one.
func (s Ledger) SetPeriodChecksum(ctx context.Context, name, checksum string) (string, error) {
	return s.q.SetPeriodChecksum(ctx, checksum, name)
}
