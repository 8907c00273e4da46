package moneysim

import (
	"fmt"

	"github.com/starhash/starhash/internal/gateway/smpp"
)

// smppGateway speaks the dialect comverse.
type smppGateway struct {
	socket
	sequence uint32
	bound    bool
	byID     map[uint32]*subscriber
}

func listenSMPP(w *world) gateway {
	g := &smppGateway{byID: map[uint32]*subscriber{}}
	g.listen(w, smpp.Length, g.handle)
	return g
}

func (g *smppGateway) account() string {
	return fmt.Sprintf("{name: net, protocol: smpp, address: %q, login: app, password: secret, submit_timeout: 2s, %s}", g.listener.Addr(), timers)
}

func (g *smppGateway) dial(s *subscriber, text string) {
	g.byID[s.id] = s
	g.deliver(s, smpp.PSSRIndication, text)
}

func (g *smppGateway) answer(s *subscriber, octets string) { g.deliver(s, smpp.USSRConfirm, octets) }
func (g *smppGateway) acknowledge(s *subscriber)           { g.deliver(s, smpp.USSNConfirm, "") }
func (g *smppGateway) hangUp(s *subscriber)                { g.deliver(s, smpp.ReleaseIndication, "") }

func (g *smppGateway) dropLink() {
	g.bound = false
	g.socket.dropLink()
}

func (g *smppGateway) deliver(s *subscriber, op smpp.Op, text string) {
	if !g.bound {
		return
	}
	g.sequence++
	pdu := smpp.PDU{Command: smpp.DeliverSM, Sequence: g.sequence, Has: smpp.HasOp | smpp.HasSessionID, Op: op, SessionID: s.id, Text: []byte(text)}
	if op == smpp.PSSRIndication {
		pdu.Source.Number = s.number
	}
	g.write(pdu.Append(nil))
	if s.chance(10, "duplicate message") {
		g.write(pdu.Append(nil))
	}
}

func (g *smppGateway) handle(frame []byte) {
	var pdu smpp.PDU
	pdu.Decode(frame)
	response := smpp.PDU{Command: pdu.Command | smpp.Response, Sequence: pdu.Sequence}
	switch pdu.Command {
	case smpp.BindTransceiver:
		g.bound = true
		g.write(response.Append(nil))
	case smpp.EnquireLink, smpp.Unbind:
		g.write(response.Append(nil))
	case smpp.SubmitSM:
		g.submit(&pdu, response)
	default:
	}
}

func (g *smppGateway) submit(pdu *smpp.PDU, response smpp.PDU) {
	s := g.byID[pdu.SessionID]
	if pdu.Has&smpp.HasSessionID == 0 {
		s = g.world.subscribers[pdu.Destination.Number]
		g.byID[s.id] = s
		response.Has, response.SessionID = smpp.HasSessionID, s.id
	}
	switch {
	case pdu.Op == smpp.ReleaseRequest:
		s.end()
	case s.isSentAgain():
		response.Status = smpp.StatusLogic
	case !s.open:
		response.Status = smpp.StatusTerminated
	case s.chance(4, "dropped screen"):
		return
	case s.chance(10, "refused screen"):
		response.Status = []uint32{smpp.StatusAlphabet, smpp.StatusAbsent, smpp.StatusTerminated, 0x08}[s.faults.IntN(4)]
		s.end()
	case pdu.Op == smpp.USSRRequest:
		s.show(question)
	case pdu.Op == smpp.USSNRequest:
		s.show(notice)
	default:
		s.show(over)
	}
	if conn := g.conn; s.chance(20, "delay") {
		g.world.later(s.moment(), func() {
			if g.conn == conn {
				g.write(response.Append(nil))
			}
		})
		return
	}
	g.write(response.Append(nil))
}
