package engine

import (
	"time"

	"github.com/starhash/starhash/internal/menu/dialog"
	"github.com/starhash/starhash/internal/ussd"
)

// maxSwitches stops menus that hand a dialogue round in a circle.
const maxSwitches = 5

// switcher carries out switch steps.
type switcher struct {
	// returning holds, by subscriber, the steps that ran before a switch which the gateway will bring
	// back as a dial. That dial is not a key press, so it must not run them again.
	returning expiring[dialog.Since]
}

// start hands the dialogue to another service: through the gateway if its
// protocol can, and otherwise to one of our own codes.
func (w *switcher) start(s *session, target ussd.Switch) {
	if s.state.over() {
		return
	}
	dial, err := ussd.ParseDial(target.Code)
	ours := err == nil && s.config.Routes.Route(routingRequest(s, dial)).Menu != ""
	switch {
	case s.link.Profile().CanSwitch:
		w.atGateway(s, target, ours)
	case ours && s.switches < maxSwitches:
		w.here(s, target)
	default:
		s.advance(dialog.Failed())
	}
}

func (w *switcher) atGateway(s *session, target ussd.Switch, ours bool) {
	since := s.menuState.Since()
	if ours && len(since.Steps) > 0 {
		w.returning.put(numberHash(s), since)
	}
	if s.bought != nil {
		target.Watch = s.bought.watchSwitch(s)
	}
	if s.link.Switch(s.dialogue, target) != nil {
		w.returning.remove(numberHash(s))
		s.advance(dialog.Failed())
		return
	}
	if s.bought != nil {
		s.bought.finishSteps()
		s.bought.screenSent()
	}
	s.endAfter(ussd.Reply{}, Switched, "switched to "+target.Code)
}

// here ends the session's record, and starts another on the new code.
func (w *switcher) here(s *session, target ussd.Switch) {
	s.record.setOutcome(Switched, "switched to "+target.Code)
	s.record.Duration = time.Since(StartOf(s.record.ID))
	if s.bought != nil {
		s.bought.finishSteps()
	}
	s.queueRecord()
	s.record = newRecord(s)
	s.program = nil
	s.switches++
	decision := s.route(target.Code)
	s.open(decision.Menu, dialog.Opening{Parts: decision.Rest, Since: s.menuState.Since()}, map[string]any{"pass": target.Text})
}

// takeSince returns what a dial follows on from, if a menu of ours has just switched its subscriber.
func (w *switcher) takeSince(s *session) dialog.Since {
	if w.returning.empty() {
		return dialog.Since{}
	}
	since, found := w.returning.get(numberHash(s))
	if !found {
		return dialog.Since{}
	}
	w.returning.remove(numberHash(s))
	return since
}
