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
	// Rows counts the rows of tables that were deleted, or lost the number.
	Rows int64 `json:"rows,omitempty"`
	// Charges lost their number and kept their amounts. ChargesKept are in closed periods, and still have it.
	Charges     int64 `json:"charges"`
	ChargesKept int64 `json:"charges_kept"`
}

// EraseSubscriber removes a subscriber's personal data from the database, under every spelling
// of the number. An opt-out stays, and the audit log gets the counts without the number.
func (a *Admin) EraseSubscriber(ctx context.Context, by auth.Actor, msisdn string) (erased Erased, err error) {
	var spellings []string
	err = a.do(ctx, by, auth.Administer, func(c *change) (err error) {
		if spellings, err = c.tx.Records.Spellings(ctx, msisdn); err != nil {
			return err
		}
		for _, kind := range []struct {
			count *int64
			erase func(context.Context, string) (int64, error)
		}{
			{&erased.Sessions, c.tx.Records.EraseSessions},
			{&erased.Notes, c.tx.Records.EraseNotes},
			{&erased.Responses, c.tx.Insight.EraseResponses},
			{&erased.Pushes, c.tx.Campaigns.ErasePushes},
		} {
			for _, spelling := range spellings {
				count, err := kind.erase(ctx, spelling)
				if err != nil {
					return err
				}
				*kind.count += count
			}
		}
		// The ledger comes last, because live charges wait from here until the commit.
		if erased.Charges, erased.ChargesKept, err = c.tx.EraseCharges(ctx, spellings...); err != nil {
			return err
		}
		return c.audit("erased", "personal data", "one subscriber", nil, erased)
	})
	if err != nil {
		return erased, err
	}
	// Tables come apart, because other changes must not wait while large ones are read through.
	// The log says by now that the subscriber is erased, so this goes on even if the person leaves.
	ctx = context.WithoutCancel(ctx)
	if erased.Rows, err = a.store.EraseFromTables(ctx, spellings); err != nil || erased.Rows == 0 {
		return erased, err
	}
	return erased, a.doAlongside(ctx, by, auth.Administer, func(c *change) error {
		return c.audit("erased", "personal data in tables", "one subscriber", nil, map[string]int64{"rows": erased.Rows})
	})
}
