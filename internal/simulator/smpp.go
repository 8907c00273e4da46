package simulator

import (
	"time"

	"github.com/starhash/starhash/internal/gateway/smpp"
	"github.com/starhash/starhash/internal/ussd"
)

// bindTimeout is the session_init_timer of SMPP+.
const bindTimeout = 2 * time.Second

// smppSide is an SMPP gateway: its binds, and what it sends.
type smppSide struct {
	*Gateway
	rules       smpp.Rules
	frame, text []byte
}

func newSMPPSide(g *Gateway) protocol {
	return &smppSide{Gateway: g, rules: smpp.NewRules(g.values), text: make([]byte, 0, 256)}
}

func (g *smppSide) length(prefix []byte) (int, error) { return smpp.Length(prefix) }

func (g *smppSide) silenceLimit(c *connection) (time.Duration, string) {
	if c.bound() {
		return 0, ""
	}
	return bindTimeout, "bind"
}

func (g *smppSide) encode(pdu *smpp.PDU) []byte {
	g.frame = pdu.Append(g.frame[:0])
	return g.frame
}

func (g *smppSide) handle(c *connection, frame []byte) error {
	var pdu smpp.PDU
	fault := pdu.Decode(frame)
	reply := smpp.PDU{Command: pdu.Command | smpp.Response, Sequence: pdu.Sequence}
	switch {
	case pdu.Command&smpp.Response != 0:
		if fault != smpp.StatusOK || pdu.Command == smpp.GenericNack {
			g.violation("an unexpected %s", pdu.Command)
		}
		return nil
	case fault == smpp.StatusCommandID || pdu.Command == smpp.DeliverSM:
		g.violation("%s, which an application may not send", pdu.Command)
		reply.Command, reply.Status = smpp.GenericNack, smpp.StatusCommandID
	case fault != smpp.StatusOK:
		g.violation("a malformed %s", pdu.Command)
		reply.Status = fault
	case pdu.Sequence == 0 || pdu.Sequence > 0x7FFFFFFF || pdu.Status != 0:
		g.violation("a %s with a status, or a sequence number out of range", pdu.Command)
		reply.Command, reply.Status = smpp.GenericNack, smpp.StatusMessageLength
	case pdu.Command == smpp.SubmitSM:
		g.submit(c, &pdu)
		return nil
	case pdu.Command == smpp.Unbind:
		c.conn.Control(g.encode(&reply))
		return errDropped
	case pdu.Command != smpp.EnquireLink:
		reply.SystemID = name
		reply.Version = smpp.InterfaceVersion
		reply.Status = g.bind(c, &pdu)
		if reply.Status != smpp.StatusOK {
			g.report("refused a bind: %s", smpp.Cause(reply.Status).Words)
		}
	}
	c.conn.Control(g.encode(&reply))
	return nil
}

func (g *smppSide) bind(c *connection, pdu *smpp.PDU) uint32 {
	switch {
	case c.bound():
		g.violation("a second bind on one connection")
		return smpp.StatusAlreadyBound
	case pdu.Version != smpp.InterfaceVersion:
		g.violation("a bind with interface_version 0x%02X", pdu.Version)
		return smpp.StatusBindFailed
	case g.faults.BindStatus != 0:
		return g.faults.BindStatus
	case pdu.SystemID != g.config.Login:
		return smpp.StatusSystemID
	case pdu.Password != g.config.Password:
		return smpp.StatusPassword
	}
	c.receives, c.sends = pdu.Command != smpp.BindTransmitter, pdu.Command != smpp.BindReceiver
	return smpp.StatusOK
}

func (g *smppSide) check(text string) error {
	if !g.rules.Limits.Holds(text) {
		return ErrTooLong
	}
	return nil
}

// assignID gives a session its id on the link, cut to what the dialect's parameter holds.
func (g *smppSide) assignID(s *session) {
	var pdu smpp.PDU
	g.rules.SetID(&pdu, uint64(s.id))
	if g.rules.Session == smpp.ByNumber {
		pdu.Has = smpp.HasInfo
		pdu.Info = uint16(s.id << 8)
	}
	g.readID(s, &pdu)
}

func (g *smppSide) readID(s *session, pdu *smpp.PDU) {
	key, _ := g.rules.Key(pdu, "")
	s.wireID = key.ID
	s.info = pdu.Info
	s.hasInfo = pdu.Has&smpp.HasInfo != 0
}

func (g *smppSide) begin(s *session) {
	g.assignID(s)
	op := g.rules.BeginOps[0]
	if s.phase1 {
		op = smpp.PSSDIndication
	}
	pdu := g.delivery(s, op, s.dial)
	t := &s.handset.traits
	pdu.Source = international(s.handset.msisdn)
	pdu.IMSI = t.imsi
	pdu.Language = ussd.LanguageIndicator(t.language)
	pdu.HLR, pdu.VLR = international(t.hlr), international(t.vlr)
	g.deliver(s, &pdu)
}

func international(number string) smpp.Address {
	if number == "" {
		return smpp.Address{}
	}
	return smpp.Address{TON: 1, NPI: 1, Number: number}
}

func (g *smppSide) answer(s *session, text string) {
	op := g.rules.InputOps[0]
	if s.closing {
		op = smpp.USSRConfirmLast
	}
	pdu := g.delivery(s, op, text)
	g.deliver(s, &pdu)
	s.respondNow(smpp.StatusOK)
	if s.closing {
		g.end(s, ErrReleased)
	}
}

func (g *smppSide) acknowledge(s *session) {
	if s.closing {
		g.end(s, nil)
	} else {
		pdu := g.delivery(s, smpp.USSNConfirm, "")
		g.deliver(s, &pdu)
	}
	s.respondNow(smpp.StatusOK)
}

func (g *smppSide) release(s *session, _ ending) {
	if s.respond != nil {
		s.respondNow(smpp.StatusTerminated)
		return
	}
	pdu := g.delivery(s, g.rules.InputOps[0], "")
	if len(g.rules.HangUpOps) > 0 {
		pdu.Op = g.rules.HangUpOps[0]
	} else if g.rules.HangUpBit {
		pdu.Has |= smpp.HasInfo
		pdu.Info |= smpp.EndBit
	} else {
		return
	}
	g.deliver(s, &pdu)
}

func (s *session) respondNow(status uint32) {
	if respond := s.respond; respond != nil {
		s.respond = nil
		respond(status)
	}
}

// delivery makes a session's next deliver_sm.
func (g *smppSide) delivery(s *session, op smpp.Op, text string) smpp.PDU {
	pdu := smpp.PDU{Command: smpp.DeliverSM, ServiceType: "USSD", Has: smpp.HasOp, Op: op}
	if s.hasInfo {
		if g.rules.Session != smpp.ByInfoBits {
			s.info = s.info&0xFF00 | (s.info+2)&0xFE
		}
		pdu.Has |= smpp.HasInfo
		pdu.Info = s.info
	}
	g.rules.SetID(&pdu, s.wireID)
	if g.rules.Session != smpp.ByID {
		pdu.Source = international(s.handset.msisdn)
	}
	if g.rules.Addressing != smpp.NoAddresses {
		pdu.Destination.Number = smpp.ShortCode(s.dial)
	}
	phase := ussd.Phase2
	if s.phase1 {
		phase = ussd.Phase1
	}
	g.rules.SetText(&pdu, g.text, text, phase)
	return pdu
}

func (g *smppSide) deliver(s *session, pdu *smpp.PDU) {
	c := g.receiver()
	if c == nil {
		g.finish(s, ErrLinkLost)
		return
	}
	c.sequence = c.sequence%0x7FFFFFFF + 1
	pdu.Sequence = c.sequence
	c.write(g.encode(pdu))
	if g.faults.Duplicate {
		c.write(g.frame)
	}
}
