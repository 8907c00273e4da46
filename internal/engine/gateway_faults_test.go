package engine_test

import (
	"fmt"
	"io"
	"net"
	"strings"
	"testing"
	"time"

	"github.com/starhash/starhash/internal/dev/testenv/rig"
	"github.com/starhash/starhash/internal/engine"
	smppwire "github.com/starhash/starhash/internal/gateway/smpp"
	ussdcwire "github.com/starhash/starhash/internal/gateway/ussdc"
	"github.com/starhash/starhash/internal/simulator"
)

var faultsSetup = `
format: 1
menus:
  - format: 1
    name: faults
    start: home
    steps:
      home:
        type: choice
        text: Welcome
        options:
          - {label: Who am I, next: me}
          - {label: Echo, next: ask}
          - {label: Pasted, next: pasted}
          - {label: Towns, next: towns}
      me: {type: end, text: "You are {{ msisdn }}"}
      ask: {type: input, text: Say, save: said, next: echo}
      echo: {type: end, text: "You said <{{ said }}>"}
      pasted: {type: end, text: "It’s ` + strings.Repeat("a", 95) + `"}
      towns:
        type: choice
        text: Towns
        options:
` + strings.Repeat("          - {label: A town with a rather long name, next: town}\n", 7) + `
      town: {type: choice, text: A town, options: [{label: Who am I, next: me}]}
codes:
  - {code: "*123#", routes: [{menu: faults}]}
`

func TestScreensAndAnswersSurviveTheWire(t *testing.T) {
	t.Parallel()
	r := rig.New(t)
	r.Apply(faultsSetup)
	for _, protocol := range []string{"smpp", "ussdc"} {
		g := r.Gateway(protocol, simulator.Config{Protocol: protocol, Settings: map[string]string{"country": "KE"}})
		const caller = "254700000001"
		r.Dial(g, caller, "*123*3#").Ends("It's " + strings.Repeat("a", 95))
		for _, answer := range []string{"*", "#", "a*b"} {
			r.Dial(g, caller, "*123*2#").Type(answer).Ends("<" + answer + ">")
		}
		r.Dial(g, caller, "*123*4*2#").Shows("A town\n")
		r.Dial(g, caller, "*123*4*55*1#").Shows("Towns\n1. ")

		call := r.Dial(g, caller, "*123*4#").Type("98").Shows("7. ")
		if page := call.Screen.Text; call.Type("7").Shows("A town\n").Type("0").Screen.Text != page {
			t.Errorf("%s: Back showed %q, want %q", protocol, call.Screen.Text, page)
		}

		for _, given := range []string{"0711000002", "711000002", "254711000002"} {
			r.Dial(g, given, "*123*1#").Ends("You are 254711000002")
		}
		r.Dial(g, "256772000002", "*123*1#").Ends("You are 256772000002")
	}
}

// bareGateway is a socket that the engine has connected to, for the faults that
// the simulator will not commit.
type bareGateway struct {
	*rig.Rig
	conn net.Conn
}

func newBareGateway(t *testing.T, protocol string) bareGateway {
	t.Parallel()
	r := rig.New(t)
	listener, err := net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)})
	r.Must(err)
	t.Cleanup(func() { _ = listener.Close() })
	r.Apply(faultsSetup + fmt.Sprintf(
		"accounts: [{name: net, protocol: %s, address: %q, login: app, password: secret, bind_timeout: 1m, response_timeout: 1m}]\n",
		protocol, listener.Addr()))
	r.Must(listener.SetDeadline(time.Now().Add(time.Minute)))
	conn, err := listener.Accept()
	r.Must(err)
	t.Cleanup(func() { _ = conn.Close() })
	r.Must(conn.SetDeadline(time.Now().Add(time.Minute)))
	return bareGateway{r, conn}
}

func (g bareGateway) write(frame []byte) {
	_, err := g.conn.Write(frame)
	g.Must(err)
}

func (g bareGateway) read(length func([]byte) (int, error)) []byte {
	frame := make([]byte, 4)
	_, err := io.ReadFull(g.conn, frame)
	g.Must(err)
	n, err := length(frame)
	g.Must(err)
	frame = append(frame, make([]byte, n-4)...)
	_, err = io.ReadFull(g.conn, frame[4:])
	g.Must(err)
	return frame
}

// wantReplaced checks that the first subscriber's session was closed, and that the answer reached the second's.
func (g bareGateway) wantReplaced(lastScreen []byte) {
	g.T.Helper()
	if got := string(lastScreen); got != "You are 254700000002" {
		g.T.Errorf("the last screen is %q", got)
	}
	records := g.Sessions(2)
	if old := records[0]; old.MSISDN != "254700000001" || old.Outcome != engine.HungUp || old.Screens != 1 || old.Detail == "" {
		g.T.Errorf("the old session: %+v", old)
	}
	if fresh := records[1]; fresh.MSISDN != "254700000002" || fresh.Outcome != engine.Completed || fresh.Screens != 2 {
		g.T.Errorf("the new session: %+v", fresh)
	}
}

func TestANewDialTakesAnSMPPSessionIDThatIsInUse(t *testing.T) {
	g := newBareGateway(t, "smpp")
	var pdu smppwire.PDU
	pdu.Decode(g.read(smppwire.Length))
	g.write((&smppwire.PDU{Command: pdu.Command | smppwire.Response, Sequence: pdu.Sequence}).Append(nil))
	sequence := uint32(0)
	// A release of the old session would end the new one, so each reply must be the screen.
	exchange := func(op smppwire.Op, number, text string, want smppwire.Op) []byte {
		sequence++
		g.write((&smppwire.PDU{
			Command: smppwire.DeliverSM, Sequence: sequence, Has: smppwire.HasOp | smppwire.HasSessionID,
			Op: op, SessionID: 7, Source: smppwire.Address{Number: number}, Text: []byte(text),
		}).Append(nil))
		var reply smppwire.PDU
		for reply.Command != smppwire.SubmitSM {
			reply.Decode(g.read(smppwire.Length))
		}
		if reply.Op != want || reply.SessionID != 7 {
			t.Fatalf("the reply to %q is %+v", text, reply)
		}
		return reply.Text
	}
	exchange(1, "254700000001", "*123*2#", 2)
	exchange(1, "254700000002", "*123#", 2)
	g.wantReplaced(exchange(18, "", "1", 17))
}

func TestANewDialTakesAUSSDCSessionIDThatIsInUse(t *testing.T) {
	g := newBareGateway(t, "ussdc")
	var format ussdcwire.Format
	g.read(format.Length)
	g.write(format.Append(nil, &ussdcwire.Message{Command: ussdcwire.BindResp}))
	exchange := func(m ussdcwire.Message, text string, want ussdcwire.Command) (reply ussdcwire.Message) {
		m.Sender, m.Version, m.Scheme, m.Text = 7, 0x20, 0x44, []byte(text)
		g.write(format.Append(nil, &m))
		for reply.Command == 0 || reply.Command == ussdcwire.Shake {
			g.Must(format.Decode(g.read(format.Length), &reply))
		}
		if reply.Command != want || reply.Receiver != 7 {
			t.Fatalf("the reply to %q is %+v", text, reply)
		}
		return reply
	}
	m := ussdcwire.Message{Command: ussdcwire.Begin, Receiver: ussdcwire.NoSession, Op: 1, MSISDN: "254700000001"}
	exchange(m, "*123*2#", ussdcwire.Continue)
	m.MSISDN = "254700000002"
	m.Receiver = exchange(m, "*123#", ussdcwire.Continue).Sender
	m.Command, m.Op = ussdcwire.Continue, 3
	g.wantReplaced(exchange(m, "1", ussdcwire.End).Text)
}
