package gateway_test

import (
	"context"
	"crypto/tls"
	"encoding/pem"
	"fmt"
	"net/http/httptest"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/starhash/starhash/internal/gateway"
	"github.com/starhash/starhash/internal/gateway/smpp"
	"github.com/starhash/starhash/internal/simulator"
	"github.com/starhash/starhash/internal/ussd"
)

var protocols = []string{"smpp", "ussdc"}

func TestSyncTouchesOnlyWhatChanged(t *testing.T) {
	a := startApp(t, listen(t, simulator.Config{Protocol: "smpp"}).Account("gone"))
	north, south := listen(t, simulator.Config{Protocol: "smpp"}).Account("north"), listen(t, simulator.Config{Protocol: "ussdc"}).Account("south")
	off, wrong := south, south
	off.Name, off.Disabled, wrong.Name, wrong.Login = "off", true, "wrong", ""
	states := func(want string) {
		eventually(t, want, func() bool {
			var got []string
			for _, s := range a.pool.Status() {
				got = append(got, s.Account+" "+string(s.State))
			}
			return strings.Join(got, ", ") == want
		})
	}
	a.pool.Sync([]gateway.Account{south, north, off, wrong})
	states("north bound, off disabled, south bound, wrong invalid")
	since := a.status().Connections[0].BoundSince
	_, found := a.pool.Link("off")
	equal(t, found, false)

	south.Password = "other"
	a.pool.Sync([]gateway.Account{north, south})
	states("north bound, south refused")
	equal(t, a.status().Connections[0].BoundSince, since)
	contains(t, a.log.String(), `msg="account bound" account=north`)
}

func TestAWrongPasswordIsExplainedAndLoggedOnce(t *testing.T) {
	for _, protocol := range protocols {
		refusals := make(chan string, 1000)
		account := listen(t, simulator.Config{Protocol: protocol, Report: func(line string) { refusals <- line }}).Account("north")
		account.Password = "hunter2"
		a := startApp(t, account)
		for range 4 {
			receive(t, refusals)
		}
		contains(t, a.reach(gateway.Refused).Problem, "password is wrong")
		equal(t, strings.Count(a.log.String(), "account not bound"), 1)
		equal(t, strings.Contains(a.log.String(), "hunter2"), false)
		_, _, err := a.link.Open(number, "*123#")
		equal(t, err, ussd.ErrLinkDown)
	}
}

func TestARefusedBindBacksOff(t *testing.T) {
	s := startScript(t, "smpp", "", settings{"reconnect_min": "20ms", "reconnect_max": "1s"})
	g := s.accept()
	for _, least := range []time.Duration{10, 20, 40, 80} {
		bind := g.pdu(smpp.BindTransceiver)
		refused := time.Now()
		g.respond(bind, 5)
		if g = s.accept(); time.Since(refused) < least*time.Millisecond {
			t.Fatalf("bound again after %s, want at least %d ms", time.Since(refused), least)
		}
	}
	contains(t, s.status().Problem, "already bound")
}

func TestASilentGatewayIsBoundAgain(t *testing.T) {
	for _, protocol := range protocols {
		g := listen(t, simulator.Config{Protocol: protocol, Settings: settings{"keepalive": "20ms", "response_timeout": "200ms", "bind_timeout": "200ms"}})
		a := startApp(t, g.Account("north"))
		a.reach(gateway.Bound)
		g.SetFaults(simulator.Faults{Silent: true})
		eventually(t, "the link to drop", func() bool { return strings.Contains(a.log.String(), "did not answer a keep-alive") })
		eventually(t, "a bind to time out", func() bool { return strings.Contains(a.status().Problem, "did not answer the bind") })
		g.SetFaults(simulator.Faults{})
		a.reach(gateway.Bound)
	}
}

func TestTheInactivityTimer(t *testing.T) {
	s := startScript(t, "smpp", "", settings{"keepalive": "300ms", "inactivity_timeout": "400ms", "response_timeout": "5m"})
	g := s.accept()
	g.respond(g.pdu(smpp.BindTransceiver), smpp.StatusOK)
	g.closed()
	contains(t, s.reach(gateway.Down).Problem, "sent nothing for 400ms")
}

func TestAGatewayThatStopsReadingBlocksNobody(t *testing.T) {
	s := startScript(t, "smpp", "", settings{"response_timeout": "5m"})
	d := s.dialSMPP(s.bindSMPP(), 1)
	reply := ussd.Reply{Kind: ussd.Ask, Text: strings.Repeat("a", 160)}
	var err error
	for sent := 0; err == nil && sent < 1_000_000; sent++ {
		err = s.link.Send(d, reply)
	}
	equal(t, err, ussd.ErrLinkFull)
	equal(t, s.link.Congested(), true)
}

func TestTheStandbyTakesOver(t *testing.T) {
	first, second := listen(t, simulator.Config{Protocol: "ussdc"}), listen(t, simulator.Config{Protocol: "ussdc"})
	account := first.Account("north")
	account.Settings["standby"] = second.Addr()
	a := startApp(t, account)
	equal(t, a.reach(gateway.Bound).Connections[0].Address, first.Addr())
	first.SetFaults(simulator.Faults{BindStatus: 1056})
	first.DropLinks()
	a.rebound(2)
	equal(t, a.status().Connections[0].Address, second.Addr())
}

func TestAnAccountNeverSplitsBetweenItsAddresses(t *testing.T) {
	standby := listen(t, simulator.Config{Protocol: "smpp"})
	s := startScript(t, "smpp", "", settings{"connections": "2", "standby": standby.Addr()})
	s.bindSMPP()
	s.reach(gateway.Degraded)
	for range 3 {
		g := s.accept()
		g.respond(g.pdu(smpp.BindTransceiver), 5)
	}
	equal(t, standby.Bound(), false)
}

func TestTLS(t *testing.T) {
	issuer := httptest.NewTLSServer(nil)
	issuer.Close()
	ca := string(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: issuer.Certificate().Raw}))
	r := startRig(t, simulator.Config{
		Protocol: "smpp", TLS: &tls.Config{Certificates: issuer.TLS.Certificates}, Settings: settings{"tls": "true", "tls_ca": ca},
	})
	h := r.gateway.Handset(number)
	r.say(r.dial(h, "*123#").Dialogue, ussd.End, "Private")
	r.shows(h, "Private")

	for key, value := range (settings{"tls_ca": "", "tls_server_name": "other.test"}) {
		account := r.gateway.Account("north")
		account.Settings[key] = value
		contains(t, gateway.Probe(deadline(t), account).Words, "certificate is not trusted")
	}
	plain := listen(t, simulator.Config{Protocol: "ussdc", Settings: settings{"tls": "true"}})
	contains(t, gateway.Probe(deadline(t), plain.Account("north")).Words, "turn tls off")
}

func TestProbe(t *testing.T) {
	little := listen(t, simulator.Config{Protocol: "ussdc", Settings: settings{"byte_order": "little"}})
	pair := listen(t, simulator.Config{Protocol: "smpp", Settings: settings{"bind": "pair"}})
	check := func(account gateway.Account, ok bool, order, words string) {
		t.Helper()
		result := gateway.Probe(deadline(t), account)
		contains(t, result.Words, words)
		equal(t, result.OK, ok)
		equal(t, result.ByteOrder, order)
	}
	account := little.Account("south")
	check(account, true, "little", "accepted the bind")
	account.Settings = nil
	check(account, false, "little", "set “Byte order” (byte_order) to little. With that, the gateway accepted")
	account.Password = "wrong"
	check(account, false, "little", "password is wrong")
	account.Address = pair.Addr()
	check(account, false, "", "check that this port speaks USSDC")
	check(pair.Account("north"), true, "", "accepted the bind")
	equal(t, pair.Bound(), false)
	must(t, pair.Close())
	check(pair.Account("north"), false, "", "nothing is listening")
	check(gateway.Account{}, false, "", "name is required")
}

func TestCloseSendsWhatIsQueuedThenUnbinds(t *testing.T) {
	for _, protocol := range protocols {
		reports := make(chan string, 100)
		r := startRig(t, simulator.Config{Protocol: protocol, Settings: settings{"rate": "50"}, Report: func(line string) { reports <- line }})
		var dialogues []ussd.Dialogue
		for i := range 10 {
			dialogues = append(dialogues, r.dial(r.gateway.Handset(strconv.Itoa(100+i)), "*123#").Dialogue)
		}
		for _, d := range dialogues {
			r.say(d, ussd.End, "Bye")
		}
		must(t, r.pool.Close(deadline(t)))
		for _, d := range dialogues {
			r.shows(r.gateway.Handset(d.MSISDN), "Bye")
		}
		equal(t, receive(t, reports)+", "+receive(t, reports), "an application bound, an application unbound")
	}
}

func TestCloseGivesUpWithItsContext(t *testing.T) {
	s := startScript(t, "smpp", "", nil)
	g := s.bindSMPP()
	ctx, cancel := context.WithCancel(context.Background())
	closed := make(chan error)
	go func() { closed <- s.pool.Close(ctx) }()
	g.pdu(smpp.Unbind)
	cancel()
	equal(t, receive(t, closed), context.Canceled)
}

func TestTheTapKeepsSecretsApart(t *testing.T) {
	eachBind(t, func(t *testing.T, r rig) {
		var mu sync.Mutex
		var frames []gateway.Frame
		r.pool.SetTap(func(f gateway.Frame) {
			mu.Lock()
			defer mu.Unlock()
			frames = append(frames, f)
		})
		r.gateway.DropLinks()
		eventually(t, "all to bind again", func() bool {
			bound := true
			for _, c := range r.status().Connections {
				bound = bound && c.Binds == 2
			}
			return bound
		})
		h := r.gateway.Handset(number)
		d := r.dial(h, "*1*pin#").Dialogue
		r.say(d, ussd.End, "Your balance")
		r.shows(h, "Your balance")
		r.pool.SetTap(nil)

		mu.Lock()
		defer mu.Unlock()
		said := map[string]bool{}
		for _, f := range frames {
			for _, secret := range []string{password, "*pi", number, "balance"} {
				if strings.Contains(fmt.Sprint(f.Fields), secret) {
					t.Errorf("%s shows %s: %v", f.Command, secret, f.Fields)
				}
			}
			said[string(f.Direction)+" "+f.Text] = f.Key == d.Key && f.MSISDN == number && f.Account == "north"
		}
		equal(t, said["in *1*pin#"] && said["out Your balance"], true)
	})
}
