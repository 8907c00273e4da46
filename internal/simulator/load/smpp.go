package load

import (
	"errors"

	"github.com/starhash/starhash/internal/gateway/smpp"
)

var errUnbound = errors.New("the application unbound")

// smppSide is a Comverse gateway with one transceiver.
type smppSide struct {
	*connection
	sequence uint32
	frame    []byte
}

func (g *smppSide) length(prefix []byte) (int, error) { return smpp.Length(prefix) }

func (g *smppSide) send(pdu *smpp.PDU) {
	g.frame = pdu.Append(g.frame[:0])
	g.conn.Control(g.frame)
}

func (g *smppSide) handle(frame []byte) error {
	var pdu smpp.PDU
	if fault := pdu.Decode(frame); fault != smpp.StatusOK {
		return errors.New(smpp.Cause(fault).Words)
	}
	reply := smpp.PDU{Command: pdu.Command | smpp.Response, Sequence: pdu.Sequence}
	switch pdu.Command {
	case smpp.SubmitSM:
		g.send(&reply)
		if pdu.Op == smpp.ReleaseRequest {
			g.released(pdu.SessionID)
		} else {
			g.screen(pdu.SessionID, pdu.Text, pdu.Op == smpp.PSSRResponse)
		}
	case smpp.BindTransceiver:
		if !g.bind(pdu.SystemID, pdu.Password) {
			return errors.New("the bind had another login or password")
		}
		g.send(&reply)
	case smpp.BindTransmitter, smpp.BindReceiver:
		return errors.New("the account must bind as a transceiver")
	case smpp.EnquireLink:
		g.send(&reply)
	case smpp.Unbind:
		return errUnbound
	}
	return nil
}

func (g *smppSide) deliver(id uint32, op smpp.Op, source string, text []byte) {
	g.sequence = g.sequence%0x7FFFFFFF + 1
	g.send(&smpp.PDU{
		Command: smpp.DeliverSM, Sequence: g.sequence, ServiceType: "USSD", Source: smpp.Address{Number: source},
		Text: text, Has: smpp.HasOp | smpp.HasSessionID, Op: op, SessionID: id,
	})
}

func (g *smppSide) press(id uint32, s *subscriber, key []byte) {
	if s.step == 0 {
		g.deliver(id, smpp.PSSRIndication, s.msisdn, key)
	} else {
		g.deliver(id, smpp.USSRConfirm, "", key)
	}
}

func (g *smppSide) hangUp(id uint32, _ *subscriber) { g.deliver(id, smpp.ReleaseIndication, "", nil) }
