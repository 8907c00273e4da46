package gateway_test

import (
	"io"
	"net"
	"strconv"
	"testing"
	"time"

	"github.com/starhash/starhash/internal/gateway"
	"github.com/starhash/starhash/internal/gateway/smpp"
	"github.com/starhash/starhash/internal/gateway/ussdc"
)

// script is an app whose gateway is the test itself, message by message.
type script struct {
	*app
	listener *net.TCPListener
	format   ussdc.Format
}

func startScript(t testing.TB, protocol, dialect string, given settings) script {
	t.Helper()
	listener, err := net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)})
	must(t, err)
	t.Cleanup(func() { _ = listener.Close() })
	return script{
		listener: listener, format: ussdc.Format{Wide: dialect == "cuap"},
		app: startApp(t, gateway.Account{
			Name: "north", Protocol: protocol, Dialect: dialect, Address: listener.Addr().String(),
			Login: "app", Password: password, Settings: given,
		}),
	}
}

// socket is the gateway's end of one connection.
type socket struct {
	net.Conn
	t        testing.TB
	format   ussdc.Format
	sequence uint32
	// sent holds every frame that the app has sent.
	sent [][]byte
}

func (s script) accept() *socket {
	s.t.Helper()
	must(s.t, s.listener.SetDeadline(time.Now().Add(patience)))
	conn, err := s.listener.Accept()
	must(s.t, err)
	s.t.Cleanup(func() { _ = conn.Close() })
	must(s.t, conn.SetDeadline(time.Now().Add(patience)))
	return &socket{Conn: conn, t: s.t, format: s.format}
}

func (s script) bindSMPP() *socket {
	s.t.Helper()
	c := s.accept()
	c.respond(c.pdu(smpp.BindTransceiver), smpp.StatusOK)
	c.quietSMPP()
	return c
}

func (s script) bindUSSDC() *socket {
	s.t.Helper()
	c := s.accept()
	c.message(ussdc.Bind)
	c.tell(ussdc.Message{Command: ussdc.BindResp, Account: "other-name"})
	c.quietUSSDC()
	return c
}

func (c *socket) write(frame []byte) {
	c.t.Helper()
	_, err := c.Write(frame)
	must(c.t, err)
}

func (c *socket) frame(length func([]byte) (int, error)) []byte {
	c.t.Helper()
	frame := make([]byte, 4)
	_, err := io.ReadFull(c, frame)
	must(c.t, err)
	n, err := length(frame)
	must(c.t, err)
	frame = append(frame, make([]byte, n-4)...)
	_, err = io.ReadFull(c, frame[4:])
	must(c.t, err)
	c.sent = append(c.sent, frame)
	return frame
}

// closed waits for the app to close the connection.
func (c *socket) closed() {
	c.t.Helper()
	if _, err := io.Copy(io.Discard, c); err != nil {
		contains(c.t, err.Error(), "reset")
	}
}

func (c *socket) pdu(want smpp.Command) (pdu smpp.PDU) {
	c.t.Helper()
	equal(c.t, pdu.Decode(c.frame(smpp.Length)), smpp.StatusOK)
	equal(c.t, pdu.Command, want)
	return pdu
}

func (c *socket) send(pdu smpp.PDU) smpp.PDU {
	c.t.Helper()
	if pdu.Sequence == 0 {
		c.sequence++
		pdu.Sequence = c.sequence
	}
	c.write(pdu.Append(nil))
	return pdu
}

func (c *socket) respond(to smpp.PDU, status uint32) {
	c.t.Helper()
	c.send(smpp.PDU{Command: to.Command | smpp.Response, Sequence: to.Sequence, Status: status})
}

// deliver sends a deliver_sm and returns the status of its response.
func (c *socket) deliver(pdu smpp.PDU) uint32 {
	c.t.Helper()
	pdu.Command = smpp.DeliverSM
	pdu = c.send(pdu)
	response := c.pdu(smpp.DeliverSM | smpp.Response)
	equal(c.t, response.Sequence, pdu.Sequence)
	return response.Status
}

// quietSMPP shows that the app has handled all that was sent, and has sent nothing more.
func (c *socket) quietSMPP() {
	c.t.Helper()
	enquiry := c.send(smpp.PDU{Command: smpp.EnquireLink, Sequence: 1 << 20})
	equal(c.t, c.pdu(smpp.EnquireLink|smpp.Response).Sequence, enquiry.Sequence)
}

// comverse makes a deliver_sm of the default dialect. Only a dial has the number.
func comverse(id uint32, op smpp.Op, text string) smpp.PDU {
	pdu := smpp.PDU{Command: smpp.DeliverSM, ServiceType: "USSD", Has: smpp.HasOp | smpp.HasSessionID, Op: op, SessionID: id, Text: []byte(text)}
	if op == 1 {
		pdu.Source = smpp.Address{TON: 1, NPI: 1, Number: strconv.Itoa(254700000000 + int(id))}
	}
	return pdu
}

// message returns the app's next message other than a Shake.
func (c *socket) message(want ussdc.Command) (m ussdc.Message) {
	c.t.Helper()
	for m.Command == 0 || m.Command == ussdc.Shake && want != ussdc.Shake {
		must(c.t, c.format.Decode(c.frame(c.format.Length), &m))
	}
	equal(c.t, m.Command, want)
	return m
}

func (c *socket) tell(m ussdc.Message) {
	c.t.Helper()
	c.write(c.format.Append(nil, &m))
}

func (c *socket) quietUSSDC() {
	c.t.Helper()
	c.tell(ussdc.Message{Command: ussdc.Shake})
	c.message(ussdc.ShakeResp)
}

func ussdcBegin(theirs uint32, dial string) ussdc.Message {
	return ussdc.Message{
		Command: ussdc.Begin, Sender: theirs, Receiver: ussdc.NoSession,
		Version: 0x20, Op: 1, MSISDN: number, Code: "*12", Scheme: 0x44, Text: []byte(dial),
	}
}
