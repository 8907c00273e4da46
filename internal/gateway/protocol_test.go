package gateway_test

import (
	"context"
	"fmt"
	"log/slog"
	"sync/atomic"
	"testing"

	"github.com/starhash/starhash/internal/gateway"
	"github.com/starhash/starhash/internal/gateway/protocol"
	"github.com/starhash/starhash/internal/gateway/setting"
	"github.com/starhash/starhash/internal/ussd"
)

// inProcess is a gateway that is reached through channels, with no address, login or bind.
type inProcess struct {
	// Link is nil: a dialled dialogue needs only the methods below.
	ussd.Link
	options protocol.Options
	profile ussd.Profile
	running atomic.Bool
	events  chan ussd.Event
	screens chan ussd.Reply
}

func (g *inProcess) Profile() *ussd.Profile { return &g.profile }

func (g *inProcess) Send(_ ussd.Dialogue, reply ussd.Reply) error {
	g.screens <- reply
	return nil
}

func (g *inProcess) Run(stopping, _ context.Context) {
	g.running.Store(true)
	defer g.running.Store(false)
	for {
		select {
		case event := <-g.events:
			g.options.Handler.Handle(g, event)
		case <-stopping.Done():
			return
		}
	}
}

func (g *inProcess) Status() protocol.Status {
	if g.running.Load() {
		return protocol.Status{State: protocol.Bound}
	}
	return protocol.Status{State: protocol.Connecting}
}

var inProcessProtocol = protocol.Protocol{
	Name:     "local",
	Title:    "in-process",
	Dialects: []setting.Dialect{{Name: "plain", Preset: map[string]string{"network_code": "63902"}}},
	Settings: setting.Common,
	Limits:   func(string, setting.Values) ussd.Limits { return ussd.Limits{Octets: 90} },
	Open: func(options protocol.Options) (ussd.Link, protocol.Connector) {
		g := &inProcess{
			options: options,
			profile: options.Values.Profile(options.Account),
			events:  make(chan ussd.Event, 1),
			screens: make(chan ussd.Reply, 1),
		}
		return g, g
	},
	Probe: func(_ context.Context, options protocol.Options) protocol.ProbeResult {
		return protocol.ProbeResult{OK: true, Words: "probed " + options.Account}
	},
}

func TestAProtocolWithNoAddressOrLoginCarriesADialogue(t *testing.T) {
	gateway.Register(t, inProcessProtocol)
	a := &app{t: t, events: make(chan ussd.Event, 1)}
	a.pool = gateway.NewPool(a, slog.New(slog.DiscardHandler))
	a.pool.Sync([]gateway.Account{{Name: "north", Protocol: "local"}})
	equal(t, a.reach(gateway.Bound).Account, "north")
	a.link, _ = a.pool.Link("north")
	equal(t, a.link.Profile().NetworkCode, "63902")
	g := a.link.(*inProcess)

	g.events <- ussd.Event{Kind: ussd.Begin, Dialogue: ussd.Dialogue{Key: ussd.Key{ID: 7}, MSISDN: number, Dial: "*123#"}}
	d := a.expect(ussd.Begin).Dialogue
	a.say(d, ussd.Ask, "Your name?")
	equal(t, receive(t, g.screens), ussd.Reply{Kind: ussd.Ask, Text: "Your name?"})
	g.events <- ussd.Event{Kind: ussd.Input, Dialogue: d, Text: "Amina"}
	a.hear(&d, ussd.Input, "Amina")
	a.say(d, ussd.End, "Goodbye")
	equal(t, receive(t, g.screens), ussd.Reply{Kind: ussd.End, Text: "Goodbye"})

	must(t, a.pool.Close(deadline(t)))
	equal(t, g.running.Load(), false)
}

func TestAProtocolChecksAndProbesItsOwnAccounts(t *testing.T) {
	gateway.Register(t, inProcessProtocol)
	account := gateway.Account{Name: "north", Protocol: "local"}
	equal(t, account.Limits().Octets, 90)
	equal(t, gateway.Probe(t.Context(), account), gateway.ProbeResult{OK: true, Words: "probed north"})

	account.Login = "app"
	account.Settings = settings{"reconnect_min": "1s"}
	equal(t, fmt.Sprint(account.Validate()), "[login is not used by in-process accounts reconnect_min is not a setting of in-process accounts]")
}
