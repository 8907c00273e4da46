package engine

import (
	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/dialog"
)

// receipts is a list of paid charges that wait for the same thing. The empty list is nil.
type receipts struct {
	first *billing.Receipt
	rest  *receipts
}

func (r *receipts) deliver(outcome billing.Delivery) {
	for ; r != nil; r = r.rest {
		r.first.Deliver(outcome)
	}
}

// settle closes the charges of a list, and empties it.
func settle(list **receipts, outcome billing.Delivery) {
	(*list).deliver(outcome)
	*list = nil
}

// owe notes a purchase. Charges with nothing served between them pay for the same thing.
func (s *session) owe(receipt *billing.Receipt) {
	if s.served {
		settle(&s.owed, billing.Delivered)
	}
	s.owed, s.served = &receipts{receipt, s.owed}, false
}

// trackDelivery closes paid charges once their steps have failed, or have reached a screen.
func (s *session) trackDelivery(result *dialog.Result) {
	if result.DeliveryFailed {
		// They stay owed, so that the steps on the failed path run: those may undo something.
		s.owed.deliver(billing.DeliveryFailed)
		if s.owed != nil && s.record.Outcome == "" {
			s.record.Detail = "a purchase was paid for but not delivered"
		}
	}
	switch {
	case result.Kind == dialog.DoCall && result.Call.Changes:
		s.served = true
	case !result.Kind.IsEffect():
		s.finishSteps()
	}
}

// finishSteps ends the steps after a purchase. If they served nothing, the next screen is what was bought.
func (s *session) finishSteps() {
	if s.served {
		settle(&s.owed, billing.Delivered)
	}
	for ; s.owed != nil; s.owed = s.owed.rest {
		s.unshown = &receipts{s.owed.first, s.unshown}
	}
}
