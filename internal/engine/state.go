package engine

import (
	"runtime/debug"
	"slices"
)

// state is where a session is in its life. docs/architecture.md describes each.
type state uint8

// Nodes send each other the numbers of the open states, so those never change.
const (
	running state = iota
	awaitingInput
	// awaitingAck follows a notice, and awaitingLastAck the last screen of a push.
	awaitingAck
	awaitingLastAck
	awaitingEffect

	// From here on the dialogue is over, and nothing more may be sent.

	// ending is running without the subscriber, to deliver what was paid for.
	ending
	endedAwaitingEffect
	// holdingRecord waits in case the gateway refuses the last screen of a session that costs money.
	holdingRecord
	finished
)

// states names each state, and lists the states that it may move to.
var states = [...]struct {
	name string
	next []state
}{
	running:             {"running", []state{awaitingInput, awaitingAck, awaitingLastAck, awaitingEffect, ending}},
	awaitingInput:       {"awaitingInput", []state{running, awaitingEffect, ending}},
	awaitingAck:         {"awaitingAck", []state{running, awaitingEffect, ending}},
	awaitingLastAck:     {"awaitingLastAck", []state{running, ending}},
	awaitingEffect:      {"awaitingEffect", []state{running, endedAwaitingEffect}},
	ending:              {"ending", []state{endedAwaitingEffect, holdingRecord, finished}},
	endedAwaitingEffect: {"endedAwaitingEffect", []state{ending}},
	holdingRecord:       {"holdingRecord", []state{ending}},
	finished:            {"finished", nil},
}

func (st state) String() string { return states[st].name }

// over reports whether the dialogue has ended.
func (st state) over() bool { return st >= ending }

// idle reports whether a menu waits for the subscriber.
func (st state) idle() bool { return st == awaitingInput || st == awaitingAck }

// moveTo is the only place where a session's state changes. An illegal move is a bug, and tests fail
// when it is logged. It is made all the same, since stopping here could lose a purchase.
func (s *session) moveTo(next state) {
	if next != s.state && !slices.Contains(states[s.state].next, next) {
		s.engine.log.Error("a session made an illegal move", "from", s.state, "to", next, "stack", string(debug.Stack()))
	}
	s.state = next
}

// suspend makes the session wait for wake. A finished session stays finished,
// here and in proceed: after a panic, its effect can outlast its record.
func (s *session) suspend() {
	switch {
	case !s.state.over():
		s.moveTo(awaitingEffect)
	case s.state != finished:
		s.moveTo(endedAwaitingEffect)
	}
}

// proceed ends whatever wait the session is in.
func (s *session) proceed() {
	switch {
	case !s.state.over():
		s.moveTo(running)
	case s.state != finished:
		s.moveTo(ending)
	}
}
