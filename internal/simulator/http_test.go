package simulator_test

import (
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/starhash/starhash/internal/dev/testenv"
	"github.com/starhash/starhash/internal/dev/testenv/rig"
	"github.com/starhash/starhash/internal/engine"
	"github.com/starhash/starhash/internal/gateway"
	"github.com/starhash/starhash/internal/simulator"
	"github.com/starhash/starhash/internal/simulator/aggregator"
)

const greeter = `
format: 1
menus:
  - format: 1
    name: greeter
    start: home
    steps:
      home: {type: choice, text: 'Say "hi" & <wave>', options: [{label: Go, next: name}]}
      name: {type: input, text: Name?, save: name, next: note}
      note: {type: notice, text: One moment, next: bye}
      bye: {type: end, text: "Bye {{ name }}"}
codes: [{code: "*384*7#", routes: [{menu: greeter}]}]
`

func TestEachAggregatorHoldsDialoguesWithANode(t *testing.T) {
	r := rig.New(t)
	r.Apply(greeter)
	protocol, _ := gateway.FindProtocol(gateway.HTTP)
	want := map[string][]engine.Outcome{}
	total := 0
	for _, dialect := range protocol.Dialects {
		g := r.Gateway(dialect.Name, simulator.Config{Protocol: gateway.HTTP, Dialect: dialect.Name})
		for _, faults := range []simulator.Faults{{}, {Duplicate: true, Delay: time.Millisecond}} {
			g.SetFaults(faults)
			r.Dial(g, number, "*384*7#").Shows("Say \"hi\" & <wave>\n1. Go").Type("1", "A*b & <c>").Shows("One moment").Type("1").Ends("Bye A*b & <c>")
			want[dialect.Name] = append(want[dialect.Name], engine.Completed)
		}
		g.SetFaults(simulator.Faults{})
		if aggregator.Dialects[dialect.Name].Reports(aggregator.HangUp) {
			r.Dial(g, "254700000002", "*384*7*1#").Shows("Name?").Handset.HangUp()
			r.Dial(g, "254700000003", "*384*7#").Handset.TimeOut()
			// The others report a time-out as they do a hang-up.
			slow := engine.HungUp
			if slices.Contains([]string{"hubtel", "truroute", "infobip"}, dialect.Name) {
				slow = engine.TimedOut
			}
			want[dialect.Name] = append(want[dialect.Name], engine.HungUp, slow)
		}
		total += len(want[dialect.Name])
	}
	got := map[string][]engine.Outcome{}
	for _, session := range r.Sessions(total) {
		got[session.Account] = append(got[session.Account], session.Outcome)
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("the outcomes are\n%v\nwant\n%v", got, want)
	}
}

// calling starts an aggregator that calls a handler.
func calling(t *testing.T, config simulator.Config, handler http.HandlerFunc) *simulator.Gateway {
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	config.Protocol = gateway.HTTP
	config.Address = server.URL + "/ussd/north/hush"
	g, err := simulator.Listen(config)
	must(t, err)
	t.Cleanup(func() { must(t, g.Close()) })
	return g
}

func TestAnAggregatorRefusesABadReply(t *testing.T) {
	for _, c := range []struct{ dialect, reply, want string }{
		{"africastalking", "Hello", "neither CON nor END"},
		{"africastalking", "CON " + strings.Repeat("a", 161), "161 characters"},
		{"hubtel", `{"Type":"Response","Message":"Hello"}`, "SessionId"},
		{"arkesel", `CON Hello`, "not a JSON object"},
		{"nalo", `{"USERID":"simulator","MSISDN":"` + number + `","MSG":"Hello","MSGTYPE":"true"}`, "MSGTYPE"},
		{"korba", `{"message":"Hello","ussdServiceOp":1}`, "ussdServiceOp"},
		{"flares", "Hello", "charge: N"},
		{"flares-xml", "<response><applicationResponse>A & B</applicationResponse></response>", "XML syntax"},
		{"truroute", "<ussd><type>1</type><msg>Hello</msg><premium><cost>0</cost></premium></ussd>", "type is neither"},
		{"infobip", `{"ussdMenu":"Hello","responseExitCode":200,"responseMessage":""}`, "shouldClose"},
		{"yo", "responseString=Hello", "action"},
	} {
		g := calling(t, simulator.Config{Dialect: c.dialect}, func(w http.ResponseWriter, _ *http.Request) { _, _ = io.WriteString(w, c.reply) })
		if _, err := g.Handset(number).Dial(t.Context(), "*123#"); !errors.Is(err, simulator.ErrRefused) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s took %s: %v", c.dialect, c.reply, err)
		}
	}
}

func TestAnAggregatorGivesUpOnARequest(t *testing.T) {
	statuses := make(chan string, 10)
	hang := func(_ http.ResponseWriter, r *http.Request) {
		statuses <- r.PostFormValue("status")
		if r.PostFormValue("status") == "" {
			<-r.Context().Done()
		}
	}
	g := calling(t, simulator.Config{}, hang)
	go func() {
		<-statuses
		g.DropLinks()
	}()
	if _, err := g.Handset(number).Dial(t.Context(), "*123#"); !errors.Is(err, simulator.ErrLinkLost) {
		t.Errorf("after a drop: %v", err)
	}

	g = calling(t, simulator.Config{Settings: map[string]string{"reply_timeout": "1s"}}, hang)
	if _, err := g.Handset(number).Dial(t.Context(), "*123#"); !errors.Is(err, simulator.ErrTimedOut) {
		t.Errorf("after the deadline: %v", err)
	}
	testenv.Eventually(t, "the end event", func() bool { return len(statuses) > 0 && <-statuses == "Failed" })
}
