package node_test

import (
	"encoding/binary"
	"io"
	"net"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/starhash/starhash/internal/dev/testenv"
	"github.com/starhash/starhash/internal/gateway/smpp"
)

// line is one node's connection to a gateway that the test plays by hand.
type line struct {
	net.Conn
	fleet *fleet
}

func (f *fleet) accept(listener net.Listener) line {
	conn, err := listener.Accept()
	f.Must(err)
	f.T.Cleanup(func() { _ = conn.Close() })
	l := line{conn, f}
	l.write(smpp.PDU{Command: smpp.BindTransceiver | smpp.Response, Sequence: l.read(smpp.BindTransceiver).Sequence})
	return l
}

func (l line) write(pdu smpp.PDU) {
	_, err := l.Write(pdu.Append(nil))
	l.fleet.Must(err)
}

func (l line) read(command smpp.Command) (pdu smpp.PDU) {
	l.fleet.T.Helper()
	l.fleet.Must(l.SetReadDeadline(time.Now().Add(testenv.Patience)))
	for pdu.Command != command {
		frame := make([]byte, 4)
		_, err := io.ReadFull(l, frame)
		l.fleet.Must(err)
		frame = append(frame, make([]byte, binary.BigEndian.Uint32(frame)-4)...)
		_, err = io.ReadFull(l, frame[4:])
		l.fleet.Must(err)
		if pdu.Decode(frame); pdu.Command == smpp.EnquireLink {
			l.write(smpp.PDU{Command: smpp.EnquireLink | smpp.Response, Sequence: pdu.Sequence})
		}
	}
	return pdu
}

func (l line) press(sequence uint32, key string) line {
	pdu := smpp.PDU{Command: smpp.DeliverSM, Sequence: sequence, Text: []byte(key), Has: smpp.HasOp | smpp.HasSessionID, Op: smpp.USSRConfirm, SessionID: 7}
	if key[0] == '*' {
		pdu.Op, pdu.Source.Number = smpp.PSSRIndication, "254700000001"
	}
	l.write(pdu)
	return l
}

func (l line) shows(text string) {
	l.fleet.T.Helper()
	if screen := string(l.read(smpp.SubmitSM).Text); !strings.Contains(screen, text) {
		l.fleet.T.Fatalf("the screen is %q; want %q", screen, text)
	}
}

func TestAnAnswerThatIsRepeatedToAnotherNodeRunsOnce(t *testing.T) {
	for name, lose := range map[string]func(*server, line){
		"its connection dropped": func(node *server, l line) { _ = l.Close(); node.awaitMetric("starhash_link_up", 0) },
		"its node died":          func(node *server, _ line) { node.kill() },
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			f, redis := newFleet(t), testenv.StartRedis(t)
			listener := f.listen("net", "smpp")
			first, a := f.serve("first", "--redis-url", redis.URL), f.accept(listener)
			second, b := f.serve("second", "--redis-url", redis.URL), f.accept(listener)
			second.awaitMetric("starhash_link_up", 1)

			// While both are bound, the same octets on each are two answers.
			a.press(1, "*123#").shows("Welcome")
			a.press(2, "2").shows("Turn 0.")
			a.press(3, "1").shows("Turn 1.")
			b.press(3, "1").shows("Turn 2.")
			a.press(4, "00").shows("Welcome")
			a.press(5, "1").shows("Pay 1.50?")

			lose(first, a)
			b.press(5, "1").press(6, "0").shows("Welcome")
			if charges := f.count("charges"); charges != 0 {
				t.Errorf("%d charges were taken", charges)
			}
		})
	}
}

func TestAnAnswerThroughANodeThatIsLeavingIsNotExpectedAgain(t *testing.T) {
	t.Parallel()
	s := &sharing{fleet: newFleet(t), redis: testenv.StartRedis(t)}
	listener := s.listen("net", "smpp")
	first, a := s.serve("first", "--redis-url", s.redis.URL), s.accept(listener)
	second, b := s.serve("second", "--redis-url", s.redis.URL), s.accept(listener)
	first.awaitMetric("starhash_nodes", 2)
	second.awaitMetric("starhash_link_up", 1)
	b.press(1, "*123#").shows("Welcome")
	b.press(2, "2").shows("Turn 0.")

	first.Signal(syscall.SIGTERM)
	testenv.Eventually(t, "the first node takes no more sessions", func() bool { return strings.Contains(s.dump(), "leaving") })
	a.press(3, "1")
	b.shows("Turn 1.")
	b.press(3, "1").shows("Turn 2.")
}

func TestADialThatIsRepeatedToAnotherNodeRunsOnce(t *testing.T) {
	t.Parallel()
	f, redis := newFleet(t), testenv.StartRedis(t)
	listener := f.listen("net", "smpp")
	f.Apply(`{format: 1, rules: [{name: entry, amount: 1, currency: KES, codes: ["*123#"], per: session}]}`)
	first, a := f.serve("first", "--redis-url", redis.URL), f.accept(listener)
	second, b := f.serve("second", "--redis-url", redis.URL), f.accept(listener)
	first.awaitMetric("starhash_link_up", 1)
	second.awaitMetric("starhash_link_up", 1)

	a.press(1, "*123#").shows("Welcome")
	b.press(2, "*123#")
	a.shows("Welcome")
	// Until the second node hears that the dial is not its own, it would take the answer for its own session.
	second.awaitMetric("starhash_sessions_open", 0)
	b.press(3, "2").shows("Turn 0.")
	if charges := f.count("charges"); charges != 1 {
		t.Errorf("%d charges were taken", charges)
	}
}
