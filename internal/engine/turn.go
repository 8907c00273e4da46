package engine

import (
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/dialog"
	"github.com/starhash/starhash/internal/menu/formula"
	"github.com/starhash/starhash/internal/ussd"
)

const (
	// maxAnswer is the length in bytes of the longest answer in a trail.
	maxAnswer = 500
	// A longer transcript loses lines from its middle.
	maxTranscript = 400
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
	s.dialogue.Echo, s.turnBegan = event.Dialogue.Echo, s.now()
	if s.digest, s.via = event.Digest, event.Via; event.Via == 0 {
		s.digest = 0
	}
	s.attend(s.turnBegan)
	s.screenAnswered()
	s.reportPush(true, ussd.Cause{})
	typed := s.awaiting == awaitingInput
	if typed {
		s.dial = dialDone
	}
	s.turn(func(env *dialog.Env) (result dialog.Result) {
		if s.turnBegan.Sub(s.started()) > s.program.TimeLimit {
			s.record.Outcome, s.record.Detail = TimedOut, "the session reached its menu's time limit"
			result = dialog.TimeUp(env, &s.state)
		} else {
			result = dialog.Step(env, &s.state, dialog.Typed(event.Text))
		}
		if typed {
			s.noteAnswer(event.Text, result.Understood)
		}
		return result
	})
}

func (s *session) noteAnswer(text string, understood bool) {
	switch {
	case s.screen.secret:
		text = dialog.Mask
	case !understood:
		text = s.state.Redact(s, text)
	}
	s.noteAt(s.turnBegan, Typed, text)
}

func (s *session) advance(input dialog.Input) {
	s.turn(func(env *dialog.Env) dialog.Result { return dialog.Step(env, &s.state, input) })
}

// fill makes an environment this session's.
func (s *session) fill(env *dialog.Env) {
	*env = dialog.Env{
		Subscriber: s.subscriber, SessionID: &s.record.ID, Code: s.record.Code,
		NetworkCode: s.link.Profile().NetworkCode, Limits: s.limits, Now: s.turnBegan.In(s.config.Zone),
		Catalog: s, OneReply: s.dialogue.Phase == ussd.Phase1, Events: env.Events[:0],
	}
}

// turn runs the interpreter once, and does what it asks.
func (s *session) turn(run func(*dialog.Env) dialog.Result) {
	env := envs.Get().(*dialog.Env)
	s.fill(env)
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
	if result.Withheld && s.record.Screens == 0 {
		// An apology out of the blue would only alarm the subscriber.
		s.release(MenuFault, ussd.Cause{Words: s.record.Detail})
		return
	}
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
	mark := Mark{Kind: event.Kind, Step: event.Step, Name: event.Name}
	if event.Menu != s.record.Menu {
		mark.Menu = event.Menu
	}
	switch event.Kind {
	case dialog.Saved:
		if mark.Value = formula.Text(event.Value); len(mark.Value) > maxAnswer {
			mark.Value = strings.ToValidUTF8(mark.Value[:maxAnswer], "") + "…"
		}
		fallthrough
	case dialog.Reached, dialog.Chose, dialog.Invalid, dialog.Armed:
		s.record.Trail = s.record.Trail.With(mark)
	default:
		s.remember(event)
	}
}

// show sends a screen, unless the subscriber has gone.
func (s *session) show(kind ussd.ReplyKind, screen dialog.Screen) {
	if s.over {
		return
	}
	now := s.now()
	s.noteAt(now, Shown, screen.Public())
	s.record.Screens++
	s.screen.secret, s.screen.ending, s.idleAfter = screen.Secret, screen.Ending, now.Sub(s.turnBegan)+s.idleTime()
	reply, waits := ussd.Reply{Kind: kind, Text: screen.Text, Language: screen.Language}, awaitingNothing
	switch {
	case kind == ussd.Ask:
		waits = awaitingInput
	case kind == ussd.Notify:
		waits = awaitingAck
	case s.dialogue.Pushed:
		waits = awaitingLastAck
	}
	billable := s.record.Outcome == "" && !screen.Repeated
	if billable {
		s.record.MenuScreens++
	}
	if waits != awaitingNothing && s.shared() {
		s.afterCopy(waits, func() { s.send(reply, waits, billable) })
	} else {
		s.send(reply, waits, billable)
	}
}

func (s *session) send(reply ussd.Reply, waits awaiting, billable bool) {
	err := ussd.ErrClosed
	if !s.over {
		reply.Watch = s.watch(billable)
		err = s.link.Send(s.dialogue, reply)
	}
	if err != nil {
		if billable {
			s.record.MenuScreens--
		}
		s.record.Screens, s.record.Transcript = s.record.Screens-1, s.record.Transcript[:len(s.record.Transcript)-1]
		s.release(Failed, ussd.Cause{Reason: ussd.LinkLost, Words: "a screen could not be sent: " + err.Error()})
		return
	}
	s.handedOver()
	if s.dial == dialIdle && reply.Watch != nil {
		// Its time may be billed.
		s.dial = dialActed
	}
	took := time.Since(s.turnBegan)
	for _, observer := range s.engine.observers {
		observer.Replied(s.record.Account, s.turnBegan, took)
	}
	if waits == awaitingNothing {
		s.rememberDial(reply)
		s.endWatched(Completed, "")
		return
	}
	s.wait(waits)
	s.giveIfStopping()
}

// note adds a line to the transcript.
func (s *session) note(kind EntryKind, text string) { s.noteAt(s.now(), kind, text) }

func (s *session) noteAt(now time.Time, kind EntryKind, text string) {
	entry := Entry{At: uint32(max(now.Sub(StartOf(s.record.ID)).Milliseconds(), 0)), Kind: kind, Step: s.step, Text: text}
	if len(s.record.Transcript) == maxTranscript {
		s.record.Transcript = slices.Delete(s.record.Transcript, maxTranscript/2, maxTranscript/2+1)
	}
	s.record.Transcript = append(s.record.Transcript, entry)
	for _, observer := range s.engine.observers {
		observer.Noted(s.record.Account, &s.dialogue, entry)
	}
}
