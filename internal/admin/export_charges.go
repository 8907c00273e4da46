package admin

import (
	"context"
	"io"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/sheet"
	"github.com/starhash/starhash/internal/store"
)

// ExportCharges writes a period's charges, the oldest first, with times in the
// installation's zone.
func (a *Admin) ExportCharges(ctx context.Context, by auth.Actor, period store.Period, options sheet.Options, w io.Writer) error {
	err := a.do(ctx, by, auth.ViewCharges, func(c *change) (err error) {
		if options.Zone, err = c.tx.Zone(ctx); err != nil {
			return err
		}
		return c.audit("exported", "charges", string(options.Format), nil, period)
	})
	if err != nil {
		return err
	}
	out, err := sheet.NewWriter(w, options,
		"id", "time", "msisdn", "account", "code", "menu", "rule", "amount", "currency", "status",
		"type", "source", "detail", "delivery", "session")
	if err != nil {
		return err
	}
	defer out.Abandon()
	err = a.store.EachCharge(ctx, period, func(c billing.Charge) error {
		text := sheet.Text
		return out.Row(
			text(c.ID.String()), sheet.Time(c.Time), text(c.MSISDN), text(c.Account), text(c.Code), text(c.Menu),
			text(c.Rule), sheet.Number(c.Price.Decimal()), text(c.Price.Currency), text(string(c.Status)),
			text(string(c.Type)), text(c.Source), text(c.Detail), text(string(c.Delivery)), text(c.Session.String()))
	})
	if err != nil {
		return err
	}
	return out.Close()
}
