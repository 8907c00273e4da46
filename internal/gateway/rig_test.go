package gateway_test

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"log/slog"
	"maps"
	"net/http/httptest"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/starhash/starhash/internal/gateway"
	"github.com/starhash/starhash/internal/gateway/aggregator"
	"github.com/starhash/starhash/internal/simulator"
	"github.com/starhash/starhash/internal/ussd"
)

const (
	number   = "254700000001"
	password = "s3cret"
	patience = 30 * time.Second
)

type settings = map[string]string

// app stands where the engine does: a test takes its events one by one and replies.
type app struct {
	t      testing.TB
	pool   *gateway.Pool
	link   ussd.Link
	events chan ussd.Event
	log    lockedBuffer
	// direct, if set, takes the events instead.
	direct atomic.Pointer[func(ussd.Link, ussd.Event)]
}

func (a *app) Handle(link ussd.Link, event ussd.Event) {
	if direct := a.direct.Load(); direct != nil {
		(*direct)(link, event)
	} else {
		a.events <- event
	}
}

func startApp(t testing.TB, account gateway.Account) *app {
	t.Helper()
	a := &app{t: t, events: make(chan ussd.Event, 10_000)}
	a.pool = gateway.NewPool(a, slog.New(slog.NewTextHandler(&a.log, nil)))
	t.Cleanup(func() {
		ended, cancel := context.WithCancel(context.Background())
		cancel()
		_ = a.pool.Close(ended)
	})
	if !account.Called() {
		quick := settings{"reconnect_min": "10ms", "reconnect_max": "100ms"}
		maps.Copy(quick, account.Settings)
		account.Settings = quick
	}
	if faults := account.Validate(); len(faults) > 0 {
		t.Fatal(faults)
	}
	a.pool.Sync([]gateway.Account{account})
	a.link, _ = a.pool.Link(account.Name)
	return a
}

func (a *app) status() gateway.Status { return a.pool.Status()[0] }

func (a *app) reach(state gateway.State) (status gateway.Status) {
	a.t.Helper()
	eventually(a.t, "state "+string(state), func() bool {
		status = a.status()
		return status.State == state
	})
	return status
}

func (a *app) rebound(binds uint64) {
	a.t.Helper()
	eventually(a.t, "another bind", func() bool { return a.status().Connections[0].Binds >= binds })
}

// expect returns the next event, which must be of this kind. Accepted is passed
// over unless it is asked for, since not every gateway sends it.
func (a *app) expect(kind ussd.EventKind) ussd.Event {
	a.t.Helper()
	for {
		event := receive(a.t, a.events)
		if event.Kind == kind {
			return event
		}
		if event.Kind != ussd.Accepted {
			a.t.Fatalf("got event %+v, want kind %d", event, kind)
		}
	}
}

// hear expects an event in a dialogue, and renews the dialogue as the engine does.
func (a *app) hear(d *ussd.Dialogue, kind ussd.EventKind, text string) ussd.Event {
	a.t.Helper()
	event := a.expect(kind)
	equal(a.t, event.Dialogue.Key, d.Key)
	equal(a.t, event.Text, text)
	if kind == ussd.Input || kind == ussd.Acknowledged {
		d.Echo = event.Dialogue.Echo
	}
	return event
}

func (a *app) say(d ussd.Dialogue, kind ussd.ReplyKind, text string) {
	a.t.Helper()
	must(a.t, a.link.Send(d, ussd.Reply{Kind: kind, Text: text}))
}

func (a *app) push(msisdn string, kind ussd.ReplyKind, text string) ussd.Dialogue {
	a.t.Helper()
	d, _, err := a.link.Open(msisdn, "*123#")
	must(a.t, err)
	a.say(d, kind, text)
	return d
}

func (a *app) charge(d ussd.Dialogue) <-chan ussd.ChargeAnswer {
	a.t.Helper()
	answers := make(chan ussd.ChargeAnswer, 4)
	must(a.t, a.link.Charge(d, bundle, func(answer ussd.ChargeAnswer) { answers <- answer }))
	return answers
}

var bundle = ussd.Charge{Amount: 150, Type: ussd.PerMessage, Location: ussd.AtBoth, Source: "BUNDLE-D"}

// rig is an app bound to a simulated gateway, which must find nothing to refuse.
type rig struct {
	*app
	gateway *simulator.Gateway
}

func listen(t testing.TB, config simulator.Config) *simulator.Gateway {
	t.Helper()
	config.Login, config.Password = "app", cmp.Or(config.Password, password)
	g, err := simulator.Listen(config)
	must(t, err)
	t.Cleanup(func() { must(t, g.Close()) })
	return g
}

func startRig(t testing.TB, config simulator.Config) rig {
	t.Helper()
	var server *httptest.Server
	if config.Protocol == gateway.HTTP {
		server = httptest.NewUnstartedServer(nil)
		// The Close of httptest would wait out the deadline of a request that the test has left unanswered.
		t.Cleanup(func() { _ = server.Config.Close() })
		config.Password = password + "-of-an-address"
		config.Address = "http://" + server.Listener.Addr().String() + aggregator.Path("north", config.Password)
	}
	g := listen(t, config)
	r := rig{startApp(t, g.Account("north")), g}
	t.Cleanup(func() {
		if violations := g.Violations(); len(violations) > 0 {
			t.Errorf("the gateway refused: %q", violations)
		}
	})
	if server == nil {
		r.reach(gateway.Bound)
		return r
	}
	server.Config.Handler = aggregator.NewHandler(r.pool.Link, nil, slog.New(slog.NewTextHandler(&r.log, nil)))
	server.Start()
	return r
}

func (r rig) account() gateway.Account { return r.gateway.Account("north") }

// dial returns the Begin of a dial; the screens that follow come from h.Wait.
func (r rig) dial(h *simulator.Handset, dial string) ussd.Event {
	r.t.Helper()
	unwaited, cancel := context.WithCancel(context.Background())
	cancel()
	if _, err := h.Dial(unwaited, dial); !errors.Is(err, context.Canceled) {
		r.t.Fatalf("dial: %v", err)
	}
	return r.expect(ussd.Begin)
}

func (r rig) shows(h *simulator.Handset, text string) simulator.Screen {
	r.t.Helper()
	screen, err := h.Wait(deadline(r.t))
	must(r.t, err)
	equal(r.t, screen.Text, text)
	return screen
}

func (r rig) released(screen simulator.Screen, err error) {
	r.t.Helper()
	if !errors.Is(err, simulator.ErrReleased) {
		r.t.Fatalf("got %+v and %v, want a release", screen, err)
	}
}

func (r rig) idle() {
	r.t.Helper()
	eventually(r.t, "no open session", func() bool { return r.gateway.Counts().Sessions == 0 })
}

// eachGateway runs a test against every dialect of every protocol.
func eachGateway(t *testing.T, test func(*testing.T, rig)) {
	eachBind(t, test)
	eachAggregator(t, test)
}

func eachAggregator(t *testing.T, test func(*testing.T, rig)) {
	for _, dialect := range aggregator.Dialects {
		config := simulator.Config{Protocol: gateway.HTTP, Dialect: dialect.Name, Settings: settings{"reply_timeout": patience.String()}}
		t.Run(dialect.Name, func(t *testing.T) { test(t, startRig(t, config)) })
	}
}

// eachBind runs a test against every dialect that binds, and the other ways to bind.
func eachBind(t *testing.T, test func(*testing.T, rig)) {
	configs := map[string]simulator.Config{
		"pairs":          {Protocol: "smpp", Settings: settings{"bind": "pair", "connections": "2"}},
		"late responses": {Protocol: "smpp", Faults: simulator.Faults{LateResponses: true}},
		"duplicates":     {Protocol: "smpp", Faults: simulator.Faults{Duplicate: true}, Settings: settings{"connections": "3"}},
		"gsm alphabet":   {Protocol: "smpp", Dialect: "generic", Settings: settings{"alphabet": "gsm"}},
		"uap little":     {Protocol: "ussdc", Settings: settings{"byte_order": "little", "connections": "2"}},
		"cuap little":    {Protocol: "ussdc", Dialect: "cuap", Settings: settings{"byte_order": "little", "wide_coding": "gbk-11"}},
	}
	for _, name := range []string{gateway.SMPP, gateway.USSDC} {
		protocol, _ := gateway.FindProtocol(name)
		for _, dialect := range protocol.Dialects {
			configs[dialect.Name] = simulator.Config{Protocol: protocol.Name, Dialect: dialect.Name}
		}
	}
	for name, config := range configs {
		t.Run(name, func(t *testing.T) { test(t, startRig(t, config)) })
	}
}

func deadline(t testing.TB) context.Context {
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	t.Cleanup(cancel)
	return ctx
}

func receive[T any](t testing.TB, from <-chan T) (value T) {
	t.Helper()
	select {
	case value = <-from:
	case <-time.After(patience):
		t.Fatalf("no %T arrived", value)
	}
	return value
}

func eventually(t testing.TB, what string, condition func() bool) {
	t.Helper()
	for limit := time.Now().Add(patience); !condition(); time.Sleep(time.Millisecond) {
		if time.Now().After(limit) {
			t.Fatalf("waited in vain for %s", what)
		}
	}
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func equal[T comparable](t testing.TB, got, want T) {
	t.Helper()
	if got != want {
		t.Fatalf("got %+v, want %+v", got, want)
	}
}

func contains(t testing.TB, text, part string) {
	t.Helper()
	if !bytes.Contains([]byte(text), []byte(part)) {
		t.Fatalf("%q lacks %q", text, part)
	}
}

type lockedBuffer struct {
	mu     sync.Mutex
	buffer bytes.Buffer
}

func (b *lockedBuffer) Write(p []byte) (int, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.buffer.Write(p)
}

func (b *lockedBuffer) String() string {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.buffer.String()
}
