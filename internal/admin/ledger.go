package admin

import (
	"context"
	"io"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/google/uuid"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/lib/sheet"
	"github.com/starhash/starhash/internal/store"
)

const maxCorrectionNote = 500

// Correct settles or credits a charge, by an entry in the open period.
func (a Ledger) Correct(ctx context.Context, by auth.Actor, id uuid.UUID, decision billing.Decision, note string) error {
	return a.do(ctx, by, auth.ManageCharges, func(c *change) error {
		note = strings.TrimSpace(note)
		if note == "" || utf8.RuneCountInString(note) > maxCorrectionNote {
			return invalid.New("note", "say why, in at most %d characters", maxCorrectionNote)
		}
		if err := invalid.Text("note", note); err != nil {
			return err
		}
		charge, err := c.tx.Ledger.Charge(ctx, id)
		if err != nil {
			return err
		}
		return c.correctCharge(charge, decision, note)
	})
}

func (c *change) correctCharge(charge billing.Charge, decision billing.Decision, note string) error {
	if err := c.tx.CorrectCharge(c.ctx, charge, decision, c.by.Name, note); err != nil {
		return err
	}
	return c.audit("corrected", "charge", charge.ID.String(), nil, map[string]any{"decision": decision, "amount": charge.Price.String()})
}

// ClosePeriod freezes the open period up to and including a day, or up to an instant.
func (a Ledger) ClosePeriod(ctx context.Context, by auth.Actor, to string) (closed store.ClosedPeriod, err error) {
	err = a.do(ctx, by, auth.ManageCharges, func(c *change) error {
		zone, err := c.tx.Config.Zone(ctx)
		if err != nil {
			return err
		}
		period, err := store.ParsePeriod("", to, zone)
		switch {
		case err != nil:
			return err
		case period.Until.IsZero():
			return invalid.New("to", "give the last day of the period")
		case period.Until.After(time.Now()):
			return invalid.New("to", "that is not over yet, and a period can be closed only once it is")
		}
		if closed, err = c.tx.ClosePeriod(ctx, period.Until, zone, by.Name); err != nil {
			return err
		}
		return c.audit("closed", "period", closed.Name, nil, closed.Period)
	})
	if err != nil {
		return closed, err
	}
	// The checksum takes a read of the whole period, which live charges must not wait for.
	if closed, err = a.store.Ledger.ClosedPeriod(ctx, closed.Name); err == nil {
		err = a.store.Export(ctx, func(view *store.Tx) error { return a.writeClosedPeriod(ctx, view, &closed, sheet.CSV, io.Discard) })
	}
	return closed, err
}
