package engine

import (
	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/engine/carrier"
	"github.com/starhash/starhash/internal/ussd"
)

// postTo is sendOnLink for an account that charges through a service.
func (p *payment) postTo(api *carrier.Client) billing.Poster {
	return func(charge billing.Charge, answer func(ussd.ChargeAnswer)) error {
		s := p.session
		err := ussd.ErrClosed
		s.locked(func() {
			switch {
			case s.state.over():
			case s.record.InDoubt:
				// A subscriber who tries again would pay twice for one thing, if the first payment went through.
				err = ussd.ErrChargeOpen
			default:
				err = api.Charge(charge, s.turnDeadline(), answer)
			}
		})
		return err
	}
}
