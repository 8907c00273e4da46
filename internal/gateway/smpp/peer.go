package smpp

import (
	"github.com/starhash/starhash/internal/gateway/bind"
	"github.com/starhash/starhash/internal/gateway/wire"
	"github.com/starhash/starhash/internal/ussd"
)

const maxSequence = 0x7FFFFFFF

// peer is one connection. The link's lock guards all of it but events.
type peer struct {
	link   *Link
	slot   int
	serial uint32
	conn   *wire.Conn
	health *bind.Health

	accepted, unbinding bool
	sequence            uint32
	// pending holds each submit_sm until its response, by sequence number.
	pending wire.Table[uint32, *submit]
	// inWindow holds those of them that count against the window, oldest first.
	inWindow []*submit
	// seen holds a hash of each recent deliver_sm, indexed by its sequence number.
	seen   *[1 << 16]uint64
	events []ussd.Event
}

// Attach implements bind.Adapter.
func (l *Link) Attach(slot int, conn *wire.Conn, health *bind.Health) bind.Peer {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.connections++
	return &peer{link: l, slot: slot, serial: l.connections, conn: conn, health: health, pending: wire.NewTable[uint32, *submit]()}
}

func (p *peer) Bind() {
	o := &p.link.options
	p.request(PDU{
		Command: p.link.binds[p.slot], SystemID: o.Login, Password: o.Password,
		SystemType: o.Values["system_type"], Version: InterfaceVersion,
	})
}

func (p *peer) Ping() { p.request(PDU{Command: EnquireLink}) }

func (p *peer) Unbind() { p.request(PDU{Command: Unbind}) }

func (p *peer) request(pdu PDU) {
	p.link.mu.Lock()
	defer p.link.mu.Unlock()
	if pdu.Command == Unbind {
		p.unbinding = true
		p.link.peers[p.slot] = nil
	}
	pdu.Sequence = p.nextSequence()
	p.control(&pdu)
}

func (p *peer) nextSequence() uint32 {
	p.sequence = p.sequence%maxSequence + 1
	return p.sequence
}

func (p *peer) control(pdu *PDU) {
	l := p.link
	l.trace(wire.Out, pdu, nil)
	l.frame = pdu.Append(l.frame[:0])
	p.conn.Control(l.frame)
}

func (p *peer) Length(prefix []byte) (int, error) {
	length, err := Length(prefix)
	if err != nil {
		p.link.mu.Lock()
		defer p.link.mu.Unlock()
		p.control(&PDU{Command: GenericNack, Status: StatusMessageLength})
	}
	return length, err
}

func (p *peer) Handle(frame []byte) error {
	var pdu PDU
	fault := pdu.Decode(frame)
	p.link.mu.Lock()
	err := p.dispatch(&pdu, fault, frame)
	p.events = p.link.unlockAndReport(p.events)
	return err
}

func (p *peer) dispatch(pdu *PDU, fault uint32, frame []byte) error {
	l := p.link
	answer := func(command Command, status uint32) {
		p.control(&PDU{Command: command, Status: status, Sequence: pdu.Sequence})
	}
	switch pdu.Command {
	case DeliverSM:
		answer(DeliverSM|Response, p.deliver(pdu, fault, frame))
		return nil
	case SubmitSM | Response, GenericNack:
		if p.accepted {
			p.handleResponse(pdu)
			return nil
		}
	}
	l.trace(wire.In, pdu, nil)
	switch pdu.Command {
	case l.binds[p.slot] | Response, GenericNack:
		return p.bound(pdu)
	case EnquireLink:
		answer(EnquireLink|Response, StatusOK)
	case EnquireLink | Response:
		p.health.Ponged()
	case Unbind:
		answer(Unbind|Response, StatusOK)
		l.peers[p.slot] = nil
		return bind.ErrPeerUnbound
	case Unbind | Response:
		if p.unbinding {
			return bind.ErrUnbound
		}
	default:
		// A response is never answered, or two peers could refuse each other for ever.
		if pdu.Command&Response == 0 {
			p.health.Failed("the gateway sent " + pdu.Command.String() + ", which Starhash does not take")
			answer(GenericNack, StatusCommandID)
		}
	}
	return nil
}

func (p *peer) bound(pdu *PDU) error {
	switch {
	case p.accepted:
	case pdu.Status == StatusCommandID && p.link.binds[p.slot] == BindTransceiver:
		return bind.MismatchError{Words: "this gateway takes no transceiver: set “Bind as” (bind) to pair"}
	case pdu.Status != StatusOK || pdu.Command == GenericNack:
		return bind.RefusedError{Words: Cause(pdu.Status).Words}
	default:
		p.accepted = true
		p.link.peers[p.slot] = p
		p.health.Bound <- pdu.SystemID
	}
	return nil
}

// Lost fails only the pushes that were waiting for a response on this connection. Other
// screens are not sent again, as the handset may be showing them.
func (p *peer) Lost() {
	l := p.link
	l.mu.Lock()
	l.peers[p.slot] = nil
	for _, s := range p.pending.M {
		l.reportFate(s, ussd.InDoubt, wire.LinkLost)
		if s.push != nil && (!s.push.answered && s.opens || l.endsAtResponse(s)) {
			l.fail(s, wire.LinkLost)
		}
	}
	l.unlockAndReport(nil)
}
