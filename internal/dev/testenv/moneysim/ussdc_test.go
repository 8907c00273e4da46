package moneysim

import (
	"fmt"
	"time"

	"github.com/starhash/starhash/internal/gateway/ussdc"
)

// mostSwitches is where this gateway stops a menu that switches to itself for ever.
const mostSwitches = 6

// ussdcGateway speaks the dialect uap.
type ussdcGateway struct {
	socket
	format ussdc.Format
	bound  bool
	// byID finds a subscriber by the gateway's id, and ids holds Starhash's id for each.
	byID     map[uint32]*subscriber
	ids      map[*subscriber]uint32
	switches map[*subscriber]int
}

func listenUSSDC(w *world) gateway {
	g := &ussdcGateway{byID: map[uint32]*subscriber{}, ids: map[*subscriber]uint32{}, switches: map[*subscriber]int{}}
	g.listen(w, g.format.Length, g.handle)
	return g
}

func (g *ussdcGateway) account() string {
	return fmt.Sprintf("{name: net, protocol: ussdc, address: %q, login: app, password: secret, %s}", g.listener.Addr(), timers)
}

func (g *ussdcGateway) dial(s *subscriber, text string) {
	g.byID[s.id] = s
	g.send(ussdc.Message{Command: ussdc.Begin, Sender: s.id, Receiver: ussdc.NoSession, Op: ussdc.Request, MSISDN: s.number, Text: []byte(text)})
}

func (g *ussdcGateway) answer(s *subscriber, octets string) {
	g.send(ussdc.Message{Command: ussdc.Continue, Sender: s.id, Receiver: g.ids[s], Op: ussdc.Response, MSISDN: s.number, Text: []byte(octets)})
}

func (g *ussdcGateway) acknowledge(s *subscriber) { g.answer(s, "") }

func (g *ussdcGateway) hangUp(s *subscriber) {
	g.send(ussdc.Message{Command: ussdc.Abort, Status: ussdc.StatusHandsetReleased, Sender: s.id, Receiver: ussdc.NoSession})
}

// dropLink ends every session, since each belongs to its connection.
func (g *ussdcGateway) dropLink() {
	g.bound = false
	g.socket.dropLink()
	for _, s := range g.byID {
		s.end()
	}
}

func (g *ussdcGateway) send(m ussdc.Message) {
	if m.Version, m.Scheme = ussdc.PhaseII, ussdc.Scheme8Bit; g.bound {
		g.write(g.format.Append(nil, &m))
	}
}

func (g *ussdcGateway) handle(frame []byte) {
	var m ussdc.Message
	g.world.Must(g.format.Decode(frame, &m))
	s := g.byID[m.Receiver]
	switch m.Command {
	case ussdc.Bind:
		g.bound = true
		g.send(ussdc.Message{Command: ussdc.BindResp})
	case ussdc.Shake:
		g.send(ussdc.Message{Command: ussdc.ShakeResp})
	case ussdc.UnBind:
		g.send(ussdc.Message{Command: ussdc.UnBindResp})
	case ussdc.Begin:
		s = g.world.subscribers[m.MSISDN]
		g.byID[s.id] = s
		g.screen(s, &m)
	case ussdc.Continue, ussdc.End, ussdc.Switch:
		g.screen(s, &m)
	case ussdc.ChargeInd:
		g.charge(s, &m)
	case ussdc.Abort:
		if s != nil {
			s.end()
		}
	default:
	}
}

func (g *ussdcGateway) screen(s *subscriber, m *ussdc.Message) {
	abort := ussdc.Message{Command: ussdc.Abort, Status: ussdc.StatusNoSession, Sender: s.id, Receiver: m.Sender}
	switch {
	case m.Op == ussdc.Release:
		s.end()
		return
	case s.open && s.isSentAgain():
		return
	case !s.open:
		g.send(abort)
		return
	case s.chance(10, "refused screen"):
		if abort.Status = ussdc.StatusSystemFailure; s.faults.IntN(2) == 0 {
			abort.Receiver = ussdc.NoSession
		}
		s.end()
		g.send(abort)
		return
	}
	g.ids[s] = m.Sender
	switch {
	case m.Command == ussdc.Switch:
		g.switchBack(s, m)
	case m.Command == ussdc.End:
		s.show(over)
	case m.Op == ussdc.Notify:
		s.show(notice)
	default:
		s.show(question)
	}
}

// switchBack hands the subscriber to the target code, which is Starhash's, as a new session.
func (g *ussdcGateway) switchBack(s *subscriber, m *ussdc.Message) {
	s.received = append(s.received, time.Now())
	if g.switches[s]++; g.switches[s] > mostSwitches {
		s.end()
		return
	}
	s.id += subscribers
	g.dial(s, string(m.Text))
}

func (g *ussdcGateway) charge(s *subscriber, m *ussdc.Message) {
	s.billed[m.Source]++
	answer := ussdc.Message{Command: ussdc.ChargeIndResp, Sender: m.Receiver, Receiver: m.Sender}
	taken, delay, conn := true, time.Duration(0), g.conn
	switch {
	case !s.open:
		answer.Status, taken = ussdc.StatusNoSession, false
	case s.chance(10, "refused charge"):
		answer.Status, taken = ussdc.StatusLowBalance, false
	case s.chance(6, "charge timed out"):
		answer.Status = []uint32{ussdc.StatusBillingTimeout, 1034, 2008}[s.faults.IntN(3)]
	case s.chance(3, "dropped charge"):
		delay = time.Hour
	case s.chance(20, "delay"):
		delay = s.moment()
	}
	if taken {
		s.taken[m.Source]++
	}
	if delay < time.Hour {
		g.world.later(delay, func() {
			if g.conn == conn {
				g.send(answer)
			}
		})
	}
}
