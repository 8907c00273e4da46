package simulator

import (
	"math/rand/v2"
	"time"

	"github.com/starhash/starhash/internal/gateway/ussdc"
	"github.com/starhash/starhash/internal/ussd"
)

// shakeTimeout is how long a USSDC gateway waits for the next Shake.
const shakeTimeout = 10 * time.Second

// ussdcSide is a USSDC gateway: its binds, and what it sends.
type ussdcSide struct {
	*Gateway
	rules ussdc.Rules
	// base is added to a session's number to make its control block id.
	base        uint32
	frame, text []byte
}

func newUSSDCSide(g *Gateway) protocol {
	return &ussdcSide{
		Gateway: g, rules: ussdc.NewRules(g.config.Dialect, g.values),
		base: rand.Uint32N(255) << 24, text: make([]byte, 0, 256),
	}
}

func (g *ussdcSide) length(prefix []byte) (int, error) { return g.rules.Length(prefix) }

func (g *ussdcSide) silenceLimit(*connection) (time.Duration, string) { return shakeTimeout, "Shake" }

func (g *ussdcSide) encode(m *ussdc.Message) []byte {
	g.frame = g.rules.Append(g.frame[:0], m)
	return g.frame
}

func (g *ussdcSide) handle(c *connection, frame []byte) error {
	var m ussdc.Message
	fault := g.rules.Decode(frame, &m)
	reply := ussdc.Message{Sender: ussdc.NoSession, Receiver: ussdc.NoSession}
	ofLink := m.Command == ussdc.Bind || m.Command == ussdc.Shake || m.Command == ussdc.UnBind
	switch {
	case fault != nil || len(g.encode(&m)) != len(frame):
		g.violation("a %s of %d octets, which this dialect cannot read", m.Command, len(frame))
	case m.Status != 0 && m.Command != ussdc.Abort, ofLink && m.Sender&m.Receiver != ussdc.NoSession:
		g.violation("a %s with a status or a session that it does not use", m.Command)
	case m.Command == ussdc.Bind:
		reply.Command = ussdc.BindResp
		reply.Account = name
		reply.Status = g.bind(c, &m)
		if reply.Status != 0 {
			g.report("refused a bind: %s", ussdc.Cause(reply.Status).Words)
		}
		c.conn.Control(g.encode(&reply))
	case !c.bound():
		g.violation("a %s before the Bind", m.Command)
	case m.Command == ussdc.Shake:
		c.heard = time.Now()
		reply.Command = ussdc.ShakeResp
		c.conn.Control(g.encode(&reply))
	case m.Command == ussdc.UnBind:
		reply.Command = ussdc.UnBindResp
		c.conn.Control(g.encode(&reply))
		return errDropped
	default:
		g.receive(c, &m)
	}
	return nil
}

func (g *ussdcSide) bind(c *connection, m *ussdc.Message) uint32 {
	switch {
	case c.bound():
		g.violation("a second Bind on one connection")
		return ussdc.StatusAccountInUse
	case m.Interface != ussdc.InterfaceVersion:
		g.violation("a Bind with InterfaceVersion 0x%02X", m.Interface)
		return ussdc.StatusVersion
	case g.faults.BindStatus != 0:
		return g.faults.BindStatus
	case m.Account != g.config.Login:
		return ussdc.StatusNoAccount
	case m.Password != g.config.Password:
		return ussdc.StatusCredentials
	}
	c.receives = true
	c.sends = true
	c.heard = time.Now()
	return 0
}

func (g *ussdcSide) check(text string) error {
	if !g.rules.Limits.Holds(text) {
		return ErrTooLong
	}
	return nil
}

func (g *ussdcSide) begin(s *session) {
	s.connection = g.receiver()
	s.version = map[ussd.Phase]byte{
		ussd.Phase1: ussdc.PhaseI, ussd.Phase2: ussdc.PhaseII, ussd.Phase2Plus: ussdc.PhaseIIPlus,
	}[s.handset.traits.phase]
	m := g.opening(s, ussdc.Begin, s.dial)
	s.connection.write(g.encode(&m))
}

// opening makes a session's first message, with the code cut short as real gateways cut it.
func (g *ussdcSide) opening(s *session, command ussdc.Command, text string) ussdc.Message {
	s.theirs = ussdc.NoSession
	s.code = s.dial[:min(len(s.dial)-1, 4, g.rules.CodeWidth()-1)]
	m := g.message(s, command, ussdc.Request, text)
	m.Code = s.code
	return m
}

func (g *ussdcSide) message(s *session, command ussdc.Command, op ussdc.Op, text string) ussdc.Message {
	m := ussdc.Message{Command: command, Sender: g.base + s.id, Receiver: s.theirs, Version: s.version, Op: op, MSISDN: s.handset.msisdn}
	g.rules.SetText(&m, g.text, text)
	if !ussdc.IsWide(m.Scheme) {
		m.Scheme = ussdc.Scheme8Bit
	}
	return m
}

func (g *ussdcSide) answer(s *session, text string) {
	m := g.message(s, ussdc.Continue, ussdc.Response, text)
	s.connection.write(g.encode(&m))
}

func (g *ussdcSide) acknowledge(s *session) { g.answer(s, "") }

func (g *ussdcSide) release(s *session, why ending) {
	status := [...]uint32{hungUp: ussdc.StatusHandsetReleased, subscriberSlow: ussdc.StatusSubscriberSlow, applicationSlow: ussdc.StatusApplicationSlow}
	g.abort(s.connection, g.base+s.id, s.theirs, status[why])
}

func (g *ussdcSide) abort(c *connection, ours, theirs, status uint32) {
	c.write(g.encode(&ussdc.Message{Command: ussdc.Abort, Status: status, Sender: ours, Receiver: theirs}))
}
