package smpp

import (
	"slices"
	"time"

	"github.com/starhash/starhash/internal/gateway/wire"
	"github.com/starhash/starhash/internal/ussd"
)

// pushBit keeps the keys of pushes apart from the gateway's 32-bit ids.
const pushBit = 1 << 62

// push is a dialogue that we began. The engine knows it by a key of ours, since
// the gateway's id comes later.
type push struct {
	dialogue ussd.Dialogue
	// id is the session's id on the link. Until known, it is only our proposal.
	id    uint64
	known bool
	// awaits is the reply that the handset has yet to answer, or 0.
	awaits  ussd.ReplyKind
	touched time.Duration

	opened, sent, answered, over bool
	// awaitingID is set until the gateway gives the push an id.
	awaitingID bool
	// abandoned marks a push that the engine released before it had an id. We send the release once it has.
	abandoned bool
}

type pushes struct {
	open wire.Table[uint64, *push]
	// byGatewayKey finds a push by the gateway's id, or by number in dialects that repeat it.
	byGatewayKey map[ussd.Key]*push
	// awaitingID counts the pushes that wait for an id. While there are any, a
	// message for an unknown session is parked: it may have overtaken that id.
	awaitingID int
	parked     []delivery
}

// Room implements ussd.Link.
func (l *Link) Room(string) (ussd.Limits, error) { return l.rules.Limits, nil }

// Open implements ussd.Link.
func (l *Link) Open(msisdn, code string) (ussd.Dialogue, ussd.Limits, error) {
	if len(msisdn) > maxAddress || !ussd.IsDigits(msisdn) {
		return ussd.Dialogue{}, ussd.Limits{}, ussd.ErrNumber
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	switch {
	case !l.canTransmit():
		return ussd.Dialogue{}, ussd.Limits{}, ussd.ErrLinkDown
	case len(l.pushes.open.M) >= wire.MaxSessions:
		return ussd.Dialogue{}, ussd.Limits{}, ussd.ErrLinkFull
	}
	p := &push{touched: l.now, dialogue: ussd.Dialogue{
		Key: ussd.Key{ID: pushBit | wire.NextID()}, MSISDN: msisdn, Dial: code, Address: ShortCode(code), Pushed: true,
		Wire: [2]uint32{uint32(l.pushTON)<<24 | uint32(l.pushNPI)<<16},
	}}
	var proposal PDU
	l.rules.SetID(&proposal, p.dialogue.Key.ID)
	key, _ := l.rules.Key(&proposal, msisdn)
	p.id = key.ID
	l.pushes.open.M[p.dialogue.Key.ID] = p
	return p.dialogue, l.rules.Limits, nil
}

func (l *Link) sendPushed(d ussd.Dialogue, r ussd.Reply) error {
	p := l.pushes.open.M[d.Key.ID]
	switch {
	case p == nil || p.abandoned:
		return ussd.ErrClosed
	case r.Kind == ussd.Release:
		return l.releasePush(p)
	case p.awaits != 0:
		return ussd.ErrOutOfTurn
	}
	p.dialogue.Serial = d.Serial
	p.touched = l.now
	s := l.outbox.newSubmit(p.dialogue, r)
	s.push = p
	s.opens = !p.opened
	if err := l.sendOrQueue(s); err != nil {
		if s.opens {
			l.forgetPush(p)
		}
		return err
	}
	p.awaits = r.Kind
	if s.opens {
		p.opened = true
		p.awaitingID = l.rules.GatewayNumbers()
		if p.awaitingID {
			l.pushes.awaitingID++
		}
		if l.rules.Session != ByID {
			l.pushes.byGatewayKey[l.gatewayKeyOf(p)] = p
		}
	}
	return nil
}

func (l *Link) releasePush(p *push) error {
	if p.sent && p.awaitingID {
		p.abandoned = true
		return nil
	}
	l.forgetPush(p)
	if !p.sent {
		return nil
	}
	s := l.outbox.newSubmit(p.dialogue, ussd.Reply{Kind: ussd.Release})
	s.push = p
	return l.sendOrQueue(s)
}

func (l *Link) forgetPush(p *push) {
	p.over = true
	l.stopWaitingForID(p)
	delete(l.pushes.open.M, p.dialogue.Key.ID)
	if gatewayKey := l.gatewayKeyOf(p); l.pushes.byGatewayKey[gatewayKey] == p {
		delete(l.pushes.byGatewayKey, gatewayKey)
	}
}

func (l *Link) endPush(p *push, cause ussd.Cause) {
	if !p.over && !p.abandoned {
		l.released(p.dialogue, cause)
	}
	l.forgetPush(p)
}

// endsAtResponse reports whether submit_sm_resp ends a push, with no deliver_sm to follow.
func (l *Link) endsAtResponse(s *submit) bool { return s.kind == ussd.End && l.rules.LastMessage }

// pushTaken handles a successful submit_sm_resp in a push.
func (l *Link) pushTaken(s *submit, pdu *PDU) {
	p := s.push
	if p.over {
		return
	}
	if s.opens && !p.answered && !p.abandoned {
		l.events = append(l.events, ussd.Event{Kind: ussd.Accepted, Dialogue: p.dialogue})
	}
	if p.awaitingID && pdu.Has&HasSessionID != 0 {
		l.learnID(p, uint64(pdu.SessionID))
	}
	switch {
	case p.over:
	case l.endsAtResponse(s):
		l.deliverPushed(p, &delivery{event: ussd.Event{Kind: ussd.Acknowledged}})
	case p.awaitingID && l.rules.Session == ByID:
		l.endPush(p, ussd.Cause{Words: "the gateway gave the push no ussd_session_id; check the dialect"})
	case p.abandoned && !p.awaitingID:
		// This fails only if the link is down, and then the gateway's timer ends the push.
		_ = l.releasePush(p)
	}
}

func (l *Link) deliverPushed(p *push, in *delivery) {
	event := in.event
	awaited := p.awaits
	if event.Dialogue.Echo != 0 {
		l.stopWaitingForID(p)
		p.id = event.Dialogue.Key.ID
		p.known = true
		p.dialogue.Echo = event.Dialogue.Echo
	}
	p.answered = true
	p.touched = l.now
	asked := awaited == ussd.Ask || awaited == ussd.AskLast
	switch {
	case event.Kind == ussd.Released:
		l.endPush(p, event.Cause)
		return
	case awaited == 0 || asked && event.Kind != ussd.Input:
		return
	case !asked:
		event.Kind = ussd.Acknowledged
		event.Text = ""
	}
	p.awaits = 0
	event.Dialogue = p.dialogue
	if !p.abandoned {
		l.events = append(l.events, event)
	}
	last := awaited == ussd.AskLast || awaited == ussd.End
	switch {
	case last && (l.rules.LastMessage || in.final):
		l.forgetPush(p)
	case in.final:
		l.endPush(p, wire.HungUp)
	case last || p.abandoned:
		// This fails only if the link is down, and then the gateway's timer ends the push.
		_ = l.releasePush(p)
	}
}

func (l *Link) tickPushes(stale time.Duration) {
	l.pushes.open.Sweep(func(_ uint64, p *push) bool {
		if p.touched < stale {
			l.endPush(p, wire.Forgotten)
		}
		return p.over
	})
	l.pushes.parked = slices.DeleteFunc(l.pushes.parked, func(in delivery) bool {
		if l.pushes.awaitingID > 0 && l.now-in.parked < l.parkingFor {
			return false
		}
		// If a dial has taken the key since, the message was not for that dialogue.
		if _, taken := l.dialled.M[l.tableKey(in.event.Dialogue.Key)]; !taken {
			l.events = append(l.events, in.event)
		}
		return true
	})
}
