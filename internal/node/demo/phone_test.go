package demo_test

import (
	"testing"

	"github.com/starhash/starhash/internal/dev/testenv"
	"github.com/starhash/starhash/internal/dev/testenv/rig"
	"github.com/starhash/starhash/internal/engine"
	"github.com/starhash/starhash/internal/gateway"
	"github.com/starhash/starhash/internal/node/demo"
)

func TestThePhoneEndsAPushedMenuWithNoWarning(t *testing.T) {
	r := rig.New(t)
	d, err := demo.Start(t.Context(), r.Store, r.Admin, r.USSDURL())
	r.Must(err)
	t.Cleanup(d.Close)
	r.Apply(`{format: 1, menus: [{format: 1, name: hello, start: ask, steps: {ask: {type: input, text: Name, save: name, next: bye}, bye: {type: end, text: Bye}}}]}`)
	for _, g := range d.Gateways {
		if g.Protocol == gateway.HTTP {
			continue
		}
		r.WaitBound(g.Name, g.Gateway)
		phone, number := d.Phone(1), "254700000001"
		r.Must(phone.Dial(t.Context(), g.Name, number, "*999#"))
		link, _ := r.Node.Pool.Link(g.Name)
		testenv.Eventually(t, "the subscriber is free", func() bool {
			return r.Node.Engine.Push(link, engine.Push{MSISDN: number, Code: "*123#", Menu: "hello", Done: func(engine.PushOutcome) {}}) == nil
		})
		testenv.Eventually(t, "the push arrives", func() bool { return phone.Receive(t.Context(), number) })
		if phone.Answer(t.Context(), "A"); phone.Display().Text != "Bye" {
			t.Errorf("%s shows %+v", g.Name, phone.Display())
		}
		if phone.Answer(t.Context(), ""); phone.Display().Trouble != "" || phone.Display().Open {
			t.Errorf("%s ends with %+v", g.Name, phone.Display())
		}
	}
}
