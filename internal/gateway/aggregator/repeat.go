package aggregator

import (
	"strconv"
	"strings"
	"time"
)

// redialAfter is how long after its screen a dial without a session id counts as a repeat, as on SMPP.
const redialAfter = 5 * time.Second

// shortestSecret is longer than the key of an option, which may well be pressed twice.
const shortestSecret = 3

// fingerprint is enough of a request to know it again, and to find where joined input goes on.
type fingerprint struct {
	input  uint64
	length int
	// sequence is a hash, or 0 if the request has none. position is the sequence as a number, or 0.
	sequence uint64
	position int
}

func fingerprintOf(p *Press) fingerprint {
	f := fingerprint{input: hash(p.Input), length: len(p.Input)}
	if p.Sequence != "" {
		f.sequence = hash(p.Sequence)
		f.position, _ = strconv.Atoi(p.Sequence)
	}
	return f
}

// isLatest reports whether a request is the last that ran, or a repeat of that one.
func (s *session) isLatest(p *Press) bool {
	return fingerprintOf(p) == s.last && (p.Kind != kindDial || !s.answered)
}

// verdict is what a request is to the session that it names.
type verdict uint8

const (
	// repeated is a request that has run, or is running. It gets the session's latest screen.
	repeated verdict = iota
	nextAnswer
	newDial
	// astray does not follow from what we have seen.
	astray
)

// judge decides whether a request is new. For a next answer, it also returns what was typed.
func (s *session) judge(p *Press, f *format) (v verdict, typed string) {
	if p.Kind == kindDial {
		return s.judgeDial(p), ""
	}
	now, last := fingerprintOf(p), s.last
	sequenced := now.sequence != 0 && last.sequence != 0
	sameInput := now.input == last.input && now.length == last.length
	switch {
	case sequenced && (now.sequence == last.sequence || now.position < last.position), s.running():
		return repeated, ""
	case f.joined:
		return s.judgeJoined(p.Input, sameInput && !sequenced)
	case sequenced || !sameInput:
		return nextAnswer, p.Input
	case s.answered && (s.ended || s.missed), !s.answered && p.Kind == kindUnmarked:
		// The subscriber has seen no question since, or would have had to type the dial string.
		return repeated, ""
	case s.answered && time.Since(s.shownAt) < f.repeatWindow, s.repeatsSecret():
		return repeated, ""
	}
	// Nothing tells this from a subscriber who gives the same answer twice.
	return nextAnswer, p.Input
}

// repeatsSecret is for the same input again. A PIN must not become the answer to a question whose answer is kept.
func (s *session) repeatsSecret() bool {
	return s.gaveSecret && !s.asksSecret && s.last.length >= shortestSecret && time.Since(s.shownAt) < redialAfter
}

func (s *session) judgeDial(p *Press) verdict {
	switch {
	case s.hasID && s.ended && s.answered:
		return astray
	case s.hasID:
		return repeated
	case !s.answered && s.dial == hash(p.Dial) && (s.running() || !s.ended && time.Since(s.shownAt) < redialAfter):
		return repeated
	}
	// The engine keeps a dial that ended at once from charging twice.
	return newDial
}

// judgeJoined removes what was sent before, and the star after it. It does not split, since an answer may hold stars.
func (s *session) judgeJoined(input string, same bool) (v verdict, typed string) {
	before := s.last.length
	switch {
	case same || len(input) < before:
		return repeated, ""
	case before == 0:
		return nextAnswer, input
	}
	typed, follows := strings.CutPrefix(input[before:], "*")
	if !follows || hash(input[:before]) != s.last.input {
		return astray, ""
	}
	return nextAnswer, typed
}
