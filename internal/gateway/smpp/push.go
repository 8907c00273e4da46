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
	// nameless counts it in pushes.nameless.
	nameless bool
	// abandoned marks one to release as soon as it has an id.
	abandoned bool
}

type pushes struct {
	open wire.Table[uint64, *push]
	// named finds a push by the gateway's id, or by number in dialects that repeat it.
	named map[ussd.Key]*push
	// nameless counts the pushes that wait for an id. While there are any, a
	// message for an unknown session is parked: it may have overtaken that id.
	nameless int
	parked   []delivery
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
	p.dialogue.Serial, p.touched = d.Serial, l.now
	s := l.outbox.newSubmit(p.dialogue, r)
	s.push, s.opens = p, !p.opened
	if err := l.post(s); err != nil {
		if s.opens {
			l.forgetPush(p)
		}
		return err
	}
	if p.awaits = r.Kind; s.opens {
		p.opened = true
		if p.nameless = l.rules.GatewayNumbers(); p.nameless {
			l.pushes.nameless++
		}
		if l.rules.Session != ByID {
			l.pushes.named[l.nameOf(p)] = p
		}
	}
	return nil
}

func (l *Link) releasePush(p *push) error {
	if p.sent && p.nameless {
		p.abandoned = true
		return nil
	}
	l.forgetPush(p)
	if !p.sent {
		return nil
	}
	s := l.outbox.newSubmit(p.dialogue, ussd.Reply{Kind: ussd.Release})
	s.push = p
	return l.post(s)
}

func (l *Link) forgetPush(p *push) {
	p.over = true
	l.stopWaitingForID(p)
	delete(l.pushes.open.M, p.dialogue.Key.ID)
	if name := l.nameOf(p); l.pushes.named[name] == p {
		delete(l.pushes.named, name)
	}
}

func (l *Link) endPush(p *push, cause ussd.Cause) {
	if !p.over && !p.abandoned {
		l.released(p.dialogue, cause)
	}
	l.forgetPush(p)
}

// endsAtResponse reports whether submit_sm_resp is the last that we hear of a push.
func (l *Link) endsAtResponse(s *submit) bool { return s.kind == ussd.End && l.rules.LastMessage }

// pushTaken takes the good response to a reply in a push.
func (l *Link) pushTaken(s *submit, pdu *PDU) {
	p := s.push
	if p.over {
		return
	}
	if s.opens && !p.answered && !p.abandoned {
		l.events = append(l.events, ussd.Event{Kind: ussd.Accepted, Dialogue: p.dialogue})
	}
	if p.nameless && pdu.Has&HasSessionID != 0 {
		l.learnID(p, uint64(pdu.SessionID))
	}
	switch {
	case p.over:
	case l.endsAtResponse(s):
		l.deliverPushed(p, &delivery{event: ussd.Event{Kind: ussd.Acknowledged}})
	case p.nameless && l.rules.Session == ByID:
		l.endPush(p, ussd.Cause{Words: "the gateway gave the push no ussd_session_id; check the dialect"})
	case p.abandoned && !p.nameless:
		// The error is a link that is down, and then the gateway's own timer ends it.
		_ = l.releasePush(p)
	}
}

func (l *Link) deliverPushed(p *push, in *delivery) {
	event, awaited := in.event, p.awaits
	if event.Dialogue.Echo != 0 {
		l.stopWaitingForID(p)
		p.id, p.known, p.dialogue.Echo = event.Dialogue.Key.ID, true, event.Dialogue.Echo
	}
	p.answered, p.touched = true, l.now
	asked := awaited == ussd.Ask || awaited == ussd.AskLast
	switch {
	case event.Kind == ussd.Released:
		l.endPush(p, event.Cause)
		return
	case awaited == 0 || asked && event.Kind != ussd.Input:
		return
	case !asked:
		event.Kind, event.Text = ussd.Acknowledged, ""
	}
	if p.awaits, event.Dialogue = 0, p.dialogue; !p.abandoned {
		l.events = append(l.events, event)
	}
	last := awaited == ussd.AskLast || awaited == ussd.End
	switch {
	case last && (l.rules.LastMessage || in.final):
		l.forgetPush(p)
	case in.final:
		l.endPush(p, wire.HungUp)
	case last || p.abandoned:
		// The error is a link that is down, and then the gateway's own timer ends it.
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
		if l.pushes.nameless > 0 && l.now-in.parked < l.parkingFor {
			return false
		}
		// If a dial has taken the key since, the message was not for that dialogue.
		if _, taken := l.dialled.M[l.handle(in.event.Dialogue.Key)]; !taken {
			l.events = append(l.events, in.event)
		}
		return true
	})
}
