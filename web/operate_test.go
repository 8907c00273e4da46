package web_test

import (
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/dev/testenv"
	"github.com/starhash/starhash/internal/dev/testenv/site"
	"github.com/starhash/starhash/internal/engine"
	"github.com/starhash/starhash/internal/gateway"
	"github.com/starhash/starhash/internal/simulator"
	"github.com/starhash/starhash/internal/store"
)

const sendMoney = `
format: 1
timezone: Africa/Nairobi
country: KE
menus:
  - format: 1
    name: send
    title: Send money
    start: who
    steps:
      who: {type: input, text: "Hello {{ msisdn }}. Send to?", save: to, next: pin}
      pin: {type: input, text: Your PIN, save: pin, secret: true, next: done}
      done: {type: end, text: "Sent to {{ to }}"}
`

const routedSendMoney = sendMoney + `codes: [{code: "*55#", routes: [{menu: send, accounts: [north]}], deny: ["0733000003"]}]`

func TestAnOperatorConnectsRoutesAndFindsASession(t *testing.T) {
	s := site.New(t)
	s.Apply(sendMoney)
	g, err := simulator.Listen(simulator.Config{Protocol: gateway.USSDC, Login: "app", Password: "hush"})
	s.Must(err)
	t.Cleanup(func() { _ = g.Close() })
	p := s.Browser(auth.Operator)
	look := func(name, text string) {
		t.Helper()
		p.WaitText(text)
		p.CheckAccessibility()
		p.Screenshot(name)
	}
	look("overview-empty", "There is no account yet")

	p.Click("Accounts")
	p.Click("New account")
	p.Select("Dialect", "Huawei USSDC: UAP (4-octet service codes)")
	p.WaitText("Byte order")
	p.Fill("Address", g.Account("north").Address)
	p.Fill("Login", "app")
	p.Fill("Password", "hush")
	p.Click("Test connection")
	p.WaitText("gateway accepted the bind")
	p.ExpectStatus(http.StatusUnprocessableEntity)
	p.Click("Save")
	look("account-refused", "1 to 64 letters")
	p.WaitFor(`document.activeElement.name === "name"`)
	p.Fill("Name", "north")
	p.Click("Save")
	p.WaitText("Saved north")
	look("account", "since")
	s.WaitBound("north", g)

	p.Click("Service codes")
	p.Click("New code")
	p.Fill("Code", "*55")
	p.Select("Menu", "Send money (send)")
	p.Click("Add a route")
	p.WaitText("Route 2")
	p.Within("#route-2").Select("Menu", "Send money (send)")
	p.Within("#route-2").Click("Conditions")
	p.Within("#route-2").Fill("Days", "Saturday, sun")
	p.Click("Save")
	look("code", "route 1 comes first")
	p.Click("Move up")
	p.WaitNoText("route 1 comes first")
	p.Click("Save")
	p.WaitFor(`document.querySelector("#route-1 [name$=days]").value === "sat, sun" && !document.querySelector(".htmx-request")`)
	testenv.Eventually(t, "the routes are reordered", func() bool {
		code, err := s.Store.Config.Code(t.Context(), "*55#")
		return err == nil && len(code.Routes[0].Days) == 2
	})
	s.Reload()
	p.Open("/codes/explain?dial=*55*7%23&at=2026-12-21T09:00")
	look("explain", "Route 1, to Send money (send), is passed over: it is for other days")

	p.Click("Wire trace")
	p.Fill("Number", "0711 000001")
	p.Click("Start a trace")
	p.WaitText("runs until")
	s.Dial(g, "254711000001", "*55#").Type("0722000002", "4821").Ends("Sent to 0722000002")
	look("trace", "Open the session")
	s.Sessions(1)

	p.Click("Sessions")
	p.Fill("Number", "0711 000001")
	p.Click("Search")
	look("sessions", "Export CSV")
	p.Click(".table a")
	look("session", "Sent to 0722000002")
	p.Click("Overview")
	p.WaitFor(`document.querySelectorAll("starhash-chart canvas").length === 2`)
	look("overview", "Nothing needs attention")

	p.Click("Services")
	look("services-empty", "No services yet")
	p.Click("New service")
	p.Fill("Name", "crm")
	p.Fill("Secret headers", "X-Key: hush")
	p.ExpectStatus(http.StatusUnprocessableEntity)
	p.Click("Save")
	p.WaitText("address that starts with http")
	p.Fill("Address", "http://127.0.0.1:1")
	p.Click("Save")
	p.WaitText("Stored headers: X-Key")
	p.Click("Delete this service")
	look("service", "This cannot be undone")
	p.Click("Yes, delete")
	p.WaitText("Deleted crm")
}

func holds(t *testing.T, answer site.Response, wanted string, unwanted ...string) {
	t.Helper()
	if !strings.Contains(answer.Body, wanted) {
		t.Errorf("status %d, and no %q in %s", answer.Status, wanted, answer.Body)
	}
	for _, text := range unwanted {
		if strings.Contains(answer.Body, text) {
			t.Errorf("the answer with %q also has %q", wanted, text)
		}
	}
}

func TestNumbersAndSecretsReachOnlyThoseWhoMaySeeThem(t *testing.T) {
	s := site.New(t)
	g := s.Gateway("north", simulator.Config{Protocol: gateway.SMPP})
	s.Apply(routedSendMoney)
	admin, marketer := s.Client(auth.Admin), s.Client(auth.Marketer)
	admin.Post("/trace", url.Values{"account": {"north"}, "for": {"5m"}})
	s.Dial(g, "254711000001", "*55#").Type("0722 000 002", "pin-4821").Ends("Sent to 0722 000 002")
	s.Dial(g, "254733000003", "*55*0722000002*9876543#").Ends("Sorry, this service is not available.")
	session := "/sessions/" + s.Sessions(2)[0].ID.String()

	holds(t, admin.Get(session), "Hello 254711000001", "pin-4821")
	holds(t, admin.Get("/trace"), "Your PIN", "pin-4821", "9876543")
	holds(t, admin.Get("/sessions?outcome=refused"), "deny list", "254711000001")
	for _, path := range []string{session, "/sessions", "/sessions/export.csv"} {
		holds(t, marketer.Get(path), "2547*****001", "711000001", "0722 000 002", "0722000002")
	}
	if got := marketer.Get("/sessions?number=254711000001").Status; got != http.StatusForbidden {
		t.Errorf("a marketer's search by number: %d", got)
	}
	metrics := s.Client("").Get("/metrics")
	holds(t, metrics, `starhash_sessions_total{account="north",outcome="completed"} 1`, "254711000001")
	holds(t, metrics, `starhash_link_up{account="north"} 1`)

	s.Must(s.Store.Live.SaveNotes(t.Context(), []engine.Note{
		{MSISDN: "254711000001", Kind: "opt-out", Value: []byte("1")}, {MSISDN: "254711000001", Kind: "language", Value: []byte("sw")},
	}))
	holds(t, admin.Get("/sessions/export.csv?number=0711000001"), "254711000001", "254733000003")
	admin.Post("/settings/erase", url.Values{"number": {"0711 000001"}, "sure": {"true"}})
	holds(t, admin.Get("/settings"), "Sessions deleted: 1. Remembered values deleted: 1.")
	for _, path := range []string{"/sessions", "/trace"} {
		holds(t, admin.Get(path), "254733000003", "711000001")
	}
	var named int
	s.Must(s.SQL().QueryRow(t.Context(), "SELECT count(*) FROM audit_log a WHERE a::text ~ '711000001|733000003'").Scan(&named))
	if notes, err := s.Store.Live.Notes(t.Context(), []string{"254711000001"}); named > 0 || err != nil || len(notes) != 1 || notes[0].Kind != "opt-out" {
		t.Errorf("%d audit entries name a number; the notes are %v, %v", named, notes, err)
	}
}

func TestServicesDeletionsAndRetention(t *testing.T) {
	s := site.New(t)
	g := s.Gateway("north", simulator.Config{Protocol: gateway.SMPP})
	crm := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Header.Get("X-Key") != "hush-hush" || r.URL.Path != "/" {
			w.WriteHeader(http.StatusUnauthorized)
		}
	}))
	t.Cleanup(crm.Close)
	operator := s.Client(auth.Operator)
	form := url.Values{"name": {"crm"}, "url": {crm.URL}, "headers": {"X-Key: hush-hush"}}
	operator.Post("/services/_new", form)
	holds(t, operator.Post("/services/_new", form), "already a service", "hush-hush")
	holds(t, operator.Post("/services/_test", url.Values{"url": {crm.URL}, "existing": {"crm"}}), "answered 200")
	holds(t, operator.Post("/services/_test", url.Values{"url": {crm.URL}}), "401 Unauthorized")
	s.Apply(`
format: 1
retention_days: 2
menus:
  - format: 1
    name: balance
    start: ask
    steps:
      ask: {type: call, service: crm, path: /balance, next: done, failed: done}
      done: {type: end, text: Goodbye}
codes: [{code: "*56#", routes: [{menu: balance, accounts: [north]}], rate_limit: {dials: 1, per: 1h}}]`)
	s.Dial(g, "254711000001", "*56#").Ends("Goodbye")
	s.Reload()
	s.Dial(g, "254711000001", "*56#").Ends("You have dialled too often. Please try again later.")
	holds(t, operator.Get("/services/crm"), "401 Unauthorized", "hush-hush")
	holds(t, operator.Get("/overview"), "A call to crm failed")

	holds(t, operator.Post("/services/crm/delete", nil), "the live version of balance")
	holds(t, operator.Post("/accounts/north/delete", nil), "the routes of *56#")
	operator.Post("/codes/%2A56%23/delete", nil)
	operator.Post("/accounts/north/delete", nil)
	holds(t, operator.Get("/accounts"), "No accounts yet")

	today := s.Sessions(2)[0]
	for _, days := range []int{1, 4} {
		old, began := today, time.Now().AddDate(0, 0, -days).UnixMilli()
		for i := range 6 {
			old.ID[i] = byte(began >> (40 - 8*i))
		}
		s.Must(s.Store.Live.AddSessions(t.Context(), []*engine.Record{&old}))
	}
	s.Must(s.Store.Upkeep.DropOldSessions(t.Context()))
	if kept, err := s.Store.Records.SearchSessions(t.Context(), store.SessionFilter{}, 0, 10); err != nil || len(kept) != 3 {
		t.Errorf("%d sessions are kept, want today's two and yesterday's: %v", len(kept), err)
	}
}
