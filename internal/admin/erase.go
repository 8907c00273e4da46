package admin

import (
	"context"

	"github.com/starhash/starhash/internal/auth"
)

// Erased counts what erasing a subscriber did.
type Erased struct {
	Sessions  int64 `json:"sessions"`
	Notes     int64 `json:"notes"`
	Responses int64 `json:"responses"`
	Pushes    int64 `json:"pushes"`
	// Charges lost their number and kept their amounts. ChargesKept are in closed periods, and still have it.
	Charges     int64 `json:"charges"`
	ChargesKept int64 `json:"charges_kept"`
}

// EraseSubscriber removes a subscriber's personal data from the database. An
// opt-out stays, and the audit log gets the counts without the number.
func (a *Admin) EraseSubscriber(ctx context.Context, by auth.Actor, msisdn string) (erased Erased, err error) {
	err = a.do(ctx, by, auth.Administer, func(c *change) (err error) {
		if erased.Sessions, err = c.tx.EraseSessions(ctx, msisdn); err != nil {
			return err
		}
		if erased.Notes, err = c.tx.EraseNotes(ctx, msisdn); err != nil {
			return err
		}
		if erased.Responses, err = c.tx.EraseResponses(ctx, msisdn); err != nil {
			return err
		}
		if erased.Pushes, err = c.tx.ErasePushes(ctx, msisdn); err != nil {
			return err
		}
		if erased.Charges, erased.ChargesKept, err = c.tx.EraseCharges(ctx, msisdn); err != nil {
			return err
		}
		return c.audit("erased", "personal data", "one subscriber", nil, erased)
	})
	return erased, err
}
