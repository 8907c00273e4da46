package accounts_test

import (
	"errors"
	"maps"
	"net/http"
	"net/url"
	"strings"
	"testing"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/dev/testenv/browser"
	"github.com/starhash/starhash/internal/dev/testenv/site"
	"github.com/starhash/starhash/internal/gateway"
	"github.com/starhash/starhash/internal/simulator"
)

const (
	number = "254711000001"
	secret = "the-secret-of-this-test"
	bank   = `
format: 1
menus:
  - format: 1
    name: bank
    start: pin
    steps:
      pin: {type: input, text: Your PIN, save: pin, secret: true, next: home}
      home: {type: choice, text: Welcome, options: [{label: Balance, next: done}]}
      done: {type: end, text: You have 5.00}
codes: [{code: "*384*7#", routes: [{menu: bank}]}]
`
	kenya = "accounts: [{name: kenya, protocol: http, password: " + secret + "}]"
)

func aggregatorAt(s *site.Site, dialect, address string) *simulator.Gateway {
	g, err := simulator.Listen(simulator.Config{Protocol: gateway.HTTP, Dialect: dialect, Address: address})
	s.Must(err)
	s.T.Cleanup(func() { _ = g.Close() })
	return g
}

func refuses(s *site.Site, g *simulator.Gateway) {
	s.T.Helper()
	if screen, err := g.Handset(number).Dial(s.T.Context(), "*384*7#"); !errors.Is(err, simulator.ErrRefused) {
		s.T.Fatalf("got %+v and %v, want a refusal", screen, err)
	}
}

func look(p *browser.Page, name, text string) {
	p.WaitText(text)
	p.CheckAccessibility()
	p.Screenshot(name)
}

func TestAnOperatorConnectsAnAggregator(t *testing.T) {
	t.Parallel()
	s := site.New(t)
	s.App.USSDListen = strings.TrimPrefix(s.USSDURL(), "http://")
	s.Apply(bank)
	p := s.Browser(auth.Operator)
	p.Open("/accounts/_new")
	p.Fill("Name", "kenya")
	p.Select("Dialect", "HTTP: Africa's Talking")
	look(p, "http-new", "Allowed addresses")
	p.WaitNoText("Login")
	p.WaitNoText("Test connection")
	p.Click("Save")
	p.WaitText("Saved kenya")
	s.Reload()
	look(p, "http-waiting", "Waiting for the first request")
	p.Click("Overview")
	look(p, "http-overview", "Nothing needs attention")
	p.WaitText("1 of 1")

	p.Open("/accounts/kenya")
	p.Click("Show the address")
	address := p.Value("Callback address")
	refuses(s, aggregatorAt(s, "hubtel", address))
	look(p, "http-mismatched", "hubtel")
	first := aggregatorAt(s, "africastalking", address)
	s.Dial(first, number, "*384*7#").Shows("Your PIN")
	p.WaitText("Active")
	p.WaitText("Last request at")

	p.Click("Replace the secret")
	p.Click("Make a new address")
	look(p, "http-replaced", "The old address works until")
	s.Reload()
	second := aggregatorAt(s, "africastalking", p.Value("Callback address"))
	s.Dial(first, number, "*384*7#").Shows("Your PIN")
	s.Dial(second, number, "*384*7#").Shows("Your PIN")
	p.Click("Stop the old address now")
	p.WaitNoText("The old address works until")
	s.Reload()
	refuses(s, first)

	p.Fill("Allowed addresses", "192.0.2.0/24")
	p.Click("Save")
	p.WaitText("Saved kenya")
	s.Reload()
	refuses(s, second)
	p.Fill("Allowed addresses", "192.0.2.0/24\n127.0.0.1")
	p.Click("Save")
	p.WaitFor(`document.querySelector("[name=allowed_addresses]").defaultValue.includes("127.0.0.1")`)
	s.Reload()
	s.Dial(second, number, "*384*7#").Shows("Your PIN")
	p.Click("Accounts")
	look(p, "http-list", "Last request at")
}

func TestAnOperatorDescribesAFormatAndTriesIt(t *testing.T) {
	t.Parallel()
	s := site.New(t)
	p := s.Browser(auth.Operator)
	p.Open("/accounts/_new")
	p.Fill("Name", "tanzania")
	p.Select("Dialect", "HTTP: Hubtel")
	p.Fill("Request", `{"command":"initiate","msisdn":"255700000001","session_id":"77","payload":{"request_id":"0","response":"*150#"}}`)
	p.Select("Dialect", "HTTP: Korba and Uzo")
	p.WaitFor(`document.querySelector("[name=session_field]").value === "sessionID"`)
	p.Click("Read it")
	p.WaitFor(`document.querySelector("#trial .notice") !== null`)

	p.Click("Describe the format")
	const reply = `{"command":"WORD","session_id":"{{ request.session_id }}","payload":{"request":"{{ screen }}"}}`
	want := map[string]string{"hangup_when": "none"}
	for _, field := range [][3]string{
		{"Session field", "session_field", "session_id"},
		{"Input field", "input_field", "payload.response"},
		{"A dial has", "dial_when", "command = initiate"},
		{"An answer has", "answer_when", "command = continue"},
		{"Reply that asks", "continue_reply", strings.Replace(reply, "WORD", "continue", 1)},
		{"Reply that ends", "end_reply", strings.Replace(reply, "WORD", "terminate", 1)},
	} {
		p.Fill(field[0], field[2])
		want[field[1]] = field[2]
	}
	p.Fill("A hang-up has", "")
	p.Fill("Number field", "")
	p.Click("Read it")
	p.WaitText("“Number field” must name a field")
	p.Fill("Number field", "msisdn")
	p.Click("Read it")
	look(p, "http-format", `{"command":"terminate","session_id":"77"`)
	if read := p.Text("#trial dl"); !strings.Contains(read, "255700000001") || !strings.Contains(read, "*150#") {
		t.Errorf("it was read as %q", read)
	}

	p.Click("Save")
	p.WaitText("Saved tanzania")
	stored, err := s.Store.Config.Account(t.Context(), "tanzania")
	s.Must(err)
	if !maps.Equal(stored.Settings, want) || p.Value("A hang-up has") != "" || p.Value("Number field") != "msisdn" {
		t.Errorf("the account has %v, want %v", stored.Settings, want)
	}
}

func TestTheAddressIsTheOneThatAggregatorsReach(t *testing.T) {
	t.Parallel()
	s := site.New(t)
	s.Apply(bank + kenya)
	operator := s.Client(auth.Operator)
	host := strings.TrimPrefix(s.URL, "http://")
	for _, c := range []struct{ listen, public, scheme, want string }{
		{want: s.URL},
		{scheme: "https", want: "https://" + host},
		{listen: "[::]:8081", scheme: "https", want: "http://127.0.0.1:8081"},
		{listen: "192.0.2.7:8081", want: "http://192.0.2.7:8081"},
		{listen: "127.0.0.1:8081", public: "https://example.com/gateway", want: "https://example.com/gateway"},
	} {
		s.App.USSDListen, s.App.USSDURL = c.listen, c.public
		got := operator.Do(http.MethodPost, "/accounts/kenya/address", "", "X-Forwarded-Proto", c.scheme)
		if !strings.Contains(got.Body, `"`+c.want+"/ussd/kenya/"+secret+`"`) {
			t.Errorf("%+v: %d %s", c, got.Status, got.Body)
		}
	}
}

func TestSecretsAreShownOnlyOnRequest(t *testing.T) {
	t.Parallel()
	s := site.New(t)
	s.Apply(bank + kenya)
	s.Apply(`{format: 1, accounts: [{name: north, protocol: smpp, address: "127.0.0.1:1", login: app, password: hush, disabled: true}]}`)
	admin := s.Client(auth.Admin)
	admin.Post("/trace", url.Values{"account": {"kenya"}, "for": {"5m"}})
	s.Dial(aggregatorAt(s, "", s.USSDURL()+"/ussd/kenya/"+secret), number, "*384*7#").Type("918273", "1").Ends("You have 5.00")
	s.Sessions(1)
	admin.Post("/accounts/kenya/address", nil)
	for path, want := range map[string]string{
		"/accounts/kenya": "/ussd/kenya/•", "/trace": "← received", "/audit": "address", "/campaigns/_new": "not offered: kenya.",
		"/metrics": `starhash_link_last_request_timestamp_seconds{account="kenya"}`,
	} {
		if body := admin.Get(path).Body; !strings.Contains(body, want) || strings.Contains(body, secret) || path != "/metrics" && strings.Contains(body, "918273") {
			t.Errorf("%s lacks %q, or has a secret: %s", path, want, body)
		}
	}
	if got := admin.Post("/accounts/north/address", nil); strings.Contains(got.Body, "hush") || !strings.Contains(got.Body, "only an HTTP account") {
		t.Errorf("a bind's password: %d %s", got.Status, got.Body)
	}
	if got := s.Client(auth.Marketer).Post("/accounts/kenya/address", nil); got.Status != http.StatusForbidden {
		t.Errorf("a marketer gets %d", got.Status)
	}
}

func TestTheTestPhoneDialsThroughAnAggregator(t *testing.T) {
	t.Parallel()
	s := site.NewDemo(t)
	marketer := s.Client(auth.Marketer)
	marketer.Post("/phone", url.Values{"account": {"demo-http"}, "msisdn": {number}, "code": {"*123#"}})
	for range 3 {
		marketer.Post("/phone", url.Values{"key": {"send"}, "entry": {"1"}})
	}
	if body := marketer.Get("/phone").Body; !strings.Contains(body, "Your bundle is active") {
		t.Errorf("the phone shows %s", body)
	}
	if charges := s.Charges(); len(charges) != 1 || charges[0].Account != "demo-http" {
		t.Errorf("the ledger has %+v", charges)
	}
}
