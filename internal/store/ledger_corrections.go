package store

import (
	"context"
	"encoding/json"
	"time"

	"github.com/google/uuid"

	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/store/db"
)

// abandonedAfter is longer than any charge and its delivery take.
const abandonedAfter = 10 * time.Minute

// Charge returns one record of the ledger.
func (s Ledger) Charge(ctx context.Context, id uuid.UUID) (billing.Charge, error) {
	// A record is dated at or after the time in its id, which spares a search of the whole ledger.
	if id.Version() == 7 {
		if row, err := s.q.Charge(ctx, id, time.Unix(id.Time().UnixTime()).Add(-time.Second)); err == nil {
			return chargeOf(row), nil
		}
	}
	row, err := s.q.Charge(ctx, id, time.Time{})
	return chargeOf(row), found(err)
}

// Corrections returns the entries that correct a charge, the oldest first.
func (s Ledger) Corrections(ctx context.Context, id uuid.UUID) ([]billing.Charge, error) {
	rows, err := s.q.Corrections(ctx, id)
	return each(rows, chargeOf), err
}

// holdLedger keeps live charges out until the transaction ends, and returns where the open period begins.
func (tx *Tx) holdLedger(ctx context.Context) (time.Time, error) {
	if err := tx.q.LockLedger(ctx, lockLedger); err != nil {
		return time.Time{}, err
	}
	return tx.q.ClosedUntil(ctx)
}

// CorrectCharge adds the entry for a decision.
func (tx *Tx) CorrectCharge(ctx context.Context, charge billing.Charge, decision billing.Decision, author, note string) error {
	closedUntil, err := tx.holdLedger(ctx)
	if err != nil {
		return err
	}
	// The gateway may have answered since the caller read it.
	row, err := tx.q.Charge(ctx, charge.ID, charge.Time)
	if err != nil {
		return found(err)
	}
	charge = chargeOf(row)
	entry, err := charge.Decide(decision, author, note)
	if err != nil {
		return err
	}
	// A failed write would undo the whole Change, so the partition is checked before it.
	tx.partitions.known.Clear()
	return tx.saveCorrection(ctx, charge, closedUntil, entry)
}

func (tx *Tx) saveCorrection(ctx context.Context, c billing.Charge, closedUntil time.Time, entries ...billing.Charge) error {
	if err := tx.addEntries(ctx, closedUntil, entries...); err != nil {
		return err
	}
	return tx.q.NoteCorrection(ctx, db.NoteCorrectionParams{
		Time: c.Time, ID: c.ID, Settled: string(c.Settled), Remedy: string(c.Remedy), Revision: int32(c.Revision),
	})
}

// DoubtPendingCharges marks as unknown the charges that have no answer, returns
// how many there were, and flags the deliveries that have not finished. Those
// of a node that is still running are put right by its next write.
func (s Upkeep) DoubtPendingCharges(ctx context.Context) (int64, error) {
	return s.doubtCharges(ctx, Period{}.end())
}

func (s Upkeep) doubtCharges(ctx context.Context, before time.Time) (doubted int64, err error) {
	words, err := json.Marshal(billing.ProgressWords)
	if err != nil {
		return 0, err
	}
	err = s.live.onLedger(ctx, func(tx *Tx) error {
		// The lock waits for the last commit of a process that has just died.
		if err = tx.q.LockLedger(ctx, lockLedger); err == nil {
			doubted, err = tx.q.DoubtCharges(ctx, words, before)
		}
		return err
	})
	return doubted, err
}

// SweepCharges doubts what a node left behind that never started again, and
// completes the erasures that no fee or cap needs to wait for any longer.
func (s Upkeep) SweepCharges(ctx context.Context) error {
	if _, err := s.doubtCharges(ctx, time.Now().Add(-abandonedAfter)); err != nil {
		return err
	}
	if err := s.q.ForgetErasedPayers(ctx); err != nil {
		return err
	}
	return s.KeyErasedPayers(ctx)
}

// EraseCharges takes the spellings of a number out of the ledger, and counts the records
// that keep it because their period is closed. Amounts stay, and so does a keyed digest
// of the number while a monthly fee could be taken twice.
func (tx *Tx) EraseCharges(ctx context.Context, spellings ...string) (erased, kept int64, err error) {
	closedUntil, err := tx.holdLedger(ctx)
	if err != nil {
		return 0, 0, err
	}
	payers := each(spellings, payerOf)
	if erased, err = tx.q.EraseCharges(ctx, payers, closedUntil); err != nil {
		return 0, 0, err
	}
	keyed, err := tx.keyPayers(ctx, payers)
	if err == nil && keyed > 0 {
		err = tx.Ledger.checkKeying(ctx)
	}
	if err != nil {
		return 0, 0, err
	}
	kept, err = tx.q.CountNamedCharges(ctx, payers)
	return erased, kept, err
}
