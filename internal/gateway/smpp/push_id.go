package smpp

import (
	"slices"

	"github.com/starhash/starhash/internal/gateway/wire"
	"github.com/starhash/starhash/internal/ussd"
)

// This file tells which push a message belongs to, though the gateway names a push only after it has left.

const maxParked = 10_000

func (l *Link) nameOf(p *push) ussd.Key { return l.name(ussd.Key{ID: p.id, MSISDN: p.dialogue.MSISDN}) }

func (l *Link) name(key ussd.Key) ussd.Key {
	if l.rules.Session == ByID {
		return ussd.Key{ID: key.ID}
	}
	return ussd.Key{MSISDN: key.MSISDN}
}

// pushFor finds the push that a message continues, if any.
func (l *Link) pushFor(in *delivery, isDialled bool) *push {
	if len(l.pushes.named) == 0 || in.event.Kind == ussd.Begin {
		return nil
	}
	key := in.event.Dialogue.Key
	p := l.pushes.named[l.name(key)]
	switch {
	case p == nil || !p.sent:
		return nil
	case p.id == key.ID && !p.nameless:
		return p
	case p.known || isDialled || in.event.Kind == ussd.Released:
		return nil
	}
	// The subscriber has answered under an id that the gateway chose.
	return p
}

// displacePush ends the push whose id or subscriber a new dial has taken.
func (l *Link) displacePush(key ussd.Key) {
	if p := l.pushes.named[l.name(key)]; p != nil {
		l.endPush(p, ussd.Cause{Reason: ussd.Busy, Words: wire.Redialled.Words})
	}
}

// learnID names a push, and gives it the messages that overtook its id.
func (l *Link) learnID(p *push, id uint64) {
	l.stopWaitingForID(p)
	p.id, p.known = id, true
	key := ussd.Key{ID: id}
	if l.rules.Session != ByID {
		key.MSISDN = p.dialogue.MSISDN
	} else if older := l.pushes.named[key]; older != nil {
		l.endPush(older, wire.Redialled)
	}
	l.pushes.named[l.name(key)] = p
	if _, stale := l.dialled.M[l.handle(key)]; stale {
		// Left open, its idle timer would release the push.
		delete(l.dialled.M, l.handle(key))
		l.released(ussd.Dialogue{Key: key}, wire.Redialled)
	}
	l.pushes.parked = slices.DeleteFunc(l.pushes.parked, func(in delivery) bool {
		if in.event.Dialogue.Key == key && !p.over {
			l.deliverPushed(p, &in)
		}
		return in.event.Dialogue.Key == key
	})
}

func (l *Link) stopWaitingForID(p *push) {
	if p.nameless {
		p.nameless = false
		l.pushes.nameless--
	}
}

func (l *Link) park(in *delivery) bool {
	if l.pushes.nameless == 0 || len(l.pushes.parked) >= maxParked {
		return false
	}
	in.parked = l.now
	l.pushes.parked = append(l.pushes.parked, *in)
	return true
}
