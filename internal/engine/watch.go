package engine

import (
	"slices"
	"sync/atomic"
	"time"

	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/ussd"
)

// lastScreenHold is how long the record of a paid session waits for the gateway to refuse its last screen.
// A later refusal still reaches the ledger.
const lastScreenHold = 2 * time.Second

// watchedScreen is a screen or a switch in a session that costs money. It is a ussd.Watcher.
type watchedScreen struct {
	// session is nil once it has been recorded, so that a link that goes on watching does not keep it.
	session atomic.Pointer[session]
	// receipts are the charges that paid for this screen.
	receipts []*billing.Receipt
	// answered is set once the subscriber has answered it, which proves that it arrived, whatever the gateway says.
	answered atomic.Bool
	// billable is set if it counts in Record.MenuScreens.
	billable bool
}

// watchScreen returns the watcher of the next screen, or nil if the session costs nothing.
func watchScreen(s *session, billable bool) ussd.Watcher {
	if s.bought == nil && len(codeRulesOf(s)) == 0 {
		return nil
	}
	p := s.purchases()
	p.sent = &watchedScreen{receipts: p.unshown, billable: billable}
	p.sent.session.Store(s)
	return p.sent
}

// watchSwitch returns the watcher of a switch. The switch is what was bought, unless a call has delivered that.
func (p *purchases) watchSwitch(s *session) *watchedScreen {
	p.sent = &watchedScreen{receipts: p.unshown}
	if !p.served {
		p.sent.receipts = slices.Concat(p.unshown, p.owed)
	}
	p.sent.session.Store(s)
	return p.sent
}

// screenSent notes that the link has accepted the screen. From here on, its watcher marks its charges delivered or not.
func (p *purchases) screenSent() {
	if p != nil {
		p.unshown = nil
	}
}

// screenAnswered notes that the subscriber has had the latest screen.
func (p *purchases) screenAnswered() {
	if p != nil && p.sent != nil {
		p.sent.answered.Store(true)
		deliver(p.sent.receipts)
	}
}

// Heard implements ussd.Watcher.
func (w *watchedScreen) Heard(fate ussd.Fate, cause ussd.Cause) {
	switch {
	case w.answered.Load():
		return
	case fate == ussd.Taken:
		deliver(w.receipts)
	case fate == ussd.Refused:
		undeliver(w.receipts, billing.DeliveryFailed, "the screen did not reach the handset: "+cause.Words)
	default:
		undeliver(w.receipts, billing.Interrupted, "the screen may not have reached the handset: "+cause.Words)
	}
	if s := w.session.Load(); s != nil {
		s.locked(func() { w.updateRecord(s, fate, cause) })
	}
}

func (w *watchedScreen) updateRecord(s *session, fate ussd.Fate, cause ussd.Cause) {
	if s.state == finished || s.bought.sent != w {
		return
	}
	if fate == ussd.Refused {
		if w.billable {
			s.record.MenuScreens--
		}
		if outcome := s.record.Outcome; outcome == "" || outcome == Completed || outcome == Switched {
			s.record.setOutcome(outcomeOf(cause), "the last screen did not reach the handset: "+cause.Words)
		}
	}
	if fate != ussd.Taken || s.link.Profile().ConfirmsScreens {
		s.stopHolding()
	}
}
