package engine

import (
	"time"

	"github.com/starhash/starhash/internal/menu/dialog"
	"github.com/starhash/starhash/internal/ussd"
)

// maxSwitches stops menus that hand a dialogue round in a circle.
const maxSwitches = 5

// switchTo hands the dialogue to another service: through the gateway if its
// protocol can, and otherwise to one of our own codes.
func (s *session) switchTo(target ussd.Switch) {
	if s.over {
		return
	}
	dial, err := ussd.ParseDial(target.Code)
	ours := err == nil && s.decide(dial).Menu != ""
	switch {
	case s.link.Profile().CanSwitch:
		s.switchAtGateway(target, ours)
	case ours && s.switches < maxSwitches:
		s.switchHere(target)
	default:
		s.advance(dialog.Failed())
	}
}

func (s *session) switchAtGateway(target ussd.Switch, ours bool) {
	// The gateway will bring it back as a dial, which is not a key press.
	subscriber, since := s.numberHash(), s.state.Since()
	if ours && len(since.Steps) > 0 {
		s.engine.switched.put(subscriber, since)
	}
	if s.bought != nil {
		target.Watch = s.watchSwitch()
	}
	if s.link.Switch(s.dialogue, target) != nil {
		s.engine.switched.remove(subscriber)
		s.advance(dialog.Failed())
		return
	}
	if s.bought != nil {
		s.bought.finishSteps()
		s.handedOver()
	}
	s.rememberDial(ussd.Reply{})
	s.endWatched(Switched, "switched to "+target.Code)
}

func (s *session) switchHere(target ussd.Switch) {
	s.record.Outcome, s.record.Detail = Switched, "switched to "+target.Code
	s.record.Duration = time.Since(StartOf(s.record.ID))
	if s.bought != nil {
		s.bought.finishSteps()
	}
	s.file()
	s.record, s.program = s.newRecord(), nil
	s.switches++
	decision := s.route(target.Code)
	s.open(decision.Menu, dialog.Opening{Parts: decision.Rest, Since: s.state.Since()}, map[string]any{"pass": target.Text})
}

// sinceSwitch returns what a dial follows on from, if a menu of ours has just switched its subscriber.
func (s *session) sinceSwitch() dialog.Since {
	switched := &s.engine.switched
	if switched.empty() {
		return dialog.Since{}
	}
	since, found := switched.get(s.numberHash())
	if !found {
		return dialog.Since{}
	}
	switched.remove(s.numberHash())
	return since
}
