package ussdc

import (
	"hash/maphash"
	"strings"

	"github.com/starhash/starhash/internal/gateway/bind"
	"github.com/starhash/starhash/internal/gateway/wire"
	"github.com/starhash/starhash/internal/ussd"
)

// wirePlus, in Dialogue.Wire[0], says that the gateway put + before the number.
const wirePlus = 1

// begin opens the session of a Begin or a SwitchBegin.
func (p *peer) begin(m *Message, fault error, frame []byte) {
	l := p.link
	refuse := func(status uint32) {
		// Read in the wrong width, any field could hold what the subscriber typed.
		l.trace(wire.In, &Message{Command: m.Command, Sender: m.Sender, Receiver: m.Receiver}, NoSession)
		p.abort(NoSession, m.Sender, status)
	}
	dial := l.rules.dialString(m)
	if fault != nil || !opensWithDial(m) {
		other := Format{Wide: !l.rules.Wide, Little: l.rules.Little}
		misread := Message{}
		if other.Decode(frame, &misread) == nil && opensWithDial(&misread) {
			p.health.Mismatched(bind.Dials, widthAdvice[other.Wide])
			refuse(StatusSystemFailure)
			return
		}
	}
	number, plus := strings.CutPrefix(m.MSISDN, "+")
	switch {
	case fault != nil || !wire.Printable(number) || len(m.Text) > MaxText+1:
		p.health.Failed("the gateway sent a malformed " + m.Command.String())
		refuse(StatusSystemFailure)
		return
	case number != "" && !ussd.IsDigits(number):
		p.health.Failed("the gateway sent a " + m.Command.String() + " whose MsIsdn is not a subscriber's number")
		refuse(StatusSystemFailure)
		return
	case number == "":
		p.health.Mismatched(bind.Dials, wire.NoNumberAdvice)
		refuse(StatusSystemFailure)
		return
	case p.unbinding || len(l.sessions.M) >= wire.MaxSessions:
		refuse(StatusTooMany)
		return
	}
	p.health.Matched(bind.Dials)
	s := session{slot: uint8(p.slot), version: m.Version, dial: uint32(maphash.Comparable(l.seed, [2]string{number, dial})) | 1}
	id, first, repeated := l.dialledAlready(m.Sender, s.dial)
	if repeated {
		// It keeps its id, so that the engine can tell whether the dial is a repeat, and a charge can still be answered.
		l.forget(id, first)
		s.charged = first.charged
	} else {
		id = l.newID()
	}
	l.trace(wire.In, m, id)
	copy(s.code[:], m.Code)
	p.setGatewayID(id, &s, m.Sender)
	l.save(id, s)

	e := ussd.Event{
		Kind: ussd.Begin, Limits: l.rules.Limits, Subscriber: ussd.Subscriber{MSISDN: wire.International(number, l.rules.country)},
		Dialogue: ussd.Dialogue{Key: keyOf(id), MSISDN: number, Dial: dial, GatewayID: m.Sender},
	}
	if plus {
		e.Dialogue.Wire[0] = wirePlus
	}
	switch m.Version {
	case PhaseI:
		e.Dialogue.Phase = ussd.Phase1
		e.Limits = l.rules.Phase1Limits
	case PhaseIIPlus:
		e.Dialogue.Phase = ussd.Phase2Plus
	}
	l.reports = append(l.reports, report{event: e})
}

// dialledAlready finds, on any connection, an unanswered session with this id of the gateway's, number and dial string.
func (l *Link) dialledAlready(theirs, dial uint32) (id uint32, s session, found bool) {
	for _, p := range l.peers {
		if p == nil {
			continue
		}
		if id, found = p.ours.M[theirs]; found && l.sessions.M[id].dial == dial {
			return id, l.sessions.M[id], true
		}
	}
	return 0, session{}, false
}

var widthAdvice = map[bool]string{
	true:  "this gateway sends 21-octet service codes: choose the dialect cuap",
	false: "this gateway sends 4-octet service codes: choose the dialect uap",
}

// opensWithDial reports whether a Begin, as it was read, has a scheme and then a
// dial string. Read in the wrong width it has padding or digits there.
func opensWithDial(m *Message) bool {
	text := m.Text
	if IsWide(m.Scheme) && len(text) > 0 && text[0] == 0 {
		text = text[1:]
	}
	keypad := m.Scheme >= '0' && m.Scheme <= '9' || m.Scheme == '*' || m.Scheme == '#'
	if len(text) < 2 || keypad || text[0] != '*' && text[0] != '#' && text[0] != '@' {
		return false
	}
	// Garbage in a wide field can start like a dial string, but it ends in padding or a scheme.
	return IsWide(m.Scheme) || wire.Printable(strings.TrimRight(string(text), "\x00"))
}

// dialString gives what was dialled. A session that another service switched to
// us reads as if its text had been dialled after our code.
func (r *Rules) dialString(m *Message) string {
	text := r.Text(m)
	code, rest, switched := CutPrefix(text)
	if !switched {
		if m.Command != SwitchBegin || strings.HasPrefix(text, "*") || strings.HasPrefix(text, "#") {
			return text
		}
		code = m.Code
	}
	dial, err := ussd.ParseDial(wire.Shown(code))
	if err != nil {
		return text
	}
	if rest != "" {
		dial.Parts = append(dial.Parts, rest)
	}
	return dial.String()
}

// setGatewayID records the gateway's id for a session, and ends an older one that had it.
func (p *peer) setGatewayID(id uint32, s *session, theirs uint32) {
	if older, used := p.ours.M[theirs]; used {
		p.link.release(older, p.link.sessions.M[older], wire.Redialled)
	}
	s.theirs = theirs
	s.hasGatewayID = true
	p.ours.M[theirs] = id
}

// find returns the session that a message names by either id, or both.
func (p *peer) find(m *Message) (id uint32, s session, found bool) {
	id = m.Receiver
	if id == NoSession {
		id = p.ours.M[m.Sender]
	}
	s, found = p.link.sessions.M[id]
	if !found || int(s.slot) != p.slot || s.hasGatewayID && m.Sender != s.theirs && m.Sender != NoSession {
		return NoSession, s, false
	}
	return id, s, true
}

// handleInSession handles a Continue, an End or an Abort.
func (p *peer) handleInSession(m *Message, fault error) {
	l := p.link
	id, s, found := p.find(m)
	l.trace(wire.In, m, id)
	if m.Command == Abort {
		p.aborted(m)
	}
	switch {
	case !found:
		// If the gateway has given its id to a new session, the Abort must carry only ours.
		if m.Command == Continue {
			theirs := m.Sender
			if _, reused := p.ours.M[theirs]; reused {
				theirs = NoSession
			}
			p.abort(m.Receiver, theirs, StatusNoSession)
		}
	case m.Command == Abort && m.Status != 0:
		l.release(id, s, Cause(m.Status))
	case m.Command != Continue || m.Op == Release:
		l.release(id, s, wire.HungUp)
	case fault != nil || len(m.Text) > MaxText+1:
		p.health.Failed("the gateway sent a malformed " + m.Command.String())
		p.abort(id, m.Sender, StatusSystemFailure)
		l.release(id, s, ussd.Cause{Words: "the gateway sent a malformed Continue"})
	case s.awaits != 0:
		p.answered(id, s, m)
	}
}

func (p *peer) answered(id uint32, s session, m *Message) {
	l := p.link
	if !s.hasGatewayID {
		p.setGatewayID(id, &s, m.Sender)
	}
	e := ussd.Event{Kind: ussd.Acknowledged, Dialogue: ussd.Dialogue{Key: keyOf(id), Pushed: s.pushed}}
	if s.awaits == ussd.Ask || s.awaits == ussd.AskLast {
		e.Kind = ussd.Input
		e.Text = l.rules.Text(m)
		s.dial = 0
	}
	l.watches.drop(id)
	l.reports = append(l.reports, report{event: e})
	if s.awaits == ussd.End || s.awaits == ussd.AskLast {
		end := l.message(End, Release, id, &s, m.MSISDN, "")
		l.pace.Borrow()
		p.control(&end)
		l.forget(id, s)
		return
	}
	s.awaits = 0
	l.save(id, s)
}
