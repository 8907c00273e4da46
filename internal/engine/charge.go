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

// startCharge takes the payment of a charge step.
func startCharge(s *session, charge *dialog.Charge) {
	rule, known := s.config.Rules[charge.Rule]
	if !known {
		s.note(s.now(), Charged, charge.Rule+", not taken: there is no such rule")
		s.advance(dialog.Failed())
		return
	}
	rule.Price = billing.Money(charge.Price)
	var purchase billing.Purchase
	if rule.Itemised() {
		purchase = billing.Purchase{Item: charge.Item, Quantity: charge.Quantity}
	}
	pay(s, rule, purchase, func(result paymentResult) {
		switch {
		case result.receipt != nil:
			s.purchases().owe(result.receipt)
			s.advance(dialog.Input{OK: true, Charge: result.receipt.Charge.ID.String()})
		case result.passed:
			s.resume(dialog.Succeeded())
		case result.unknown:
			s.record.Detail = paymentUnknown
			s.record.InDoubt = true
			s.resume(dialog.Failed())
		default:
			s.record.Detail = cmp.Or(s.record.Detail, paymentFailed)
			s.resume(dialog.Failed())
		}
	})
}

// payment is one attempt to take a rule's price.
type payment struct {
	session  *session
	rule     billing.Rule
	purchase billing.Purchase
	// send is nil where the charge is only recorded.
	send billing.Sender
	then func(paymentResult)
}

type paymentResult struct {
	// passed lets the subscriber go on, and receipt is set if that cost money.
	passed, capped, unknown bool
	receipt                 *billing.Receipt
}

// pay takes rule.Price, unless the subscriber need not pay it, and calls then with the session's lock.
func pay(s *session, rule billing.Rule, purchase billing.Purchase, then func(paymentResult)) {
	p := &payment{session: s, rule: rule, purchase: purchase, then: then}
	switch {
	case s.state.over() || s.subscriber.MSISDN == "":
		p.finish("not taken: it needs a subscriber whose number is known and who is still there", paymentResult{})
	case s.record.Test:
		p.finish("not taken from a test number", paymentResult{passed: true})
	case rule.Exempts(s.subscriber.MSISDN):
		p.finish("not taken from an exempt number", paymentResult{passed: true})
	default:
		if s.link.Profile().CanCharge {
			p.send = p.sendOnLink
		}
		s.startChange(p.take)
	}
}

func (p *payment) take() {
	s := p.session
	request := billing.Payment{Rule: p.rule, Purchase: p.purchase, Origin: s.record.origin(), Zone: s.config.Zone, Send: p.send, Deadline: s.effectDeadline()}
	if api := s.config.Carriers[request.Origin.Account]; api != nil {
		request.Post = p.postTo(api)
		request.AskAt = api.AskAt()
	}
	s.engine.charger.Take(request, func(receipt *billing.Receipt) {
		s.wake(func() { p.taken(receipt) })
	})
}

// sendOnLink runs without the session's lock, once the charge is in the ledger.
func (p *payment) sendOnLink(charge ussd.Charge, answer func(ussd.ChargeAnswer)) error {
	s := p.session
	err := ussd.ErrClosed
	s.locked(func() {
		if !s.state.over() {
			err = s.link.Charge(s.dialogue, charge, answer)
		}
	})
	return err
}

func (p *payment) taken(receipt *billing.Receipt) {
	admission, status := receipt.Admission, receipt.Charge.Status
	switch {
	case admission != billing.Admitted:
		p.finish("not taken: "+admission.String(), paymentResult{passed: admission == billing.FeePaid, capped: admission == billing.Capped})
	case receipt.Paid():
		p.finish(string(status), paymentResult{passed: true, receipt: receipt})
	default:
		p.finish(string(status), paymentResult{unknown: status == billing.Unknown})
	}
}

func (p *payment) finish(words string, result paymentResult) {
	s := p.session
	s.note(s.now(), Charged, p.purchase.Describe(p.rule.Name)+", "+p.rule.Price.String()+", "+words)
	if result.receipt != nil {
		s.record.Paid = append(s.record.Paid, p.rule.Price)
	}
	p.then(result)
}
