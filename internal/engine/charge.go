package engine

import (
	"fmt"

	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/dialog"
	"github.com/starhash/starhash/internal/ussd"
)

// Price implements dialog.Catalog.
func (s *session) Price(name string) (dialog.Price, bool) {
	rule, known := s.config.Rules[name]
	return dialog.Price(rule.Price), known
}

// charge takes the payment of a charge step.
func (s *session) charge(charge *dialog.Charge) {
	rule, known := s.config.Rules[charge.Rule]
	if !known || s.over || s.subscriber.MSISDN == "" {
		s.note(Charged, charge.Rule+", not taken: it needs a rule, and a subscriber whose number is known and who is still there")
		s.advance(dialog.Failed())
		return
	}
	rule.Price = billing.Money(charge.Price)
	if s.record.Test {
		s.note(Charged, fmt.Sprintf("%s, %s, not taken from a test number", rule.Name, rule.Price))
		s.advance(dialog.Succeeded())
		return
	}
	origin := billing.Origin{
		Session: s.record.ID, MSISDN: s.subscriber.MSISDN, Account: s.record.Account, Code: s.record.Code, Menu: s.record.Menu,
	}
	var send billing.Sender
	if s.link.Profile().CanCharge {
		send = s.sendCharge
	}
	ctx, cancel := s.effectContext()
	s.detach(func() func() {
		defer cancel()
		receipt := s.engine.till.Take(ctx, rule, origin, send)
		return func() {
			s.note(Charged, fmt.Sprintf("%s, %s, %s", rule.Name, rule.Price, receipt.Charge.Status))
			if !receipt.Paid() {
				s.resume(dialog.Failed())
				return
			}
			s.settleDelivery(billing.Delivered)
			s.owed = receipt
			s.advance(dialog.Succeeded())
		}
	})
}

// sendCharge runs without the session's lock, once the charge is in the ledger.
func (s *session) sendCharge(charge ussd.Charge, answer func(ussd.ChargeAnswer)) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.over {
		return ussd.ErrClosed
	}
	return s.link.Charge(s.dialogue, charge, answer)
}

// trackDelivery closes a paid charge once its steps have failed, or have reached a screen.
func (s *session) trackDelivery(result *dialog.Result) {
	switch {
	case result.DeliveryFailed && s.owed != nil:
		// The steps on the failed path still run, since they may undo something.
		s.owed.Deliver(billing.DeliveryFailed)
		if !result.Kind.IsEffect() {
			s.owed = nil
		}
	case !result.Kind.IsEffect() || result.Kind == dialog.DoSwitch:
		s.settleDelivery(billing.Delivered)
	}
}

func (s *session) settleDelivery(outcome billing.Delivery) {
	if s.owed != nil {
		s.owed.Deliver(outcome)
		s.owed = nil
	}
}
