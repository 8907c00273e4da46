package ussdc

import (
	"github.com/starhash/starhash/internal/gateway/bind"
	"github.com/starhash/starhash/internal/gateway/wire"
	"github.com/starhash/starhash/internal/ussd"
)

// peer is one connection. The link's lock guards all of it but reports.
type peer struct {
	link   *Link
	slot   int
	conn   *wire.Conn
	health *bind.Health

	accepted, unbinding bool
	// read is how many of our frames the gateway has certainly read, because it has answered the last of them.
	read uint64
	// shake is the number of the oldest keep-alive that has no answer, or 0.
	shake uint64
	// ours finds our id for a session by the gateway's.
	ours    wire.Table[uint32, uint32]
	reports []report
}

// Attach implements bind.Adapter.
func (l *Link) Attach(slot int, conn *wire.Conn, health *bind.Health) bind.Peer {
	return &peer{link: l, slot: slot, conn: conn, health: health, ours: wire.NewTable[uint32, uint32]()}
}

func (p *peer) Bind() {
	o := &p.link.options
	p.request(Message{Command: Bind, Account: o.Login, Password: o.Password, SystemType: o.Values["system_type"], Interface: InterfaceVersion})
}

func (p *peer) Ping() { p.request(Message{Command: Shake}) }

func (p *peer) Unbind() { p.request(Message{Command: UnBind}) }

func (p *peer) request(m Message) {
	p.link.mu.Lock()
	defer p.link.mu.Unlock()
	p.ours.Shrink()
	p.unbinding = p.unbinding || m.Command == UnBind
	m.Sender, m.Receiver = NoSession, NoSession
	p.control(&m)
	if m.Command == Shake && p.shake == 0 {
		p.shake = p.conn.Out.Load()
	}
}

func (p *peer) control(m *Message) {
	l := p.link
	l.trace(wire.Out, m, m.Sender)
	l.frame = l.rules.Append(l.frame[:0], m)
	p.conn.Control(l.frame)
}

func (p *peer) abort(ours, theirs, status uint32) {
	p.control(&Message{Command: Abort, Status: status, Sender: ours, Receiver: theirs})
}

func (p *peer) Length(prefix []byte) (int, error) { return p.link.rules.Length(prefix) }

func (p *peer) Handle(frame []byte) error {
	var m Message
	fault := p.link.rules.Decode(frame, &m)
	p.link.mu.Lock()
	err := p.dispatch(&m, fault, frame)
	p.reports = p.link.unlockAndReport(p.reports)
	return err
}

func (p *peer) dispatch(m *Message, fault error, frame []byte) error {
	if p.accepted {
		switch m.Command {
		case Begin, SwitchBegin:
			p.begin(m, fault, frame)
			return nil
		case Continue, End, Abort:
			p.handleInSession(m, fault)
			return nil
		default:
		}
	}
	p.link.trace(wire.In, m, m.Receiver)
	switch m.Command {
	case BindResp:
		return p.bound(m)
	case ChargeIndResp:
		p.handleChargeResponse(m)
	case ShakeResp:
		p.read = max(p.read, p.shake)
		p.shake = 0
		p.health.Ponged()
	case Shake:
		// The specification gives Shake and UnBind to us alone, but both have a plain answer.
		p.control(&Message{Command: ShakeResp, Sender: NoSession, Receiver: NoSession})
	case UnBind:
		p.control(&Message{Command: UnBindResp, Sender: NoSession, Receiver: NoSession})
		return bind.ErrPeerUnbound
	case UnBindResp:
		if p.unbinding {
			p.read = p.conn.Out.Load()
			return bind.ErrUnbound
		}
	default:
		p.health.Failed("the gateway sent " + m.Command.String() + ", which Starhash does not take")
	}
	return nil
}

func (p *peer) bound(m *Message) error {
	switch {
	case p.accepted:
	case m.Status != 0:
		return bind.RefusedError{Words: Cause(m.Status).Words}
	default:
		p.accepted = true
		p.link.peers[p.slot] = p
		p.health.Bound <- m.Account
	}
	return nil
}

// Lost ends the connection's sessions. A charge is never carried to another connection.
func (p *peer) Lost() {
	l := p.link
	l.mu.Lock()
	if p.accepted {
		l.abandonCharges(p)
		l.abandonWatches(p)
		// In batches, since a million events at once would take hundreds of megabytes.
		p.unbinding = true
		for more := true; more; {
			more = p.releaseSome()
			l.unlockAndReport(nil)
			l.mu.Lock()
		}
		l.peers[p.slot] = nil
	}
	l.mu.Unlock()
}

func (p *peer) releaseSome() (more bool) {
	l := p.link
	for id, s := range l.sessions.M {
		if int(s.slot) == p.slot {
			l.release(id, s, wire.LinkLost)
			if len(l.reports) >= 16384 {
				return true
			}
		}
	}
	return false
}

// usable returns the connection of a session, unless it is closing.
func (l *Link) usable(s session) (*peer, error) {
	if p := l.peers[s.slot]; !p.unbinding {
		return p, nil
	}
	return nil, ussd.ErrLinkDown
}
