package engine

import (
	"fmt"
	"runtime/debug"
	"sync"
	"time"

	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/dialog"
	"github.com/starhash/starhash/internal/ussd"
)

const tooSlow = "the subscriber did not answer in time"

var ourFault = ussd.Cause{Words: "a fault in Starhash; see its log"}

// session is one dialogue. Whatever takes a session needs its lock, except locked and wake, which take the lock.
// A node holds up to two million, so the fields are packed into 512 bytes.
type session struct {
	mu       sync.Mutex
	engine   *Engine
	config   *Config
	link     ussd.Link
	dialogue ussd.Dialogue

	subscriber ussd.Subscriber
	// program is nil until a menu has started.
	program   *menu.Program
	menuState dialog.State
	record    *Record

	// turnBegan is when the gateway began to wait for our next screen.
	turnBegan time.Time
	// dialledAt is in Unix microseconds.
	dialledAt int64
	// idleAfter is the time from turnBegan until the subscriber has been silent too long.
	idleAfter time.Duration
	timer     idleTimer
	// step is where the dialogue stands.
	step string
	// bought is nil until the session costs money.
	bought *purchases
	// push is set until a push's outcome has been reported.
	push *Push

	limits ussd.Limits
	state  state
	dial   dialState
	// switches counts the switches between our own codes.
	switches uint8
	// screen is what it last showed.
	screen struct{ secret, ending bool }
	shared sharedState
}

func (e *Engine) newSession(link ussd.Link, dialogue ussd.Dialogue, subscriber ussd.Subscriber, limits ussd.Limits) *session {
	now := time.Now()
	s := &session{
		engine: e, config: e.config.Load(), link: link, dialogue: dialogue,
		subscriber: subscriber, limits: limits, dialledAt: now.UnixMicro(), turnBegan: now,
	}
	s.record = newRecord(s)
	return s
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
			s.program = nil
			s.proceed()
			s.release(Failed, ourFault)
		}
	}()
	work()
}

func (e *Engine) logPanic(cause any) {
	e.log.Error("a session panicked", "cause", fmt.Sprint(cause), "stack", string(debug.Stack()))
}

// handle takes an event of an open dialogue.
func (s *session) handle(link ussd.Link, event *ussd.Event) {
	otherDialogue := event.Dialogue.Serial != 0 && event.Dialogue.Serial != s.dialogue.Serial
	if s.state.over() || otherDialogue || s.shared.isResent(s.link, event) {
		return
	}
	// An account that has been edited has a new link, and SMPP's sessions move to it.
	s.link = link
	switch {
	case event.Kind == ussd.Released:
		if event.Cause.ByHandset {
			s.dial = dialDone
			s.record.attend(s.now())
		}
		s.reportPush(event.Cause.Reason == ussd.HungUp, event.Cause)
		s.end(outcomeOf(event.Cause), event.Cause.Words)
	case event.Kind == ussd.Acknowledged && s.state == awaitingLastAck:
		s.bought.screenAnswered()
		s.reportPush(true, ussd.Cause{})
		s.end(Completed, "")
	case event.Kind == ussd.Acknowledged && s.state == awaitingAck, event.Kind == ussd.Input && s.state.idle():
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

func (s *session) idleAt() time.Time { return s.turnBegan.Add(s.idleAfter) }

// wait gives the subscriber until idleAt to respond.
func (s *session) wait(next state) {
	s.moveTo(next)
	s.engine.timers.set(s, s.idleAt())
}

// checkIdle runs when the session's timer fires, which may be early.
func (s *session) checkIdle() {
	// The answer may have come while the timer waited for the lock.
	if s.state.over() || s.state == awaitingEffect {
		return
	}
	timeOut := func() { s.release(TimedOut, ussd.Cause{Reason: ussd.TimedOut, Words: tooSlow}) }
	switch {
	case time.Now().Before(s.idleAt()):
		s.wait(s.state)
	case s.engine.cluster.shares(s):
		s.engine.cluster.afterCopy(s, awaitingEffect, timeOut)
	default:
		timeOut()
	}
}
