package engine

import (
	"sync"
	"time"

	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/dialog"
	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/ussd"
)

// envs lends each turn an environment, which an idle session need not hold.
var envs = sync.Pool{New: func() any { return new(dialog.Env) }}

// Menu implements dialog.Catalog.
func (s *session) Menu(name string) *menu.Program {
	if live := s.config.Menus[name]; live != nil {
		return live.Program
	}
	return nil
}

// answer takes the subscriber's response to a screen.
func (s *session) answer(event *ussd.Event) {
	s.dialogue.Echo, s.turnBegan = event.Dialogue.Echo, time.Now()
	s.digest, s.adopted = event.Digest, false
	s.reportPush(true, ussd.Cause{})
	if s.awaiting == awaitingInput {
		if s.screen.secret {
			s.note(Typed, dialog.Mask)
		} else {
			s.note(Typed, event.Text)
		}
	}
	if s.turnBegan.Sub(s.started) > s.program.TimeLimit {
		s.record.Outcome, s.record.Detail = TimedOut, "the session reached its menu's time limit"
		s.turn(func(env *dialog.Env) dialog.Result { return dialog.TimeUp(env, &s.state) })
		return
	}
	s.advance(dialog.Typed(event.Text))
}

func (s *session) advance(input dialog.Input) {
	s.turn(func(env *dialog.Env) dialog.Result { return dialog.Step(env, &s.state, input) })
}

// turn runs the interpreter once, and does what it asks.
func (s *session) turn(run func(*dialog.Env) dialog.Result) {
	env := envs.Get().(*dialog.Env)
	*env = dialog.Env{
		Subscriber: s.subscriber, SessionID: s.record.ID.String(), Code: s.record.Code,
		NetworkCode: s.link.Profile().NetworkCode, Limits: s.limits, Now: s.turnBegan.In(s.config.Zone),
		Catalog: s, OneReply: s.dialogue.Phase == ussd.Phase1, Events: env.Events[:0],
	}
	result := run(env)
	for i := range env.Events {
		s.takeEvent(&env.Events[i])
	}
	*env = dialog.Env{Events: env.Events}
	envs.Put(env)

	s.awaiting, s.step = awaitingNothing, result.Step
	if result.Step != "" {
		s.record.Step, s.record.StepMenu = result.Step, result.Menu
	}
	s.trackDelivery(&result)
	switch result.Kind {
	case dialog.Ask:
		s.showForToll(ussd.Ask, result.Screen)
	case dialog.Notice:
		s.showForToll(ussd.Notify, result.Screen)
	case dialog.Last:
		s.showForToll(ussd.End, result.Screen)
	case dialog.Refuse:
		s.refuse(s.link.Profile().Phase1Refusal, "a Phase 1 handset cannot have this dialogue")
	case dialog.DoCharge:
		s.charge(result.Charge)
	case dialog.DoCall:
		s.call(result.Call)
	case dialog.DoForward:
		s.forward(result.Forward)
	case dialog.DoSwitch:
		s.switchTo(*result.Switch)
	}
}

func (s *session) takeEvent(event *dialog.Event) {
	if event.Kind == dialog.Mistake {
		s.step = event.Step
		s.note(Faulted, event.Name)
		if s.record.Outcome == "" {
			s.record.Outcome, s.record.Detail = MenuFault, event.Menu+", step "+event.Step+": "+event.Name
		}
		return
	}
	switch event.Kind {
	case dialog.Reached, dialog.Chose, dialog.Invalid, dialog.Saved, dialog.Armed, dialog.Resumed:
		s.record.Events = appendBounded(s.record.Events, *event)
	}
	s.remember(event)
}

// show sends a screen, unless the subscriber has gone.
func (s *session) show(kind ussd.ReplyKind, screen dialog.Screen) {
	if s.over {
		return
	}
	s.note(Shown, screen.Public())
	s.record.Screens++
	s.screen.secret, s.screen.ending, s.idleAt = screen.Secret, screen.Ending, time.Now().Add(s.idleTime())
	reply, waits := ussd.Reply{Kind: kind, Text: screen.Text, Language: screen.Language}, awaitingNothing
	switch {
	case kind == ussd.Ask:
		waits = awaitingInput
	case kind == ussd.Notify:
		waits = awaitingAck
	case s.dialogue.Pushed:
		waits = awaitingLastAck
	}
	if waits != awaitingNothing && s.shared() {
		s.afterCopy(waits, func() { s.send(reply, waits) })
	} else {
		s.send(reply, waits)
	}
}

func (s *session) send(reply ussd.Reply, waits awaiting) {
	err := ussd.ErrClosed
	if !s.over {
		err = s.link.Send(s.dialogue, reply)
	}
	if err != nil {
		s.record.Screens, s.record.Transcript = s.record.Screens-1, s.record.Transcript[:len(s.record.Transcript)-1]
		s.release(Failed, ussd.Cause{Reason: ussd.LinkLost, Words: "a screen could not be sent: " + err.Error()})
		return
	}
	s.unshown.settle(billing.Delivered)
	took := time.Since(s.turnBegan)
	for _, observer := range s.engine.observers {
		observer.Replied(s.record.Account, took)
	}
	if waits == awaitingNothing {
		s.end(Completed, "")
		return
	}
	s.wait(waits)
	s.giveIfStopping()
}

// note adds a line to the transcript.
func (s *session) note(kind EntryKind, text string) {
	entry := Entry{At: uint32(time.Since(StartOf(s.record.ID)).Milliseconds()), Kind: kind, Step: s.step, Text: text}
	s.record.Transcript = appendBounded(s.record.Transcript, entry)
	for _, observer := range s.engine.observers {
		observer.Noted(s.record.Account, &s.dialogue, entry)
	}
}

// appendBounded drops the middle of a list that has reached its bound.
func appendBounded[T any](list []T, item T) []T {
	const most = 400
	if len(list) == most {
		list = append(list[:most/2], list[most/2+1:]...)
	}
	return append(list, item)
}
