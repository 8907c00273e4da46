package load

import (
	"errors"

	"github.com/starhash/starhash/internal/gateway/ussdc"
)

// ussdcSide is a big-endian uap gateway that confirms every charge.
type ussdcSide struct {
	*connection
	format ussdc.Format
	frame  []byte
}

func (g *ussdcSide) length(prefix []byte) (int, error) { return g.format.Length(prefix) }

func (g *ussdcSide) send(m *ussdc.Message) {
	g.frame = g.format.Append(g.frame[:0], m)
	g.conn.Control(g.frame)
}

func (g *ussdcSide) handle(frame []byte) error {
	var m ussdc.Message
	if err := g.format.Decode(frame, &m); err != nil {
		return err
	}
	reply := ussdc.Message{Sender: m.Receiver, Receiver: m.Sender}
	switch m.Command {
	case ussdc.Continue, ussdc.End:
		if s := g.expecting(m.Receiver); s != nil {
			s.theirs = m.Sender
		}
		g.screen(m.Receiver, m.Text, m.Command == ussdc.End)
	case ussdc.Abort, ussdc.Switch:
		g.released(m.Receiver)
	case ussdc.ChargeInd:
		g.result.Charges++
		reply.Command = ussdc.ChargeIndResp
		g.send(&reply)
	case ussdc.Bind:
		if !g.bind(m.Account, m.Password) {
			return errors.New("the bind had another login or password")
		}
		reply.Command = ussdc.BindResp
		reply.Account = "load"
		g.send(&reply)
	case ussdc.Shake:
		reply.Command = ussdc.ShakeResp
		g.send(&reply)
	case ussdc.UnBind:
		return errUnbound
	}
	return nil
}

func (g *ussdcSide) press(id uint32, s *subscriber, key []byte) {
	m := ussdc.Message{
		Command: ussdc.Continue, Sender: id, Receiver: s.theirs, Version: ussdc.PhaseII, Op: ussdc.Response,
		MSISDN: s.msisdn, Scheme: ussdc.Scheme8Bit, Text: key,
	}
	if s.step == 0 {
		m.Command = ussdc.Begin
		m.Receiver = ussdc.NoSession
		m.Op = ussdc.Request
	}
	g.send(&m)
}

func (g *ussdcSide) hangUp(id uint32, s *subscriber) {
	g.send(&ussdc.Message{Command: ussdc.Abort, Status: ussdc.StatusHandsetReleased, Sender: id, Receiver: s.theirs})
}
