package smpp

import (
	"slices"
	"time"

	"github.com/starhash/starhash/internal/gateway/wire"
	"github.com/starhash/starhash/internal/ussd"
)

const (
	firstPause   = 100 * time.Millisecond
	longestPause = 800 * time.Millisecond
	maxSpare     = 4096
)

// submit is a reply from when it is queued until the gateway has taken it.
type submit struct {
	dialogue ussd.Dialogue
	text     string
	kind     ussd.ReplyKind
	language byte
	again    bool
	watch    ussd.Watcher
	// tracked says that the dialogue was in Link.dialled under handle.
	tracked bool
	handle  uint64
	push    *push
	opens   bool

	order        uint64
	queued, sent time.Duration
	retried      bool
}

// outbox holds the replies that cannot leave yet, in the order that they were given.
type outbox struct {
	pace    wire.Pace
	order   uint64
	waiting []*submit
	spare   []*submit
	// turn is the slot that took the last reply with no connection of its own.
	turn int

	// After a throttle nothing leaves until resume, and then trickle replies a
	// tick, a number that grows until none waits.
	resume, pause time.Duration
	trickle       int
}

func (o *outbox) newSubmit(d ussd.Dialogue, r ussd.Reply) *submit {
	var s *submit
	if last := len(o.spare) - 1; last >= 0 {
		s, o.spare = o.spare[last], o.spare[:last]
	} else {
		s = new(submit)
	}
	o.order++
	s.dialogue, s.kind, s.order = d, r.Kind, o.order
	s.again, s.watch = r.Again, r.Watch
	if r.Kind != ussd.Release {
		s.text, s.language = r.Text, ussd.LanguageIndicator(r.Language)
	}
	return s
}

func (o *outbox) recycle(s *submit) {
	if *s = (submit{}); len(o.spare) < maxSpare {
		o.spare = append(o.spare, s)
	}
}

// post sends a reply now, or queues it behind those that wait.
func (l *Link) post(s *submit) error {
	o := &l.outbox
	s.queued = l.now
	switch {
	case len(o.waiting) == 0 && o.trickle == 0 && l.transmit(s):
		return nil
	case !slices.ContainsFunc(l.peers, func(p *peer) bool { return p != nil }):
		return ussd.ErrLinkDown
	case len(o.waiting) >= wire.MaxWaiting:
		return ussd.ErrLinkFull
	}
	o.waiting = append(o.waiting, s)
	return nil
}

func (l *Link) canTransmit() bool {
	return slices.ContainsFunc(l.peers, func(p *peer) bool { return p != nil && l.binds[p.slot] != BindReceiver })
}

func (l *Link) hasRoom(p *peer) bool {
	return p != nil && l.binds[p.slot] != BindReceiver && !p.conn.Congested() &&
		(l.window == 0 || len(p.inWindow) < l.window) && len(p.pending.M) < wire.MaxSessions
}

// choose prefers the connection that the subscriber last spoke on, which shares
// the load as the gateway does, and otherwise takes each in turn.
func (l *Link) choose(s *submit) *peer {
	if slot := int(s.dialogue.Echo>>echoSlotShift) - 1; slot >= 0 && slot < len(l.peers) && l.hasRoom(l.peers[slot]) {
		return l.peers[slot]
	}
	for range l.peers {
		l.outbox.turn = (l.outbox.turn + 1) % len(l.peers)
		if p := l.peers[l.outbox.turn]; l.hasRoom(p) {
			return p
		}
	}
	return nil
}

func (l *Link) transmit(s *submit) bool {
	p := l.choose(s)
	if p == nil || !l.outbox.pace.Allow() {
		return false
	}
	var pdu PDU
	l.compose(s, &pdu)
	pdu.Sequence = p.nextSequence()
	l.frame = pdu.Append(l.frame[:0])
	if p.conn.Write(l.frame) != nil {
		return false
	}
	l.trace(wire.Out, &pdu, &s.dialogue)
	s.sent, p.pending.M[pdu.Sequence] = l.now, s
	if l.window > 0 {
		p.inWindow = append(p.inWindow, s)
	}
	if s.push != nil {
		s.push.sent = true
	} else if s.kind == ussd.End || s.kind == ussd.Release {
		delete(l.dialled.M, s.handle)
		s.tracked = false
	}
	return true
}

// stale reports that a reply's dialogue ended, or gave way to another, while it waited.
func (l *Link) stale(s *submit) bool {
	if s.push != nil {
		return s.push.over && s.kind != ussd.Release
	}
	session, open := l.dialled.M[s.handle]
	return open && session.born > s.order || !open && s.tracked
}

// drain sends at most limit waiting replies, oldest first.
func (l *Link) drain(limit int) {
	o := &l.outbox
	for len(o.waiting) > 0 {
		s := o.waiting[0]
		switch {
		case l.stale(s):
			l.tell(s, ussd.Refused, wire.Outlived)
		case l.now-s.queued > l.profile.ReplyTimeout:
			l.fail(s, wire.Overdue)
		case limit > 0 && l.transmit(s):
			limit--
		default:
			return
		}
		o.waiting[0], o.waiting = nil, o.waiting[1:]
	}
	o.waiting = nil
}

func (l *Link) tickOutbox() {
	for _, p := range l.peers {
		if p != nil {
			p.expire()
		}
	}
	switch o := &l.outbox; {
	case o.trickle == 0:
		l.drain(wire.MaxWaiting)
	case l.now < o.resume:
		l.drain(0)
	default:
		l.drain(o.trickle)
		o.trickle = min(o.trickle+o.trickle/4+1, wire.MaxWaiting)
		if len(o.waiting) == 0 && l.now > o.resume+longestPause {
			o.trickle, o.pause = 0, 0
		}
	}
}

// fail reports that a reply will not reach the handset, which ends its dialogue.
func (l *Link) fail(s *submit, cause ussd.Cause) {
	l.tell(s, ussd.Refused, cause)
	switch {
	case l.stale(s) || s.again:
	case s.push != nil:
		l.endPush(s.push, cause)
	default:
		delete(l.dialled.M, s.handle)
		if s.kind != ussd.Release {
			l.released(s.dialogue, cause)
		}
	}
}
