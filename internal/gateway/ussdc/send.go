package ussdc

import (
	"bytes"

	"github.com/starhash/starhash/internal/gateway/wire"
	"github.com/starhash/starhash/internal/ussd"
)

// Room implements ussd.Link.
func (l *Link) Room(code string) (ussd.Limits, error) {
	_, prefix, err := l.rules.Addressed(code)
	return l.roomAfter(prefix), err
}

func (l *Link) roomAfter(prefix string) ussd.Limits {
	limits := l.rules.Limits
	taken := uint8(len(prefix))
	limits.Octets -= taken
	limits.Septets -= taken
	limits.Wide -= min(limits.Wide, taken)
	return limits
}

// Open implements ussd.Link.
func (l *Link) Open(msisdn, code string) (ussd.Dialogue, ussd.Limits, error) {
	if len(msisdn) >= numberWidth || !ussd.IsDigits(msisdn) {
		return ussd.Dialogue{}, ussd.Limits{}, ussd.ErrNumber
	}
	field, prefix, err := l.rules.Addressed(code)
	if err != nil {
		return ussd.Dialogue{}, ussd.Limits{}, err
	}

	l.mu.Lock()
	defer l.mu.Unlock()
	if len(l.sessions.M) >= wire.MaxSessions {
		return ussd.Dialogue{}, ussd.Limits{}, ussd.ErrLinkFull
	}
	for range l.peers {
		l.lastSlot = (l.lastSlot + 1) % len(l.peers)
		if p := l.peers[l.lastSlot]; p != nil && !p.unbinding {
			id := l.newID()
			s := session{theirs: NoSession, slot: uint8(p.slot), version: PhaseII, pushed: true, unopened: true}
			copy(s.code[:], field)
			l.save(id, s)
			return ussd.Dialogue{Key: keyOf(id), MSISDN: msisdn, Dial: code, Address: prefix, Pushed: true}, l.roomAfter(prefix), nil
		}
	}
	return ussd.Dialogue{}, ussd.Limits{}, ussd.ErrLinkDown
}

// open finds a dialogue's session and connection.
func (l *Link) open(d *ussd.Dialogue) (id uint32, s session, p *peer, err error) {
	id = uint32(d.Key.ID)
	s, found := l.sessions.M[id]
	if !found {
		return id, s, nil, ussd.ErrClosed
	}
	p, err = l.usable(s)
	return id, s, p, err
}

// Send implements ussd.Link.
func (l *Link) Send(d ussd.Dialogue, r ussd.Reply) error {
	l.mu.Lock()
	defer l.mu.Unlock()
	id, s, p, err := l.open(&d)
	if err != nil {
		return err
	}
	if r.Kind == ussd.Release {
		l.sendRelease(p, id, s, &d, r.Cause)
		return nil
	}
	command := Continue
	op := Request
	text := r.Text
	limits := l.rules.Limits
	if s.unopened {
		command, text = Begin, d.Address+text
	}
	if s.version == PhaseI {
		limits = l.rules.Phase1Limits
	}
	switch {
	case s.awaits != 0:
		return ussd.ErrOutOfTurn
	case !limits.Holds(text):
		return ussd.ErrTooLong
	case r.Kind == ussd.End && !s.pushed:
		command, op = End, Response
	case s.version == PhaseI, r.Kind == ussd.AskLast && !s.pushed:
		return ussd.ErrUnsupported
	case r.Kind == ussd.End, r.Kind == ussd.Notify:
		op = Notify
	}
	m := l.message(command, op, id, &s, numberOf(&d), text)
	if err := l.sendOrQueue(p, &m, r.Watch); err != nil {
		return err
	}
	if r.Again {
		l.watches.sentAgain(p, s.theirs)
	}
	s.awaits = r.Kind
	s.unopened = false
	if command == End {
		l.forget(id, s)
	} else {
		l.save(id, s)
	}
	return nil
}

// sendRelease ends a push between its screens normally, and aborts anything else.
func (l *Link) sendRelease(p *peer, id uint32, s session, d *ussd.Dialogue, cause ussd.Cause) {
	l.forget(id, s)
	l.watches.sentAgain(p, s.theirs)
	if s.unopened {
		return
	}
	l.pace.Borrow()
	switch {
	case s.pushed && s.awaits == 0:
		end := l.message(End, Release, id, &s, numberOf(d), "")
		p.control(&end)
	case cause.Reason == ussd.TimedOut && s.awaits != 0:
		p.abort(id, s.theirs, StatusSubscriberSlow)
	case cause.Reason == ussd.TimedOut:
		p.abort(id, s.theirs, StatusApplicationSlow)
	case cause.Reason == ussd.Busy:
		p.abort(id, s.theirs, StatusBusy)
	default:
		p.abort(id, s.theirs, StatusSystemFailure)
	}
}

// Switch implements ussd.Link.
func (l *Link) Switch(d ussd.Dialogue, to ussd.Switch) error {
	if to.Code == "" {
		return ussd.ErrDial
	}
	target, prefix, err := l.rules.Addressed(to.Code)
	if err != nil {
		return err
	}
	// Switch has no CodeScheme, so its text can only be narrow.
	narrow := l.rules.Limits
	narrow.Wide = 0
	text := prefix + narrow.Prepare(to.Text)
	if !narrow.Holds(text) {
		return ussd.ErrTooLong
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	id, s, p, err := l.open(&d)
	if err != nil {
		return err
	}
	if !s.hasGatewayID || s.awaits != 0 {
		return ussd.ErrOutOfTurn
	}
	m := Message{
		Command: Switch, Sender: id, Receiver: s.theirs, MSISDN: numberOf(&d),
		Origin: s.serviceCode(), Code: target, Text: narrow.Alphabet.Append(l.text[:0], text),
	}
	if to.Local {
		m.Mode = 1
	}
	if err := l.sendOrQueue(p, &m, to.Watch); err != nil {
		return err
	}
	l.forget(id, s)
	return nil
}

func numberOf(d *ussd.Dialogue) string {
	if d.Wire[0]&wirePlus != 0 {
		return "+" + d.MSISDN
	}
	return d.MSISDN
}

func (s *session) serviceCode() string {
	code, _, _ := bytes.Cut(s.code[:], []byte{0})
	return string(code)
}

// message makes a Begin, Continue or End. Its text is valid until the next call.
func (l *Link) message(command Command, op Op, id uint32, s *session, msisdn, text string) Message {
	m := Message{Command: command, Sender: id, Receiver: s.theirs, Version: s.version, Op: op, MSISDN: msisdn}
	if command != Continue {
		m.Code = s.serviceCode()
	}
	l.rules.SetText(&m, l.text, text)
	return m
}
