package billing

import (
	"cmp"

	"github.com/starhash/starhash/internal/ussd"
)

// Inquiry says where to ask what became of a charge. It is zero for a charge that cannot be asked about.
type Inquiry struct {
	Service string
	// Reference is the service's own id for the payment, once that is known.
	Reference string
}

var statusOfVerdict = map[ussd.ChargeVerdict]Status{
	ussd.ChargeUnknown: Unknown, ussd.ChargeConfirmed: Confirmed, ussd.ChargeRefused: Refused,
}

// Answer makes the charge its next revision, with an answer. A late lack of one is no revision:
// a time-out that loses the race with the verdict must not undo it, here or in the ledger.
func (c *Charge) Answer(answer ussd.ChargeAnswer) {
	late := c.Status != Pending
	c.Inquiry.Reference = cmp.Or(answer.Reference, c.Inquiry.Reference)
	if late && answer.Verdict == ussd.ChargeUnknown {
		return
	}
	c.Revision++
	c.Limit = Limit{}
	c.Status = statusOfVerdict[answer.Verdict]
	c.GatewayCode = answer.Code
	c.Detail = answer.Words
	c.AboutSubscriber = answer.AboutSubscriber
	if late && answer.Verdict == ussd.ChargeConfirmed {
		c.Delivery = DeliveryFailed
		c.Detail = "confirmed late, after the subscriber was told that the payment had failed"
		if answer.Words != "" {
			c.Detail += "; " + answer.Words
		}
	}
}
