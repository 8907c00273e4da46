package load_test

import (
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/starhash/starhash/internal/dev/testenv/rig"
	"github.com/starhash/starhash/internal/engine"
	"github.com/starhash/starhash/internal/simulator/load"
)

const secret = "the-secret-of-this-test"

func run(t *testing.T, protocol string, edit func(*load.Plan)) (*rig.Rig, *load.Result) {
	t.Parallel()
	r := rig.New(t)
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	r.Must(err)
	defer listener.Close()
	account := fmt.Sprintf("address: %q, login: app, password: secret", listener.Addr())
	if protocol == "http" {
		account = "password: " + secret
	}
	r.Apply(fmt.Sprintf(`
format: 1
accounts: [{name: net, protocol: %s, %s}]
rules: [{name: fee, amount: 1, currency: KES}]
menus:
  - format: 1
    name: m
    start: ask
    steps:
      ask: {type: choice, text: 'Pay {{ price("fee") }}?', options: [{label: "Yes", next: pay}]}
      pay: {type: charge, rule: fee, next: thanks, failed: sorry}
      thanks: {type: end, text: Thanks}
      sorry: {type: end, text: Sorry}
codes: [{code: "*1#", routes: [{menu: m}]}]
`, protocol, account))
	plan := load.Plan{
		Protocol: protocol, Login: "app", Password: "secret", Keys: []string{"*1#", "1"}, Expect: []string{"Pay", "Thanks"},
		Sessions: 20, Rate: 200, Duration: 500 * time.Millisecond, FirstNumber: 254700000000, Numbers: 40,
	}
	edit(&plan)
	var result *load.Result
	if protocol == "http" {
		result, err = load.Call(t.Context(), r.USSDURL()+"/ussd/net/"+secret, plan, nil)
	} else {
		result, err = load.Run(t.Context(), listener, plan, nil)
	}
	r.Must(err)
	return r, result
}

func TestEverySessionOfARunIsRecordedAndCharged(t *testing.T) {
	for _, protocol := range []string{"smpp", "ussdc", "http"} {
		t.Run(protocol, func(t *testing.T) {
			r, result := run(t, protocol, func(*load.Plan) {})
			r.Must(result.Err())
			sessions, charges := len(r.Sessions(result.Completed)), len(r.Charges())
			if sessions == 0 || sessions != result.Completed || charges != sessions || result.Screens != 2*sessions {
				t.Errorf("%d sessions and %d charges stored; the run completed %d in %d screens",
					sessions, charges, result.Completed, result.Screens)
			}
		})
	}
}

func TestAWrongScreenFailsTheRun(t *testing.T) {
	_, result := run(t, "smpp", func(plan *load.Plan) { plan.Expect[0] = "Welcome" })
	if err := result.Err(); err == nil || !strings.Contains(err.Error(), "Pay 1.00") || result.Screens != 0 {
		t.Errorf("%d screens, %v", result.Screens, err)
	}
}

func TestARunOverHTTPHangsUpWhatItLeavesOpen(t *testing.T) {
	r, result := run(t, "http", func(plan *load.Plan) { plan.Keys, plan.Expect = plan.Keys[:1], plan.Expect[:1] })
	r.Must(result.Err())
	for _, session := range r.Sessions(max(result.Completed, 1)) {
		if session.Outcome != engine.HungUp {
			t.Fatalf("a session is %s", session.Outcome)
		}
	}
}

func TestARunOverHTTPReadsAnyReplyAndNamesARefusal(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path != "/right" {
			http.Error(w, "no such account", http.StatusNotFound)
			return
		}
		w.Header().Set("Connection", "close")
		_, _ = io.WriteString(w, "END Sent in")
		_ = http.NewResponseController(w).Flush()
		_, _ = io.WriteString(w, " chunks")
	}))
	defer server.Close()
	plan := load.Plan{Protocol: "http", Keys: []string{"*1#"}, Expect: []string{"in chunks"}, Sessions: 2, Rate: 100, Duration: 500 * time.Millisecond, Numbers: 2}
	if result, err := load.Call(t.Context(), server.URL+"/right", plan, nil); err != nil || result.Err() != nil || result.Screens == 0 {
		t.Errorf("%+v, %v", result, err)
	}
	if _, err := load.Call(t.Context(), server.URL+"/wrong", plan, nil); err == nil || !strings.Contains(err.Error(), "404 Not Found") {
		t.Errorf("got %v", err)
	}
}

func TestQuantiles(t *testing.T) {
	var h load.Histogram
	for i := 1; i <= 1000; i++ {
		h.Add(time.Duration(i) * time.Millisecond)
	}
	for q, want := range map[float64]time.Duration{0.001: time.Millisecond, 0.5: 500 * time.Millisecond, 0.99: 990 * time.Millisecond} {
		if got := h.Quantile(q); got < want || got > want+want/60 {
			t.Errorf("quantile %v is %v, want %v", q, got, want)
		}
	}
}
