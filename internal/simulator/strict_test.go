package simulator_test

import (
	"context"
	"errors"
	"io"
	"net"
	"strings"
	"testing"
	"time"

	"github.com/starhash/starhash/internal/dev/testenv"
	"github.com/starhash/starhash/internal/gateway/smpp"
	"github.com/starhash/starhash/internal/gateway/ussdc"
	"github.com/starhash/starhash/internal/simulator"
)

const number = "254700000001"

// careless is an application that sends whatever the test tells it to.
type careless struct {
	t       *testing.T
	gateway *simulator.Gateway
	conn    net.Conn
	handset *simulator.Handset
}

func connect(t *testing.T, config simulator.Config, options ...simulator.Option) careless {
	config.Login = "app"
	g, err := simulator.Listen(config)
	must(t, err)
	t.Cleanup(func() { must(t, g.Close()) })
	conn, err := net.Dial("tcp", g.Addr())
	must(t, err)
	t.Cleanup(func() { _ = conn.Close() })
	must(t, conn.SetDeadline(time.Now().Add(testenv.Patience)))
	return careless{t, g, conn, g.Handset(number, options...)}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func (c careless) write(frame []byte) {
	_, err := c.conn.Write(frame)
	must(c.t, err)
}

func (c careless) read() []byte {
	frame := make([]byte, 4)
	_, err := io.ReadFull(c.conn, frame)
	must(c.t, err)
	length, err := smpp.Length(frame)
	must(c.t, err)
	frame = append(frame, make([]byte, length-4)...)
	_, err = io.ReadFull(c.conn, frame[4:])
	must(c.t, err)
	return frame
}

// dial binds with a frame, dials, and returns the gateway's frame for the dial.
func (c careless) dial(bind []byte) []byte {
	c.write(bind)
	c.read()
	unwaited, cancel := context.WithCancel(context.Background())
	cancel()
	if _, err := c.handset.Dial(unwaited, "*123#"); !errors.Is(err, context.Canceled) {
		c.t.Fatal(err)
	}
	return c.read()
}

func (c careless) refused(want string) {
	c.t.Helper()
	testenv.Eventually(c.t, "the gateway refuses "+want, func() bool { return len(c.gateway.Violations()) > 0 })
	if got := c.gateway.Violations(); len(got) != 1 || !strings.Contains(got[0], want) {
		c.t.Errorf("refused %q, want %q", got, want)
	}
}

func TestSMPPRefusesWhatIsForbidden(t *testing.T) {
	type change = func(*smpp.PDU)
	keep := func(*smpp.PDU) {}
	text := func(coding byte, octets string) change {
		return func(p *smpp.PDU) { p.Coding, p.Text = coding, []byte(octets) }
	}
	op := func(op smpp.Op) change { return func(p *smpp.PDU) { p.Op = op } }
	for _, c := range []struct {
		dialect, want string
		changes       []change
	}{
		{"", "161 characters", []change{text(0, strings.Repeat("a", 161))}},
		{"", "184 characters", []change{text(0, strings.Repeat("[", 92))}},
		{"", "wide screen of 162", []change{text(8, strings.Repeat("ab", 81))}},
		{"", "wide screen of 160", []change{func(p *smpp.PDU) { p.Coding, p.Text, p.Language = 8, make([]byte, 160), 18 }}},
		{"", "its alphabet lacks", []change{text(0, "\xe7")}},
		{"", "data_coding 9", []change{text(9, "a")}},
		{"", "the dialect lacks", []change{op(18)}},
		{"", "last message indication", []change{op(131)}},
		{"", "wrong phase", []change{op(16)}},
		{"", "a second screen", []change{keep, keep}},
		{"", "the application had ended", []change{op(17), keep}},
		{"", "with addresses", []change{func(p *smpp.PDU) { p.Destination.Number = number }}},
		{"", "neither a session nor", []change{func(p *smpp.PDU) { p.Has = smpp.HasOp }}},
		{"", "TON or NPI", []change{func(p *smpp.PDU) { p.Has, p.Destination.Number = smpp.HasOp, "77" }}},
		{"", "service_type", []change{func(p *smpp.PDU) { p.Receipt = 1 }}},
		{"", "sequence number", []change{func(p *smpp.PDU) { p.Sequence = 0 }}},
		{"", "may not send", []change{func(p *smpp.PDU) { p.Command = 0x103 }}},
		{"generic", "echo the latest", []change{func(p *smpp.PDU) { p.Info += 2 }}},
		{"generic", "wrong source", []change{func(p *smpp.PDU) { p.Source.Number = "9" }}},
		{"huawei", "end bit", []change{op(17)}},
	} {
		t.Run(c.want, func(t *testing.T) {
			app := connect(t, simulator.Config{Protocol: "smpp", Dialect: c.dialect})
			var dial smpp.PDU
			dial.Decode(app.dial((&smpp.PDU{Command: smpp.BindTransceiver, Sequence: 1, SystemID: "app", Version: 0x34}).Append(nil)))
			var response smpp.PDU
			for _, change := range c.changes {
				reply := smpp.PDU{Command: smpp.SubmitSM, Sequence: 2, ServiceType: "USSD", Has: dial.Has, Op: 2, SessionID: dial.SessionID, Info: dial.Info, Text: []byte("Menu")}
				if c.dialect != "" {
					reply.Source, reply.Destination = dial.Destination, dial.Source
				}
				change(&reply)
				app.write(reply.Append(nil))
				response.Decode(app.read())
			}
			if app.refused(c.want); response.Status == smpp.StatusOK {
				t.Error("the response said that all was well")
			}
		})
	}
}

var ussdcBind = ussdc.Format{}.Append(nil, &ussdc.Message{
	Command: ussdc.Bind, Sender: ussdc.NoSession, Receiver: ussdc.NoSession, Account: "app", Interface: 0x10,
})

func TestUSSDCRefusesWhatIsForbidden(t *testing.T) {
	type change = func(*ussdc.Message)
	keep := func(*ussdc.Message) {}
	end := func(m *ussdc.Message) { m.Command, m.Op, m.Code = ussdc.End, ussdc.Response, "*12" }
	charge := func(m *ussdc.Message) { m.Command, m.Location = ussdc.ChargeInd, 1 }
	for want, changes := range map[string][]change{
		"183 characters":               {func(m *ussdc.Message) { m.Text = []byte(strings.Repeat("a", 183)) }},
		"161 characters":               {func(m *ussdc.Message) { m.Scheme, m.Text = 0x44, []byte(strings.Repeat("a", 161)) }},
		"wide screen of 3":             {func(m *ussdc.Message) { m.Scheme, m.Text = 0x48, []byte("abc") }},
		"CodeScheme 0x00":              {func(m *ussdc.Message) { m.Scheme = 0 }},
		"not a Request or a Notify":    {func(m *ussdc.Message) { m.Op = ussdc.Response }},
		"not a Response":               {func(m *ussdc.Message) { end(m); m.Op = ussdc.Release }},
		"another UssdVersion":          {func(m *ussdc.Message) { m.Version = ussdc.PhaseI }},
		"another number":               {func(m *ussdc.Message) { m.MSISDN = "" }},
		"before the handset answered":  {keep, end},
		"SenderCB is not the one":      {keep, func(m *ussdc.Message) { m.Sender++ }},
		"UssdChargeInd in a session":   {end, charge},
		"a second ChargeInd":           {charge, charge},
		"unknown type or location":     {func(m *ussdc.Message) { charge(m); m.Location = 0 }},
		"a Switch with no target":      {func(m *ussdc.Message) { m.Command = ussdc.Switch }},
		"with a ReceiverCB":            {func(m *ussdc.Message) { m.Command = ussdc.Begin }},
		"an application may not send":  {func(m *ussdc.Message) { m.Command = ussdc.ChargeIndResp }},
		"session that it does not use": {func(m *ussdc.Message) { m.Command = ussdc.Shake }},
	} {
		t.Run(want, func(t *testing.T) {
			app := connect(t, simulator.Config{Protocol: "ussdc", Faults: simulator.Faults{IgnoreCharges: true}})
			var begin ussdc.Message
			must(t, ussdc.Format{}.Decode(app.dial(ussdcBind), &begin))
			for _, change := range changes {
				reply := ussdc.Message{Command: ussdc.Continue, Sender: 5, Receiver: begin.Sender, Version: ussdc.PhaseII, Op: ussdc.Request, MSISDN: number, Scheme: 0x0F}
				change(&reply)
				app.write(ussdc.Format{}.Append(nil, &reply))
			}
			app.refused(want)
		})
	}
}

func TestTheGatewaysTimers(t *testing.T) {
	t.Run("bind", func(t *testing.T) {
		t.Parallel()
		connect(t, simulator.Config{Protocol: "smpp"}).refused("no bind within 2s")
	})
	t.Run("reply and Shake", func(t *testing.T) {
		t.Parallel()
		app := connect(t, simulator.Config{Protocol: "ussdc", Settings: map[string]string{"reply_timeout": "20ms"}})
		app.dial(ussdcBind)
		var abort ussdc.Message
		must(t, ussdc.Format{}.Decode(app.read(), &abort))
		if _, err := app.handset.Wait(t.Context()); !errors.Is(err, simulator.ErrTimedOut) || abort.Status != 2007 {
			t.Errorf("got %v and status %d, want a time-out and 2007", err, abort.Status)
		}
		app.refused("no Shake within 10s")
	})
}
