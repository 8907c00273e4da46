package bind

import "sync/atomic"

// Stage is a part of a dialogue in which a wrong dialect can show. Each is judged
// alone: good dials say nothing about the answers that follow them.
type Stage int

// The stages: what handsets dial, what they answer, and what we reply.
const (
	Dials Stage = iota
	Answers
	Replies
	stages
)

// Problem is something that an operator should hear of.
type Problem struct {
	// Words holds nothing that a subscriber typed.
	Words    string
	Mismatch bool
}

// Health is how a Peer reports on its connection to the Connector.
type Health struct {
	// Bound receives the gateway's name when it accepts the bind.
	Bound chan string
	// Pong receives when the gateway answers a keep-alive.
	Pong chan struct{}
	// Problems receives what goes wrong. While it is full, more are dropped.
	Problems chan Problem

	mismatches [stages]atomic.Pointer[string]
}

// NewHealth makes the Health of a new connection.
func NewHealth() *Health {
	return &Health{Bound: make(chan string, 1), Pong: make(chan struct{}, 1), Problems: make(chan Problem, 16)}
}

// Ponged reports the answer to a keep-alive.
func (h *Health) Ponged() {
	select {
	case h.Pong <- struct{}{}:
	default:
	}
}

// Failed reports a message that either side could not use. The state is left alone.
func (h *Health) Failed(words string) { h.report(Problem{Words: words}) }

// Mismatched reports a message that the account's dialect cannot explain.
func (h *Health) Mismatched(stage Stage, words string) {
	h.mismatches[stage].Store(&words)
	h.report(Problem{Words: words, Mismatch: true})
}

func (h *Health) report(problem Problem) {
	select {
	case h.Problems <- problem:
	default:
	}
}

// Matched clears a mismatch, after a message of its stage that made sense.
func (h *Health) Matched(stage Stage) {
	if h.mismatches[stage].Load() != nil {
		h.mismatches[stage].Store(nil)
	}
}

// Mismatch returns the mismatch of the earliest stage that has one, or "".
func (h *Health) Mismatch() string {
	for stage := range h.mismatches {
		if words := h.mismatches[stage].Load(); words != nil {
			return *words
		}
	}
	return ""
}
