package engine

import (
	"time"

	"github.com/starhash/starhash/internal/menu/dialog"
	"github.com/starhash/starhash/internal/ussd"
)

// answer takes the subscriber's response to a screen.
func (s *session) answer(event *ussd.Event) {
	typed := s.state == awaitingInput
	s.moveTo(running)
	s.dialogue.Echo = event.Dialogue.Echo
	s.turnBegan = s.now()
	s.shared.noteAnswer(event)
	s.record.attend(s.turnBegan)
	s.bought.screenAnswered()
	s.reportPush(true, ussd.Cause{})
	if typed {
		s.dial = dialDone
	}
	if typed && !s.screen.ending {
		s.record.forgetFailedCall()
	}
	timeUp := s.turnBegan.Sub(time.UnixMicro(s.dialledAt)) > s.program.TimeLimit && !s.bought.owes()
	if timeUp {
		s.record.setOutcome(TimedOut, "the session reached its menu's time limit")
	}
	s.turn(move{input: dialog.Typed(event.Text), typed: typed, timeUp: timeUp})
}

// advance runs a turn on the outcome of an effect.
func (s *session) advance(input dialog.Input) { s.turn(move{input: input}) }

// fill makes an environment this session's.
func (s *session) fill(env *dialog.Env) {
	*env = dialog.Env{
		Subscriber: s.subscriber, SessionID: &s.record.ID, Seed: (*seed)(s), Code: s.record.Code,
		NetworkCode: s.link.Profile().NetworkCode, Limits: s.limits, Now: s.turnBegan.In(s.config.Zone),
		Catalog: (*catalog)(s), OneReply: s.dialogue.Phase == ussd.Phase1, Events: env.Events[:0],
	}
}

// takeEvents records what was typed, and what the interpreter reported.
func (s *session) takeEvents(m *move, result *dialog.Result, events []dialog.Event) {
	if m.typed && !result.NextPage {
		s.bought.finishReading()
	}
	switch {
	case !m.typed:
	case s.screen.secret:
		s.note(s.turnBegan, Typed, dialog.Mask)
	case !result.Understood:
		s.note(s.turnBegan, Typed, s.menuState.Redact((*catalog)(s), m.input.Text))
	default:
		s.note(s.turnBegan, Typed, m.input.Text)
	}
	for i := range events {
		s.takeEvent(&events[i])
	}
}

// act does what a turn asks.
func (s *session) act(result *dialog.Result) {
	s.step = result.Step
	if result.Step != "" {
		s.record.Step, s.record.StepMenu = result.Step, result.Menu
	}
	s.bought.track(result, s.record)
	if result.Withheld && s.record.Screens == 0 {
		// This is a push that has shown nothing, so an apology would only puzzle the subscriber.
		s.release(MenuFault, ussd.Cause{Words: s.record.Detail})
		return
	}
	switch result.Kind {
	case dialog.Ask:
		menuScreen{s, ussd.Ask, result.Screen}.show()
	case dialog.Notice:
		menuScreen{s, ussd.Notify, result.Screen}.show()
	case dialog.Last:
		menuScreen{s, ussd.End, result.Screen}.show()
	case dialog.Refuse:
		s.refuse(s.link.Profile().Phase1Refusal, "a Phase 1 handset cannot have this dialogue")
	default:
		carryOut(s, result)
	}
}

func (s *session) takeEvent(event *dialog.Event) {
	switch {
	case event.Kind == dialog.Mistake:
		s.step = event.Step
		s.note(s.now(), Faulted, event.Name)
		if s.record.Outcome == "" {
			s.record.setOutcome(MenuFault, event.Menu+", step "+event.Step+": "+event.Name)
		}
	case event.Kind == dialog.Unsold:
		s.step = event.Step
		s.note(s.now(), Charged, event.Name)
	case event.Kind == dialog.Dear:
		s.logDear(event)
	case isAction(event.Kind):
		s.record.addAction(event)
	default:
		s.engine.memory.keepEvent(s.subscriber.MSISDN, s.record.Menu, event)
	}
}

// outgoing is a screen on its way to the link.
type outgoing struct {
	reply ussd.Reply
	// next is the state that waits for the response, or ending if there is none to wait for.
	next state
	// billable is set if it counts in Record.MenuScreens.
	billable bool
}

// show sends a screen, unless the subscriber has gone.
func (s *session) show(kind ussd.ReplyKind, screen dialog.Screen) {
	if s.state.over() {
		return
	}
	now := s.now()
	s.note(now, Shown, screen.Public())
	s.screen.secret, s.screen.ending = screen.Secret, screen.Ending
	s.idleAfter = now.Sub(s.turnBegan) + s.idleTime()
	out := outgoing{
		reply:    ussd.Reply{Kind: kind, Text: screen.Text, Language: screen.Language, Secret: screen.Secret},
		next:     stateAfter(kind, s.dialogue.Pushed),
		billable: s.record.Outcome == "" && !screen.Repeated,
	}
	s.record.countScreen(out.billable)
	if out.next != ending && s.engine.cluster.shares(s) {
		s.engine.cluster.sendAfterCopy(s, out)
	} else {
		s.send(out)
	}
}

func stateAfter(kind ussd.ReplyKind, pushed bool) state {
	switch {
	case kind == ussd.Ask:
		return awaitingInput
	case kind == ussd.Notify:
		return awaitingAck
	case pushed:
		return awaitingLastAck
	}
	return ending
}

func (s *session) send(out outgoing) {
	err := ussd.ErrClosed
	if !s.state.over() {
		out.reply.Watch = watchScreen(s, out.billable)
		err = s.link.Send(s.dialogue, out.reply)
	}
	if err != nil {
		s.record.dropScreen(out.billable)
		s.release(Failed, ussd.Cause{Reason: ussd.LinkLost, Words: "a screen could not be sent: " + err.Error()})
		return
	}
	s.bought.screenSent()
	if s.dial == dialIdle && out.reply.Watch != nil {
		// The session's time may be billed, so a repeat of its dial must not start another.
		s.dial = dialActed
	}
	took := time.Since(s.turnBegan)
	for _, observer := range s.engine.observers {
		observer.Replied(s.record.Account, s.turnBegan, took)
	}
	if out.next == ending {
		s.endAfter(out.reply, Completed, "")
	} else {
		s.wait(out.next)
	}
}

// note adds a line to the transcript.
func (s *session) note(at time.Time, kind EntryKind, text string) {
	entry := s.record.addEntry(at, kind, s.step, text)
	for _, observer := range s.engine.observers {
		observer.Noted(s.record.Account, &s.dialogue, entry)
	}
}
