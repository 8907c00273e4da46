package engine

import (
	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/dialog"
)

// receipts are paid charges that wait for the same thing.
type receipts []*billing.Receipt

func (r receipts) deliver(outcome billing.Delivery) {
	for _, receipt := range r {
		receipt.Deliver(outcome)
	}
}

func (r *receipts) settle(outcome billing.Delivery) {
	r.deliver(outcome)
	*r = nil
}

// owe notes a purchase. Charges with nothing served between them pay for the same thing.
func (s *session) owe(receipt *billing.Receipt) {
	if s.served {
		s.owed.settle(billing.Delivered)
	}
	s.owed, s.served = append(s.owed, receipt), false
}

// trackDelivery closes paid charges once their steps have failed, or have reached a screen.
func (s *session) trackDelivery(result *dialog.Result) {
	if result.DeliveryFailed {
		// They stay owed, so that the steps on the failed path run: those may undo something.
		s.owed.deliver(billing.DeliveryFailed)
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
		s.owed.settle(billing.Delivered)
	}
	s.unshown, s.owed = append(s.unshown, s.owed...), nil
}
