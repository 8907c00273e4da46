package engine

import (
	"fmt"
	"runtime/debug"
	"sync"
	"time"

	"github.com/google/uuid"

	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/dialog"
	"github.com/starhash/starhash/internal/ussd"
)

// awaiting is what a session needs before it can go on.
type awaiting uint8

const (
	awaitingNothing awaiting = iota
	awaitingInput
	// awaitingAck is for a notice; awaitingLastAck is for the last screen of a push.
	awaitingAck
	awaitingLastAck
	awaitingEffect
	// awaitingFate holds the record of a paid session, in case the gateway refuses its last screen.
	awaitingFate
)

const tooSlow = "the subscriber did not answer in time"

var ourFault = ussd.Cause{Words: "a fault in Starhash; see its log"}

// session is one dialogue. All of its methods but locked and wake need its lock.
// A node holds up to two million, so its fields are packed into 512 bytes.
type session struct {
	mu       sync.Mutex
	engine   *Engine
	config   *Config
	link     ussd.Link
	dialogue ussd.Dialogue

	subscriber ussd.Subscriber
	// program is nil until a menu has started.
	program *menu.Program
	state   dialog.State
	record  *Record

	// turnBegan is when the gateway began to wait for our next screen.
	turnBegan time.Time
	// born is the time of the dial, in Unix microseconds.
	born int64
	// idleAfter is the time from turnBegan until the subscriber has been silent too long.
	idleAfter time.Duration
	alarm     alarm
	// step is where the dialogue stands.
	step string
	// bought is nil until the session costs money.
	bought *purchases
	// push is set until a push's outcome has been reported.
	push *Push

	limits   ussd.Limits
	awaiting awaiting
	switches uint8
	// screen is what it last showed.
	screen struct{ secret, ending bool }
	// over is set once nothing more may be sent, and recorded once the record has gone.
	over, recorded bool
	dial           dialState
	// copied is set once the board has a copy, and moved once another node has the session.
	copied, moved bool
	// digest and via are those of the last message that it took, while the gateway might repeat that.
	digest, via uint32
}

func (s *session) started() time.Time { return time.UnixMicro(s.born) }

func (s *session) idleAt() time.Time { return s.turnBegan.Add(s.idleAfter) }

func (e *Engine) newSession(link ussd.Link, dialogue ussd.Dialogue, subscriber ussd.Subscriber, limits ussd.Limits) *session {
	now := time.Now()
	s := &session{
		engine: e, config: e.config.Load(), link: link, dialogue: dialogue,
		subscriber: subscriber, limits: limits, born: now.UnixMicro(), turnBegan: now,
	}
	s.record = s.newRecord()
	return s
}

func (s *session) newRecord() *Record {
	return &Record{
		ID: uuid.Must(uuid.NewV7()), Account: s.link.Profile().Account, MSISDN: s.subscriber.MSISDN, Pushed: s.dialogue.Pushed,
		Transcript: make([]Entry, 0, 3),
	}
}

// now reads one clock where time.Now reads two.
func (s *session) now() time.Time { return s.turnBegan.Add(time.Since(s.turnBegan)) }

// locked runs work on the session. A panic ends this session and no other.
func (s *session) locked(work func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	defer func() {
		if cause := recover(); cause != nil {
			s.engine.logPanic(cause)
			s.program, s.awaiting = nil, awaitingNothing
			s.release(Failed, ourFault)
		}
	}()
	work()
}

// wake goes on with a session that was awaiting an effect.
func (s *session) wake(then func()) {
	s.locked(func() {
		s.awaiting = awaitingNothing
		then()
		s.finishIfIdle()
	})
}

func (e *Engine) logPanic(cause any) {
	e.log.Error("a session panicked", "cause", fmt.Sprint(cause), "stack", string(debug.Stack()))
}

// handle takes an event of an open dialogue.
func (s *session) handle(link ussd.Link, event *ussd.Event) {
	if serial := event.Dialogue.Serial; s.over || serial != 0 && serial != s.dialogue.Serial || s.repeats(event) {
		return
	}
	// An account that has been edited has a new link, and SMPP's sessions move to it.
	s.link = link
	switch {
	case event.Kind == ussd.Released:
		if event.Cause.ByHandset {
			s.dial = dialDone
			s.attend(s.now())
		}
		s.reportPush(event.Cause.Reason == ussd.HungUp, event.Cause)
		s.end(outcomeOf(event.Cause), event.Cause.Words)
	case event.Kind == ussd.Acknowledged && s.awaiting == awaitingLastAck:
		s.screenAnswered()
		s.reportPush(true, ussd.Cause{})
		s.end(Completed, "")
	case event.Kind == ussd.Acknowledged && s.awaiting == awaitingAck:
		s.answer(event)
	case event.Kind == ussd.Input && (s.awaiting == awaitingInput || s.awaiting == awaitingAck):
		s.answer(event)
	}
}

func outcomeOf(cause ussd.Cause) Outcome {
	switch cause.Reason {
	case ussd.HungUp:
		return HungUp
	case ussd.TimedOut:
		return TimedOut
	}
	return Failed
}

// idleTime is how long the subscriber has to respond.
func (s *session) idleTime() time.Duration {
	if s.program != nil && s.program.IdleTimeout > 0 {
		return s.program.IdleTimeout
	}
	return s.link.Profile().IdleTimeout
}

// wait gives the subscriber until idleAt to respond.
func (s *session) wait(what awaiting) {
	s.awaiting = what
	s.engine.alarms.set(s, s.idleAt())
}

func (s *session) checkIdle() {
	// The answer may have come while the alarm waited for the lock.
	if s.over || s.awaiting == awaitingEffect {
		return
	}
	timeOut := func() { s.release(TimedOut, ussd.Cause{Reason: ussd.TimedOut, Words: tooSlow}) }
	switch {
	case time.Now().Before(s.idleAt()):
		s.wait(s.awaiting)
	case s.shared():
		s.afterCopy(awaitingEffect, timeOut)
	default:
		timeOut()
	}
}
