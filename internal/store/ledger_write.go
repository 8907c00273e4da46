package store

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"slices"
	"time"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"

	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/store/db"
	"github.com/starhash/starhash/internal/ussd"
)

// The ledger's advisory locks.
const (
	// lockLedger is shared by the batches of live charges. Whatever stops a record
	// from changing (a closing, a correction) holds it alone, and briefly.
	lockLedger int64 = 0x5354_4152_0007_0001 + iota
	// lockLimits lets one batch at a time, on any node, decide fees and caps.
	lockLimits
)

func chargeOf(row db.Charge) billing.Charge {
	return billing.Charge{
		ID: row.ID, Time: row.Time,
		Origin: billing.Origin{Session: row.SessionID, MSISDN: row.Msisdn, Account: row.Account, Code: row.Code, Menu: row.Menu},
		Rule:   row.Rule, Price: billing.Money{Minor: row.Amount, Decimals: int(row.Decimals), Currency: row.Currency},
		Type: ussd.ChargeType(row.Type), Location: ussd.ChargeLocation(row.Location), Source: row.Source,
		Status: billing.Status(row.Status), GatewayCode: uint32(row.GatewayCode), Detail: row.Detail,
		Delivery: billing.Delivery(row.Delivery), Progress: billing.Progress(row.Progress), Revision: int(row.Revision),
		Purchase: billing.Purchase{Item: row.Item, Quantity: int(row.Quantity)},
		Entry:    billing.Entry(row.Entry), Corrects: row.Corrects.Bytes, Author: row.Author,
		Settled: billing.Status(row.Settled), Remedy: billing.Entry(row.Remedy),
	}
}

func chargeRow(c billing.Charge) db.Charge {
	row := db.Charge{
		ID: c.ID, Time: c.Time, SessionID: c.Session, Msisdn: clean(c.MSISDN), Account: c.Account, Code: c.Code, Menu: c.Menu,
		Rule: c.Rule, Amount: c.Price.Minor, Decimals: int16(c.Price.Decimals), Currency: c.Price.Currency,
		Type: string(c.Type), Location: string(c.Location), Source: c.Source,
		Status: string(c.Status), GatewayCode: int64(c.GatewayCode), Detail: clean(c.Detail),
		Delivery: string(c.Delivery), Progress: string(c.Progress), Revision: int32(c.Revision),
		Entry: string(cmp.Or(c.Entry, billing.ChargeEntry)), Author: clean(c.Author), Item: c.Item, Quantity: int32(c.Quantity),
	}
	row.Corrects.Bytes = c.Corrects
	row.Corrects.Valid = c.Corrects != uuid.Nil
	row.Payer.Bytes = payerOf(c.MSISDN)
	row.Payer.Valid = c.MSISDN != ""
	return row
}

func chargeTime(c billing.Charge) time.Time { return c.Time }

// SaveCharges implements billing.Ledger.
func (s Live) SaveCharges(ctx context.Context, charges []billing.Charge) error {
	_, err := s.book(ctx, charges, true)
	return err
}

// BookCharges implements billing.Ledger. Its round trips do not grow with the batch.
func (s Live) BookCharges(ctx context.Context, charges []billing.Charge) ([]billing.Admission, error) {
	return s.book(ctx, charges, false)
}

func (s Live) book(ctx context.Context, charges []billing.Charge, repeatable bool) (admissions []billing.Admission, err error) {
	err = s.partitions.mending(func() error {
		admissions, err = s.bookOnce(ctx, charges, repeatable)
		return err
	})
	return admissions, err
}

func (s Live) bookOnce(ctx context.Context, charges []billing.Charge, repeatable bool) (admissions []billing.Admission, err error) {
	if err := makeRoom(ctx, s.partitions, chargesByMonth, charges, chargeTime); err != nil {
		return nil, err
	}
	// A correction for a late answer is dated today. Its partition is made first, because
	// a transaction that has begun to write does not see a new one.
	if err := makeRoom(ctx, s.partitions, chargesByMonth, []billing.Charge{{Time: time.Now()}}, chargeTime); err != nil {
		return nil, err
	}
	err = s.onLedger(ctx, func(tx *Tx) error {
		if err := tx.q.ShareLedger(ctx, lockLedger); err != nil {
			return err
		}
		closedUntil, err := tx.q.ClosedUntil(ctx)
		if err != nil {
			return err
		}
		spent, err := tx.spent(ctx, charges)
		if err != nil {
			return err
		}
		var admitted []billing.Charge
		admitted, admissions = billing.Admit(charges, spent)
		if err := tx.writeAdmitted(ctx, admitted, closedUntil, repeatable); err != nil {
			return err
		}
		return tx.trackInquiries(ctx, admitted)
	})
	return admissions, err
}

func (tx *Tx) writeAdmitted(ctx context.Context, admitted []billing.Charge, closedUntil time.Time, repeatable bool) error {
	rest, err := tx.writeFast(ctx, admitted, closedUntil, repeatable)
	if err != nil || len(rest) == 0 {
		return err
	}
	closed := func(c billing.Charge) bool { return c.Time.Before(closedUntil) }
	written, err := tx.writeCharges(ctx, slices.DeleteFunc(slices.Clone(rest), closed))
	for i := 0; i < len(rest) && err == nil; i++ {
		if c := rest[i]; closed(c) || !written[c.ID] && c.Revision > 0 {
			err = tx.bookUpdate(ctx, c, closedUntil)
		}
	}
	return err
}

// onLedger runs a transaction on the connections of live traffic.
func (s Live) onLedger(ctx context.Context, fn func(*Tx) error) error {
	// Each statement must see what was committed while it waited for a lock.
	return s.begin(ctx, s.pool, pgx.TxOptions{IsoLevel: pgx.ReadCommitted}, fn)
}

// writeCharges returns which records it wrote. It passes over those that are newer, or corrected.
func (tx *Tx) writeCharges(ctx context.Context, charges []billing.Charge) (map[uuid.UUID]bool, error) {
	rows, err := json.Marshal(each(charges, chargeRow))
	if err != nil {
		return nil, err
	}
	ids, err := tx.q.SaveCharges(ctx, rows)
	written := make(map[uuid.UUID]bool, len(ids))
	for _, id := range ids {
		written[id] = true
	}
	return written, err
}

// bookUpdate writes an update of a charge that is dated in a closed period or has been corrected. That is rare.
func (tx *Tx) bookUpdate(ctx context.Context, update billing.Charge, closedUntil time.Time) error {
	// Batches share the ledger, so two of them could otherwise book the same update.
	if err := tx.q.LockLedger(ctx, lockLimits); err != nil {
		return err
	}
	row, err := tx.q.Charge(ctx, update.ID, update.Time)
	stored := chargeOf(row)
	switch {
	case errors.Is(err, pgx.ErrNoRows):
		return tx.addEntries(ctx, closedUntil, update)
	case err != nil || update.Revision <= stored.Revision:
		return err
	case !stored.Corrected() && !stored.Time.Before(closedUntil):
		update.Time = stored.Time
		_, err = tx.writeCharges(ctx, []billing.Charge{update})
		return err
	}
	entries := stored.Learn(update)
	return tx.saveCorrection(ctx, stored, closedUntil, entries...)
}

// addEntries dates records in the open period, whatever this machine's clock says, and writes them.
func (tx *Tx) addEntries(ctx context.Context, closedUntil time.Time, entries ...billing.Charge) error {
	now := time.Now().Truncate(time.Microsecond)
	if now.Before(closedUntil) {
		now = closedUntil
	}
	for i := range entries {
		entries[i].Time = now
	}
	if err := makeRoom(ctx, tx.partitions, chargesByMonth, entries, chargeTime); err != nil {
		return err
	}
	_, err := tx.writeCharges(ctx, entries)
	return err
}
