package admin

import (
	"context"
	"time"

	"github.com/google/uuid"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/billing"
)

// Search returns a page of records, the newest first.
func (a Ledger) Search(ctx context.Context, by auth.Actor, filter ChargeFilter, skip, most int) ([]billing.Charge, error) {
	if !by.Can(auth.ViewCharges) {
		return nil, auth.ErrForbidden
	}
	return a.store.Ledger.SearchCharges(ctx, filter, skip, most)
}

// Count returns how many records a filter picks.
func (a Ledger) Count(ctx context.Context, by auth.Actor, filter ChargeFilter) (int, error) {
	if !by.Can(auth.ViewCharges) {
		return 0, auth.ErrForbidden
	}
	return a.store.Ledger.CountCharges(ctx, filter)
}

// Totals returns a page of sums for each day, account, code, rule, status or number, or else for each currency.
func (a Ledger) Totals(ctx context.Context, by auth.Actor, filter ChargeFilter, each string, zone *time.Location, skip, most int) ([]ChargeTotal, error) {
	if !by.Can(auth.ViewCharges) {
		return nil, auth.ErrForbidden
	}
	return a.store.Ledger.ChargeTotals(ctx, filter, each, zone, skip, most)
}

// Charge returns one record.
func (a Ledger) Charge(ctx context.Context, by auth.Actor, id uuid.UUID) (billing.Charge, error) {
	if !by.Can(auth.ViewCharges) {
		return billing.Charge{}, auth.ErrForbidden
	}
	return a.store.Ledger.Charge(ctx, id)
}

// Corrections returns the entries that correct a charge, the oldest first.
func (a Ledger) Corrections(ctx context.Context, by auth.Actor, id uuid.UUID) ([]billing.Charge, error) {
	if !by.Can(auth.ViewCharges) {
		return nil, auth.ErrForbidden
	}
	return a.store.Ledger.Corrections(ctx, id)
}

// ClosedPeriods returns the closed periods, the latest first.
func (a Ledger) ClosedPeriods(ctx context.Context, by auth.Actor) ([]ClosedPeriod, error) {
	if !by.Can(auth.ViewCharges) {
		return nil, auth.ErrForbidden
	}
	return a.store.Ledger.ClosedPeriods(ctx)
}

// ClosedPeriod returns one closed period.
func (a Ledger) ClosedPeriod(ctx context.Context, by auth.Actor, name string) (ClosedPeriod, error) {
	if !by.Can(auth.ViewCharges) {
		return ClosedPeriod{}, auth.ErrForbidden
	}
	return a.store.Ledger.ClosedPeriod(ctx, name)
}

// OpenSince returns where the open period begins. It is zero for an empty ledger.
func (a Ledger) OpenSince(ctx context.Context, by auth.Actor, zone *time.Location) (time.Time, error) {
	if !by.Can(auth.ViewCharges) {
		return time.Time{}, auth.ErrForbidden
	}
	return a.store.Ledger.OpenSince(ctx, zone)
}

// Statements returns a page of billing files, the newest first, without content or mapping.
func (a Ledger) Statements(ctx context.Context, by auth.Actor, skip, most int) ([]Statement, error) {
	if !by.Can(auth.ViewCharges) {
		return nil, auth.ErrForbidden
	}
	return a.store.Ledger.Statements(ctx, skip, most)
}

// Statement returns one billing file.
func (a Ledger) Statement(ctx context.Context, by auth.Actor, id int64) (Statement, error) {
	if !by.Can(auth.ViewCharges) {
		return Statement{}, auth.ErrForbidden
	}
	return a.store.Ledger.Statement(ctx, id)
}
