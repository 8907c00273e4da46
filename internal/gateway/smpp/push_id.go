package smpp

import (
	"slices"

	"github.com/starhash/starhash/internal/gateway/wire"
	"github.com/starhash/starhash/internal/ussd"
)

// This file matches incoming messages to pushes. The gateway gives a push its id only in the
// submit_sm_resp, and the subscriber's answer can arrive before that.

const maxParked = 10_000

func (l *Link) gatewayKeyOf(p *push) ussd.Key {
	return l.gatewayKey(ussd.Key{ID: p.id, MSISDN: p.dialogue.MSISDN})
}

func (l *Link) gatewayKey(key ussd.Key) ussd.Key {
	if l.rules.Session == ByID {
		return ussd.Key{ID: key.ID}
	}
	return ussd.Key{MSISDN: key.MSISDN}
}

// pushFor finds the push that a message continues, if any.
func (l *Link) pushFor(in *delivery, isDialled bool) *push {
	if len(l.pushes.byGatewayKey) == 0 || in.event.Kind == ussd.Begin {
		return nil
	}
	key := in.event.Dialogue.Key
	p := l.pushes.byGatewayKey[l.gatewayKey(key)]
	switch {
	case p == nil || !p.sent:
		return nil
	case p.id == key.ID && !p.awaitingID:
		return p
	case p.known || isDialled || in.event.Kind == ussd.Released:
		return nil
	}
	// The subscriber has answered under an id that the gateway chose.
	return p
}

// displacePush ends the push whose id or subscriber a new dial has taken.
func (l *Link) displacePush(key ussd.Key) {
	if p := l.pushes.byGatewayKey[l.gatewayKey(key)]; p != nil {
		l.endPush(p, ussd.Cause{Reason: ussd.Busy, Words: wire.Redialled.Words})
	}
}

// learnID records the gateway's id for a push, and delivers the messages that arrived before it.
func (l *Link) learnID(p *push, id uint64) {
	l.stopWaitingForID(p)
	p.id = id
	p.known = true
	key := ussd.Key{ID: id}
	if l.rules.Session != ByID {
		key.MSISDN = p.dialogue.MSISDN
	} else if older := l.pushes.byGatewayKey[key]; older != nil {
		l.endPush(older, wire.Redialled)
	}
	l.pushes.byGatewayKey[l.gatewayKey(key)] = p
	if _, stale := l.dialled.M[l.tableKey(key)]; stale {
		// An old dialled session has this id. If it stayed open, its time-out would release the push.
		delete(l.dialled.M, l.tableKey(key))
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
	if p.awaitingID {
		p.awaitingID = false
		l.pushes.awaitingID--
	}
}

func (l *Link) park(in *delivery) bool {
	if l.pushes.awaitingID == 0 || len(l.pushes.parked) >= maxParked {
		return false
	}
	in.parked = l.now
	l.pushes.parked = append(l.pushes.parked, *in)
	return true
}
