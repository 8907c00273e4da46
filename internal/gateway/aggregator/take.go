package aggregator

import (
	"hash/crc32"
	"strings"
	"time"

	"github.com/starhash/starhash/internal/gateway/wire"
	"github.com/starhash/starhash/internal/ussd"
)

// maxWaiting bounds a request and its repeats that wait for one screen.
const maxWaiting = 16

var (
	endings = map[Kind]ussd.Cause{
		kindHangUp:  wire.HungUp,
		kindTimeOut: {Reason: ussd.TimedOut, Words: "the aggregator reported a time-out"},
		kindFailure: {Words: "the aggregator reported that the session failed"},
	}
	outOfStep = ussd.Cause{Words: "the aggregator's input did not follow from its last request"}
)

// Knows reports whether this node has a request's session, or had it lately.
func (l *Link) Knows(p *Press) bool {
	l.sessions.mu.Lock()
	defer l.sessions.mu.Unlock()
	s := l.sessions.find(p)
	if s == nil {
		return l.sessions.wasSeen(p)
	}
	// A number's next dial has nothing to do with its last session.
	return s.hasID || p.Kind != kindDial || s.judgeDial(p) == repeated
}

// Take runs a request on this node, and returns before the request's deadline.
func (l *Link) Take(p *Press) Answer {
	if p.Kind == kindWritten || p.Kind == kindMissed {
		l.takeReceipt(p)
		return Answer{}
	}
	var answer Answer
	var note string
	l.traceRequest(p)
	if p.Kind.wantsScreen() {
		answer, note = l.takeKeyPress(p)
	} else {
		answer.Open = l.takeEvent(p)
	}
	l.traceReply(p, answer, note)
	return answer
}

// takeEvent reports whether the session is open afterwards.
func (l *Link) takeEvent(p *Press) (open bool) {
	l.sessions.mu.Lock()
	s := l.sessions.find(p)
	open = s != nil && !s.ended
	l.sessions.mu.Unlock()
	if open && p.Kind != kindStatus {
		cause := endings[p.Kind]
		// Where a time-out looks like a hang-up, the subscriber may have left long ago, and must not be billed for the time.
		cause.ByHandset = cause.ByHandset && l.format.values["timeout_when"] != none
		l.end(s, l.lost, cause)
		return false
	}
	return open
}

// end closes a session from this side, and tells the engine.
func (l *Link) end(s *session, last Answer, cause ussd.Cause) {
	l.sessions.mu.Lock()
	open := !s.ended
	if open {
		l.sessions.show(s, last)
	}
	l.sessions.mu.Unlock()
	if open {
		l.release(s, cause)
	}
}

func (l *Link) release(s *session, cause ussd.Cause) {
	l.options.Handler.Handle(l, ussd.Event{Kind: ussd.Released, Dialogue: s.dialogue(), Cause: cause})
}

// takeKeyPress returns a note for the trace unless the request ran.
func (l *Link) takeKeyPress(p *Press) (answer Answer, note string) {
	t := l.sessions
	t.mu.Lock()
	s := t.find(p)
	v, typed := astray, ""
	if s != nil {
		v, typed = s.judge(p, l.format)
	} else if l.couldBeDial(p) && !t.wasSeen(p) {
		v = newDial
	}
	switch {
	case v == newDial:
		s, replaced := l.add(p)
		t.mu.Unlock()
		l.options.Handler.Handle(l, l.dialEvent(s, p))
		if replaced != nil {
			l.release(replaced, wire.Redialled)
		}
		return l.await(s, p), ""
	case v == repeated:
		s.missed = s.missed && !s.isLatest(p)
		t.mu.Unlock()
		return l.await(s, p), "a repeat, which ran nothing"
	case v == nextAnswer && !s.ended:
		s.last, s.answered = fingerprintOf(p), true
		s.gaveSecret = s.asksSecret
		s.turn++
		s.shownAt = time.Time{}
		s.missed = false
		s.watch = nil
		t.mu.Unlock()
		// A copy, so that the session keeps nothing else of the request.
		l.options.Handler.Handle(l, ussd.Event{Kind: ussd.Input, Dialogue: s.dialogue(), Text: strings.Clone(typed)})
		return l.await(s, p), ""
	case v == nextAnswer && !s.answered && !l.dialMayEnd:
		defer t.mu.Unlock()
		return Answer{Screen: s.reply.Screen}, "the last screen, which the dial got as a question"
	}
	t.mu.Unlock()
	if s != nil {
		l.end(s, l.lost, outOfStep)
	}
	return l.lost, "its session is over, or unknown"
}

// couldBeDial is for a request whose session is unknown. Joined input with a star has earlier answers in it.
func (l *Link) couldBeDial(p *Press) bool {
	midSession := l.format.joined && strings.Contains(p.Input, "*")
	return p.Kind == kindDial || p.Kind == kindUnmarked && p.Dial != "" && !midSession
}

// add opens a session, and returns the one that had its name, or nil. It needs the lock.
func (l *Link) add(p *Press) (s, replaced *session) {
	s = &session{
		name: nameOf(p), hasID: p.Session != "", serial: serials.Add(1), msisdn: strings.Clone(p.MSISDN),
		dial: hash(p.Dial), last: fingerprintOf(p),
	}
	if replaced = l.sessions.open.M[s.name]; replaced != nil {
		l.sessions.show(replaced, l.lost)
	}
	l.sessions.open.M[s.name] = s
	return s, replaced
}

func (l *Link) dialEvent(s *session, p *Press) ussd.Event {
	d := s.dialogue()
	d.Dial = p.Dial
	if s.hasID {
		d.GatewayID = crc32.ChecksumIEEE([]byte(p.Session))
	}
	return ussd.Event{
		Kind: ussd.Begin, Dialogue: d, Limits: l.limits, Guessed: p.Kind == kindUnmarked,
		Subscriber: ussd.Subscriber{MSISDN: wire.International(s.msisdn, l.country), IMSI: strings.Clone(p.IMSI)},
	}
}

// await returns the session's screen, as soon as it has one. If there is none in time, it ends the session.
func (l *Link) await(s *session, p *Press) Answer {
	t := l.sessions
	t.mu.Lock()
	if s.running() && s.waiting < maxWaiting {
		l.wait(s, p)
	}
	defer t.mu.Unlock()
	if s.running() {
		return l.late
	}
	answer := s.reply
	answer.Turn = s.turn
	if !s.isLatest(p) {
		// The aggregator discards the reply to an earlier request, so writing it delivers nothing.
		answer.Turn, answer.Watched = noTurn, false
	}
	answer.Open = answer.Open || !l.dialMayEnd && p.Kind == kindDial
	return answer
}

// wait needs the lock, and lets go of it meanwhile.
func (l *Link) wait(s *session, p *Press) {
	t := l.sessions
	if s.ready == nil {
		s.ready = make(chan struct{})
	}
	ready := s.ready
	s.waiting++
	t.mu.Unlock()
	// The engine gives up on a call a fifth of the time before the deadline, and shows the menu's own apology.
	timer := time.NewTimer(time.Until(p.Deadline) - min(l.profile.ReplyTimeout/10, time.Second))
	defer timer.Stop()
	select {
	case <-ready:
	case <-timer.C:
	}
	t.mu.Lock()
	s.waiting--
	if s.ready == ready {
		t.show(s, l.late)
		t.mu.Unlock()
		l.release(s, wire.Overdue)
		t.mu.Lock()
	}
}
