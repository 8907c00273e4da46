package engine

import (
	"time"

	"github.com/starhash/starhash/internal/menu/dialog"
)

// An effect is work outside the menu. It begins with startEffect, or with startChange if it may change
// something, and ends by calling wake, whether or not the subscriber is still there.

// carryOut starts the effect that a turn has asked for.
func carryOut(s *session, result *dialog.Result) {
	switch result.Kind {
	case dialog.DoCharge:
		startCharge(s, result.Charge)
	case dialog.DoCall:
		startCall(s, result.Call)
	case dialog.DoForward:
		startForward(s, result.Forward)
	case dialog.DoTable:
		startTable(s, result.Table)
	case dialog.DoSwitch:
		s.engine.switcher.start(s, *result.Switch)
	}
}

// startEffect suspends the session and calls begin, which must not block.
func (s *session) startEffect(begin func()) {
	if s.shared.copied && s.engine.cluster.shares(s) {
		s.engine.cluster.afterCopy(s, awaitingEffect, func() {
			s.suspend()
			begin()
		})
		return
	}
	s.suspend()
	begin()
}

// startChange is startEffect for a charge, a call or a write to a table, which a repeat of the dial must not run again on any node.
func (s *session) startChange(begin func()) {
	if s.dial == dialIdle {
		s.dial = dialActed
		if s.engine.cluster.up() {
			s.engine.cluster.claimDial(s, begin)
			return
		}
	}
	s.startEffect(begin)
}

// spawn runs work that blocks, without the session's lock. It then wakes the session with what work returned.
func (s *session) spawn(work func() (then func())) {
	runApart(func() {
		then := func() { s.release(Failed, ourFault) }
		defer func() {
			if cause := recover(); cause != nil {
				s.engine.logPanic(cause)
			}
			s.wake(then)
		}()
		then = work()
	})
}

// wake goes on with a session that was suspended.
func (s *session) wake(then func()) {
	s.locked(func() {
		s.proceed()
		then()
		s.finishIfDone()
	})
}

// resume gives the dialogue an effect's outcome. Once the subscriber has gone,
// it goes on only to deliver what has been paid for.
func (s *session) resume(input dialog.Input) {
	if !s.state.over() || s.bought.owes() {
		s.advance(input)
	}
}

// effectDeadline is early enough for a screen to reach the gateway in time.
// The delivery of a purchase has no deadline, because it matters more than the screen.
func (s *session) effectDeadline() time.Time {
	if s.bought.owes() {
		return time.Time{}
	}
	return s.turnDeadline()
}

func (s *session) turnDeadline() time.Time {
	patience := s.link.Profile().ReplyTimeout
	return s.turnBegan.Add(patience - min(patience/5, 2*time.Second))
}
