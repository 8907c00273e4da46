package engine

import (
	"cmp"

	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/menu/dialog"
	"github.com/starhash/starhash/internal/ussd"
)

const (
	paymentFailed  = "a payment failed"
	paymentUnknown = "the gateway did not say whether a payment was taken"
)

// Price implements dialog.Catalog.
func (s *session) Price(name string) (dialog.Price, bool) {
	rule, known := s.config.Rules[name]
	return dialog.Price(s.priceOf(rule)), known
}

func (s *session) priceOf(rule billing.Rule) billing.Money {
	return rule.PriceFor(s.record.Account, s.turnBegan.In(s.config.Zone))
}

// charge takes the payment of a charge step.
func (s *session) charge(charge *dialog.Charge) {
	rule, known := s.config.Rules[charge.Rule]
	if !known {
		s.note(Charged, charge.Rule+", not taken: there is no such rule")
		s.advance(dialog.Failed())
		return
	}
	rule.Price = billing.Money(charge.Price)
	s.pay(rule, func(p payment) {
		switch {
		case p.receipt != nil:
			s.purchases().owe(p.receipt)
			s.advance(dialog.Input{OK: true, Charge: p.receipt.Charge.ID.String()})
		case p.passed:
			s.resume(dialog.Succeeded())
		case p.unknown:
			s.record.Detail = paymentUnknown
			s.resume(dialog.Failed())
		default:
			s.record.Detail = cmp.Or(s.record.Detail, paymentFailed)
			s.resume(dialog.Failed())
		}
	})
}

// payment is how a rule's price was dealt with.
type payment struct {
	// passed lets the subscriber go on, and receipt is set if that cost money.
	passed, capped, unknown bool
	receipt                 *billing.Receipt
}

// pay takes rule.Price, unless the subscriber need not pay it, and calls then with the session's lock.
func (s *session) pay(rule billing.Rule, then func(payment)) {
	note := func(what string) { s.note(Charged, rule.Name+", "+rule.Price.String()+", "+what) }
	switch {
	case s.over || s.subscriber.MSISDN == "":
		note("not taken: it needs a subscriber whose number is known and who is still there")
		then(payment{})
		return
	case s.record.Test:
		note("not taken from a test number")
		then(payment{passed: true})
		return
	case rule.Exempts(s.subscriber.MSISDN):
		note("not taken from an exempt number")
		then(payment{passed: true})
		return
	}
	var send billing.Sender
	if s.link.Profile().CanCharge {
		send = s.sendCharge
	}
	s.act(func() {
		request := billing.Payment{Rule: rule, Origin: s.origin(), Zone: s.config.Zone, Send: send, Deadline: s.effectDeadline()}
		s.engine.till.Take(request, func(receipt *billing.Receipt) {
			s.wake(func() {
				if receipt.Admission == billing.Admitted {
					note(string(receipt.Charge.Status))
				} else {
					note("not taken: " + receipt.Admission.String())
				}
				if receipt.Paid() {
					s.record.Paid = append(s.record.Paid, rule.Price)
					then(payment{passed: true, receipt: receipt})
				} else {
					then(payment{
						passed: receipt.Admission == billing.FeePaid, capped: receipt.Admission == billing.Capped,
						unknown: receipt.Admission == billing.Admitted && receipt.Charge.Status == billing.Unknown,
					})
				}
			})
		})
	})
}

func (s *session) origin() billing.Origin {
	return billing.Origin{
		Session: s.record.ID, MSISDN: s.subscriber.MSISDN, Account: s.record.Account, Code: s.record.Code, Menu: s.record.Menu,
	}
}

// sendCharge runs without the session's lock, once the charge is in the ledger.
func (s *session) sendCharge(charge ussd.Charge, answer func(ussd.ChargeAnswer)) error {
	err := ussd.ErrClosed
	s.locked(func() {
		if !s.over {
			err = s.link.Charge(s.dialogue, charge, answer)
		}
	})
	return err
}
