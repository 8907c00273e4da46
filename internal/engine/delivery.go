package engine

import (
	"cmp"
	"net/http"

	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/menu/dialog"
)

const undelivered = "a purchase was paid for but not delivered"

// purchases holds the paid charges of a session that have yet to be delivered.
// It is nil in a session that costs nothing, and the methods that every session calls allow for that.
type purchases struct {
	// owed are the charges whose steps have yet to reach a screen.
	owed []*billing.Receipt
	// served is set once a call that changes something, a record or a claim has followed the last of owed,
	// and failed once a step after it has failed. why is the last call's error.
	served, failed bool
	why            string
	// atNotice is set while owed waits behind a notice, such as "Please wait".
	atNotice bool
	// reading have bought a screen. Its further pages, and what follows a notice, are part of it.
	reading []*billing.Receipt
	// unshown have been paid for a screen that has yet to be sent.
	unshown []*billing.Receipt
	// sent is the latest screen.
	sent *watchedScreen
}

// purchases returns s.bought, and makes it if need be.
func (s *session) purchases() *purchases {
	if s.bought == nil {
		s.bought = new(purchases)
	}
	return s.bought
}

// owes reports whether the steps after a purchase are running.
func (p *purchases) owes() bool { return p != nil && len(p.owed) > 0 }

func deliver(receipts []*billing.Receipt) {
	for _, receipt := range receipts {
		receipt.Delivered()
	}
}

func undeliver(receipts []*billing.Receipt, outcome billing.Delivery, why string) {
	for _, receipt := range receipts {
		receipt.Undelivered(outcome, why)
	}
}

// owe notes a purchase. Charges with nothing served between them pay for the same thing.
func (p *purchases) owe(receipt *billing.Receipt) {
	if p.served {
		deliver(p.owed)
		p.owed = nil
	}
	p.owed = append(p.owed, receipt)
	p.served, p.failed = false, false
	p.why = ""
}

// track closes paid charges once their steps have failed, or have reached a screen.
func (p *purchases) track(result *dialog.Result, record *Record) {
	if p == nil {
		return
	}
	if !result.Kind.IsEffect() {
		p.unshown = append(p.unshown, p.reading...)
	}
	p.atNotice = false
	if !p.owes() {
		return
	}
	if result.DeliveryFailed {
		// They stay owed, so that the steps on the failed path run: those may undo something.
		undeliver(p.owed, billing.DeliveryFailed, cmp.Or(p.why, "a step after the charge failed"))
		p.failed = true
		if record.Outcome == "" {
			record.Detail = undelivered
		}
	}
	switch {
	case result.Kind == dialog.DoCall && result.Call.Changes, result.Kind == dialog.DoTable && result.Table.Action.Writes():
		p.served = true
	case result.Screen.CallFollows && !p.served && !result.Screen.Repeated:
		p.atNotice = true
	case !result.Kind.IsEffect():
		p.finishSteps()
	}
}

// finishReading follows an answer that leads away from the screen which was bought.
func (p *purchases) finishReading() {
	if p != nil {
		p.reading = nil
	}
}

// waitsAtNotice reports whether a purchase has yet to get past a notice.
func (p *purchases) waitsAtNotice() bool { return p.owes() && p.atNotice }

// finishSteps ends the steps after a purchase. If they served nothing, the next screen is what was bought.
func (p *purchases) finishSteps() {
	if p.served {
		deliver(p.owed)
	} else {
		p.unshown = append(p.unshown, p.owed...)
		p.reading = append(p.reading, p.owed...)
	}
	p.owed = nil
}

// abandon closes whatever has not been delivered or sent.
func (p *purchases) abandon(why string) {
	undeliver(p.owed, billing.DeliveryFailed, why)
	undeliver(p.unshown, billing.DeliveryFailed, why)
	p.owed, p.unshown = nil, nil
}

// close follows the end of the session.
func (p *purchases) close() {
	if p == nil {
		return
	}
	p.abandon("the session ended before the screen could be sent")
	if p.sent != nil {
		p.sent.session.Store(nil)
	}
}

// chargeIDs names the purchases that a call is made for.
func (p *purchases) chargeIDs() (ids []string) {
	if p.owes() {
		for _, receipt := range p.owed {
			ids = append(ids, receipt.Charge.ID.String())
		}
	}
	return ids
}

// deliveredBy returns the purchases that a request delivers, if any. One that changes
// nothing delivers them only if no request that does comes before or after it.
func (p *purchases) deliveredBy(changes, last bool) []*billing.Receipt {
	if p.owes() && !p.failed && (changes || last && !p.served) {
		return p.owed
	}
	return nil
}

// progressOf judges a delivery call by its HTTP status, which is 0 if it had no answer.
func progressOf(status int) billing.Progress {
	switch {
	case status/100 == 2:
		return billing.CallSucceeded
	case status == 0 || status == http.StatusBadGateway || status == http.StatusGatewayTimeout:
		// Those two are a proxy's way to say that it had no answer either.
		return billing.CallUnanswered
	}
	return billing.CallRefused
}
