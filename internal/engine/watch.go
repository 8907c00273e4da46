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
	// answered is set once the subscriber has answered it, which outranks any word of the gateway's.
	answered atomic.Bool
	// billable is set if it counts in Record.MenuScreens.
	billable bool
}

// watch returns the watcher of the next screen, or nil if the session costs nothing.
func (s *session) watch(billable bool) ussd.Watcher {
	if s.bought == nil && !s.hasTolls() {
		return nil
	}
	p := s.purchases()
	p.sent = &watchedScreen{receipts: p.unshown, billable: billable}
	p.sent.session.Store(s)
	return p.sent
}

// watchSwitch returns the watcher of a switch, which is what was bought unless a call has served that.
func (s *session) watchSwitch() *watchedScreen {
	p := s.bought
	p.sent = &watchedScreen{receipts: p.unshown}
	if !p.served {
		p.sent.receipts = slices.Concat(p.unshown, p.owed)
	}
	p.sent.session.Store(s)
	return p.sent
}

// handedOver follows a watched screen that the link has accepted.
func (s *session) handedOver() {
	if s.bought != nil {
		s.bought.unshown = nil
	}
}

// screenAnswered notes that the subscriber has had the latest screen.
func (s *session) screenAnswered() {
	if s.bought != nil && s.bought.sent != nil {
		s.bought.sent.answered.Store(true)
		deliver(s.bought.sent.receipts)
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
		s.locked(func() { s.heard(w, fate, cause) })
	}
}

func (s *session) heard(w *watchedScreen, fate ussd.Fate, cause ussd.Cause) {
	if s.recorded || s.bought.sent != w {
		return
	}
	if fate == ussd.Refused {
		if w.billable {
			s.record.MenuScreens--
		}
		if outcome := s.record.Outcome; outcome == "" || outcome == Completed || outcome == Switched {
			s.record.Outcome = outcomeOf(cause)
			s.record.Detail = "the last screen did not reach the handset: " + cause.Words
		}
	}
	if fate != ussd.Taken || s.link.Profile().ConfirmsScreens {
		s.stopHolding()
	}
}

// endWatched is end after a last screen or a switch, which holds the record if that is watched.
func (s *session) endWatched(outcome Outcome, detail string) {
	if s.bought != nil && s.bought.sent != nil {
		s.awaiting = awaitingFate
		time.AfterFunc(lastScreenHold, func() { s.locked(s.stopHolding) })
	}
	s.end(outcome, detail)
}

func (s *session) stopHolding() {
	if s.awaiting == awaitingFate {
		s.awaiting = awaitingNothing
		s.finishIfIdle()
	}
}
