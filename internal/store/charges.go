package store

import (
	"context"
	"encoding/json"
	"time"

	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/store/db"
	"github.com/starhash/starhash/internal/ussd"
)

// exportBatch is how many rows an export holds in memory.
const exportBatch = 5000

func chargeOf(row db.Charge) billing.Charge {
	return billing.Charge{
		ID: row.ID, Time: row.Time,
		Origin: billing.Origin{Session: row.SessionID, MSISDN: row.Msisdn, Account: row.Account, Code: row.Code, Menu: row.Menu},
		Rule:   row.Rule, Price: billing.Money{Minor: row.Amount, Decimals: int(row.Decimals), Currency: row.Currency},
		Type: ussd.ChargeType(row.Type), Location: ussd.ChargeLocation(row.Location), Source: row.Source,
		Status: billing.Status(row.Status), GatewayCode: uint32(row.GatewayCode), Detail: row.Detail,
		Delivery: billing.Delivery(row.Delivery), Revision: int(row.Revision),
	}
}

func chargeRow(c billing.Charge) db.Charge {
	return db.Charge{
		ID: c.ID, Time: c.Time, SessionID: c.Session, Msisdn: clean(c.MSISDN), Account: c.Account, Code: c.Code, Menu: c.Menu,
		Rule: c.Rule, Amount: c.Price.Minor, Decimals: int16(c.Price.Decimals), Currency: c.Price.Currency,
		Type: string(c.Type), Location: string(c.Location), Source: c.Source,
		Status: string(c.Status), GatewayCode: int64(c.GatewayCode), Detail: clean(c.Detail),
		Delivery: string(c.Delivery), Revision: int32(c.Revision),
	}
}

// SaveCharges implements billing.Ledger, in one statement and one commit.
func (s *Store) SaveCharges(ctx context.Context, charges []billing.Charge) error {
	if err := makeRoom(ctx, s, chargesByMonth, charges, func(c billing.Charge) time.Time { return c.Time }); err != nil {
		return err
	}
	rows, err := json.Marshal(each(charges, chargeRow))
	if err != nil {
		return err
	}
	return db.New(s.traffic).SaveCharges(ctx, rows)
}

// DoubtPendingCharges marks as unknown the charges that an earlier process left
// without an answer, and returns how many there were.
func (s *Store) DoubtPendingCharges(ctx context.Context) (int64, error) {
	return s.q.DoubtPendingCharges(ctx)
}

// NewestCharges returns a page of a period's charges, the newest first.
func (s *Store) NewestCharges(ctx context.Context, period Period, skip, most int) ([]billing.Charge, error) {
	rows, err := s.q.NewestCharges(ctx, db.NewestChargesParams{
		Since: period.From, Until: period.end(), Skip: int32(skip), Most: int32(most),
	})
	return each(rows, chargeOf), err
}

// EachCharge visits a period's charges, the oldest first, as they stood at one moment.
func (s *Store) EachCharge(ctx context.Context, period Period, visit func(billing.Charge) error) error {
	return s.View(ctx, func(view *Store) error {
		next := db.ChargesAfterParams{AfterTime: period.From, Until: period.end(), Most: exportBatch}
		for {
			rows, err := view.q.ChargesAfter(ctx, next)
			if err != nil || len(rows) == 0 {
				return err
			}
			for _, row := range rows {
				if err := visit(chargeOf(row)); err != nil {
					return err
				}
				next.AfterTime, next.AfterID = row.Time, row.ID
			}
		}
	})
}
