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
	// tracked says that the dialogue was in Link.dialled under tableKey.
	tracked  bool
	tableKey uint64
	push     *push
	opens    bool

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
	// lastSlot is the slot last chosen in rotation.
	lastSlot int

	// After the gateway throttles us, nothing is sent until resume. Then each tick sends
	// perTick replies, a number that grows until the queue is empty. It is 0 when not throttled.
	resume, pause time.Duration
	perTick       int
}

func (o *outbox) newSubmit(d ussd.Dialogue, r ussd.Reply) *submit {
	var s *submit
	if last := len(o.spare) - 1; last >= 0 {
		s, o.spare = o.spare[last], o.spare[:last]
	} else {
		s = new(submit)
	}
	o.order++
	s.dialogue = d
	s.kind = r.Kind
	s.order = o.order
	s.again = r.Again
	s.watch = r.Watch
	if r.Kind != ussd.Release {
		s.text = r.Text
		s.language = ussd.LanguageIndicator(r.Language)
	}
	return s
}

func (o *outbox) recycle(s *submit) {
	*s = submit{}
	if len(o.spare) < maxSpare {
		o.spare = append(o.spare, s)
	}
}

// sendOrQueue sends a reply now, or queues it behind those that wait.
func (l *Link) sendOrQueue(s *submit) error {
	o := &l.outbox
	s.queued = l.now
	switch {
	case len(o.waiting) == 0 && o.perTick == 0 && l.transmit(s):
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

// choose prefers the connection that carried the subscriber's last message, which shares
// the load as the gateway does, and otherwise takes each in turn.
func (l *Link) choose(s *submit) *peer {
	if slot := int(s.dialogue.Echo>>echoSlotShift) - 1; slot >= 0 && slot < len(l.peers) && l.hasRoom(l.peers[slot]) {
		return l.peers[slot]
	}
	for range l.peers {
		l.outbox.lastSlot = (l.outbox.lastSlot + 1) % len(l.peers)
		if p := l.peers[l.outbox.lastSlot]; l.hasRoom(p) {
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
	s.sent = l.now
	p.pending.M[pdu.Sequence] = s
	if l.window > 0 {
		p.inWindow = append(p.inWindow, s)
	}
	if s.push != nil {
		s.push.sent = true
	} else if s.kind == ussd.End || s.kind == ussd.Release {
		delete(l.dialled.M, s.tableKey)
		s.tracked = false
	}
	return true
}

// stale reports that a reply's dialogue ended, or gave way to another, while it waited.
func (l *Link) stale(s *submit) bool {
	if s.push != nil {
		return s.push.over && s.kind != ussd.Release
	}
	session, open := l.dialled.M[s.tableKey]
	return open && session.order > s.order || !open && s.tracked
}

// drain sends at most limit waiting replies, oldest first.
func (l *Link) drain(limit int) {
	o := &l.outbox
	for len(o.waiting) > 0 {
		s := o.waiting[0]
		switch {
		case l.stale(s):
			l.reportFate(s, ussd.Refused, wire.Outlived)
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
	o := &l.outbox
	switch {
	case o.perTick == 0:
		l.drain(wire.MaxWaiting)
	case l.now < o.resume:
		l.drain(0)
	default:
		l.drain(o.perTick)
		o.perTick = min(o.perTick+o.perTick/4+1, wire.MaxWaiting)
		if len(o.waiting) == 0 && l.now > o.resume+longestPause {
			o.perTick = 0
			o.pause = 0
		}
	}
}

// fail reports that a reply will not reach the handset, which ends its dialogue.
func (l *Link) fail(s *submit, cause ussd.Cause) {
	l.reportFate(s, ussd.Refused, cause)
	switch {
	case l.stale(s) || s.again:
	case s.push != nil:
		l.endPush(s.push, cause)
	default:
		delete(l.dialled.M, s.tableKey)
		if s.kind != ussd.Release {
			l.released(s.dialogue, cause)
		}
	}
}
