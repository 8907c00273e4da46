package store

import (
	"context"
	"time"

	"github.com/google/uuid"

	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/store/db"
)

const newChargeColumns = " (time, id, session_id, amount, decimals, gateway_code, revision, quantity, payer," +
	" msisdn, account, code, menu, rule, currency, type, location, source, status, detail, delivery, progress, item)"

// writeFast writes what nearly all of live traffic is: new charges in the open
// period, and updates of those. It returns the rest, for the slower general way.
func (tx *Tx) writeFast(ctx context.Context, charges []billing.Charge, closedUntil time.Time, repeatable bool) (rest []billing.Charge, err error) {
	fresh := newCopyRows()
	anyFresh := false
	// latest holds the place of each charge's newest revision.
	latest := make(map[uuid.UUID]int, len(charges))
	for i := range charges {
		c := &charges[i]
		switch earlier, seen := latest[c.ID]; {
		case c.Time.Before(closedUntil) || c.Entry != billing.ChargeEntry || c.MSISDN == "" || c.Revision == 0 && repeatable:
			rest = append(rest, *c)
		case c.Revision == 0:
			fresh.charge(c)
			anyFresh = true
		case !seen || charges[earlier].Revision < c.Revision:
			latest[c.ID] = i
		}
	}
	if anyFresh {
		if err := fresh.into(ctx, tx.raw.Conn().PgConn(), "charges"+newChargeColumns); err != nil {
			return nil, err
		}
	}
	fresh.free()
	if len(latest) == 0 {
		return rest, nil
	}
	var update db.ReviseChargesParams
	for i := range charges {
		if c := &charges[i]; c.Revision > 0 && isAt(latest, c.ID, i) {
			update.Times = append(update.Times, c.Time)
			update.Ids = append(update.Ids, c.ID)
			update.Statuses = append(update.Statuses, string(c.Status))
			update.GatewayCodes = append(update.GatewayCodes, int64(c.GatewayCode))
			update.Details = append(update.Details, clean(c.Detail))
			update.Deliveries = append(update.Deliveries, string(c.Delivery))
			update.Revisions = append(update.Revisions, int32(c.Revision))
			update.Progresses = append(update.Progresses, string(c.Progress))
		}
	}
	revised, err := tx.q.ReviseCharges(ctx, update)
	for _, id := range revised {
		delete(latest, id)
	}
	for i := range charges {
		// A corrected charge gets an entry for each update, so none is passed over.
		if _, unwritten := latest[charges[i].ID]; unwritten && charges[i].Revision > 0 {
			rest = append(rest, charges[i])
		}
	}
	return rest, err
}

func isAt(places map[uuid.UUID]int, id uuid.UUID, place int) bool {
	at, known := places[id]
	return known && at == place
}

func (c *copyRows) charge(charge *billing.Charge) {
	c.row(23)
	c.time(charge.Time)
	c.uuid(charge.ID)
	c.uuid(charge.Session)
	c.int64(charge.Price.Minor)
	c.int16(charge.Price.Decimals)
	c.int64(int64(charge.GatewayCode))
	c.int32(charge.Revision)
	c.int32(charge.Quantity)
	c.uuid(payerOf(charge.MSISDN))
	for _, text := range [...]string{
		clean(charge.MSISDN), charge.Account, charge.Code, charge.Menu, charge.Rule, charge.Price.Currency, string(charge.Type),
		string(charge.Location), charge.Source, string(charge.Status), clean(charge.Detail), string(charge.Delivery), string(charge.Progress),
		charge.Item,
	} {
		c.text(text)
	}
}
