package engine_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/dev/testenv"
	"github.com/starhash/starhash/internal/dev/testenv/rig"
	"github.com/starhash/starhash/internal/engine"
	"github.com/starhash/starhash/internal/menu/dialog"
	"github.com/starhash/starhash/internal/simulator"
)

const dearSetup = `
format: 1
services: [{name: shop, url: %q}]
rules: [{name: day, amount: "1.50", currency: KES}]
menus:
  - format: 1
    name: dear
    start: home
    steps:
      home:
        type: choice
        text: Home
        options: [{label: Endless, next: endless}, {label: List, next: fetch}, {label: 'Pay {{ price("day") }}', next: pay}]
      endless:
        type: choice
        list: {from: 1..60000, when: "count(1..190000, # %% item == 1) < 0", label: "{{ item }}", next: done}
      fetch: {type: call, service: shop, save: reply, next: pick}
      pick: {type: choice, text: Pick, save: offer, list: {from: reply, label: "{{ item }}", next: done}}
      pay: {type: charge, rule: day, next: work}
      work: {type: set, values: {offer: "{{ sum(1..20000) }}"}, next: done}
      done: {type: end, text: "Got {{ offer }}"}
  - {format: 1, name: plain, start: hello, steps: {hello: {type: end, text: Hello}}}
codes:
  - {code: "*123#", routes: [{menu: dear}]}
  - {code: "*200#", routes: [{menu: plain}]}
`

func newDearRig(t *testing.T, config simulator.Config) (*rig.Rig, *simulator.Gateway) {
	t.Parallel()
	r := rig.New(t)
	service := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		fmt.Fprint(w, "["+strings.Repeat(`"An offer",`, 1399)+`"The last"]`)
	}))
	t.Cleanup(service.Close)
	r.Apply(fmt.Sprintf(dearSetup, service.URL))
	return r, r.Gateway("net", config)
}

func TestADearTurnShowsAndRecordsWhatACheapOneWould(t *testing.T) {
	r, gateway := newDearRig(t, smpp)
	r.Dial(gateway, amina, "*123#").Type("2").Shows("1. An offer").Type("98", "1401").Ends("Got The last")
	var typed []string
	for _, entry := range r.Sessions(1)[0].Transcript {
		if entry.Kind == engine.Typed {
			typed = append(typed, entry.Step+" "+entry.Text)
		}
	}
	if got := strings.Join(typed, ", "); got != "home 2, pick 98, pick 1401" {
		t.Errorf("the transcript has %s", got)
	}
}

func TestAnEndlessTurnHoldsUpNobodyAndIsGivenUp(t *testing.T) {
	r, gateway := newDearRig(t, simulator.Config{Protocol: "ussdc", Settings: map[string]string{"reply_timeout": "8s"}})
	stuck := r.Dial(gateway, amina, "*123#")
	ended := make(chan struct{})
	go func() {
		defer close(ended)
		stuck.Type("1").Ends("Sorry, something went wrong")
	}()
	testenv.Eventually(t, "the turn is in the slow lane", func() bool {
		return r.Node.Engine.Stats().SlowTurns[dialog.StepName{Menu: "dear", Step: "endless"}] == 1
	})

	r.Dial(gateway, brian, "*200#").Ends("Hello")
	r.Dial(gateway, brian, "*123#").Type("2").Shows("1. An offer").Type("1").Ends("Got An offer")
	r.Dial(gateway, brian, "*123#").Type("3").Ends("Got 200010000")
	select {
	case <-ended:
		t.Error("the others waited for the endless turn")
	default:
	}

	<-ended
	record := r.Sessions(4)[0]
	if record.Outcome != engine.MenuFault || !strings.Contains(record.Detail, "step endless: the steps before this screen were too much work") {
		t.Errorf("it ended as %s: %s", record.Outcome, record.Detail)
	}
	if charges := r.Charges(); len(charges) != 1 || charges[0].Status != billing.Confirmed {
		t.Errorf("the charges are %+v", charges)
	}
}
