package web_test

import (
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/dev/testenv/site"
	"github.com/starhash/starhash/internal/gateway"
	"github.com/starhash/starhash/internal/simulator"
)

func TestAnAdminWordsTheScreenForAnUnknownCode(t *testing.T) {
	s := site.New(t)
	g := s.Gateway("north", simulator.Config{Protocol: gateway.SMPP})
	s.Apply(routedSendMoney)
	admin := s.Client(auth.Admin)
	save := func(screen string) site.Response {
		defer s.Reload()
		return admin.Post("/settings", url.Values{"timezone": {"UTC"}, "retention_days": {"9"}, "unavailable": {screen}})
	}
	save("Samahani.\r\nPiga 100.")
	for _, odd := range []string{"a\x00b", "a\x1bb", strings.Repeat("a", 161)} {
		holds(t, save(odd), "plain text of at most 160")
	}
	s.Apply("format: 1\nretention_days: 8")
	s.Dial(g, "254711000001", "*99#").Ends("Samahani.\nPiga 100.")
	s.Dial(g, "254733000003", "*55#").Ends("Samahani.\nPiga 100.")
	save("")
	s.Dial(g, "254711000002", "*99#").Ends("Sorry, this service is not available.")
	s.Apply("format: 1\nunavailable: Pole.")
	s.Dial(g, "254711000004", "*99#").Ends("Pole.")
}

func TestACodeIsLiveOnceItsPageSaysSo(t *testing.T) {
	s := site.New(t)
	g := s.Gateway("north", simulator.Config{Protocol: gateway.SMPP})
	s.Apply(sendMoney)
	s.Client(auth.Operator).Post("/codes/_new", url.Values{"code": {"#51#"}, "routes.0.menu": {"send"}, "maintenance": {"Back at six."}})
	s.Dial(g, "254711000001", "#51#").Ends("Back at six.")
}

func TestErasingTakesFreshAnswersAndKeepsTheLedgersTotal(t *testing.T) {
	s := site.New(t)
	g := s.Gateway("north", simulator.Config{Protocol: gateway.USSDC})
	s.Apply(`
format: 1
rules: [{name: vote, amount: "1.50", currency: KES}]
menus:
  - format: 1
    name: poll
    start: age
    steps:
      age: {type: input, text: 'Your age, for {{ price("vote") }}?', save: age, next: pay}
      pay: {type: charge, rule: vote, next: done}
      done: {type: end, text: Thanks}
codes: [{code: "*57#", routes: [{menu: poll}]}]`)
	admin := s.Client(auth.Admin)
	s.Dial(g, "254711000001", "*57#").Type("33").Ends("Thanks")
	s.Dial(g, "254722000002", "*57#").Type("44").Ends("Thanks")
	holds(t, admin.Get("/sessions/"+s.Sessions(2)[0].ID.String()), "vote, KES 1.50, confirmed")

	holds(t, admin.Post("/settings/erase", url.Values{"number": {"254711000001"}}), "this box to erase")
	if got := admin.Post("/settings/erase", url.Values{"number": {strings.Repeat("9", 21)}, "sure": {"true"}}).Status; got != http.StatusUnprocessableEntity {
		t.Errorf("erasing 21 digits: status %d", got)
	}
	admin.Post("/settings/erase", url.Values{"number": {"254711000001"}, "sure": {"true"}})
	holds(t, admin.Get("/settings"), "Survey responses deleted: 1. Pushes deleted: 0. Rows of tables deleted or made anonymous: 0. Charges made anonymous: 1.")
	holds(t, admin.Get("/charges"), "3.00", "254711000001")
	var left []string
	s.Must(s.SQL().QueryRow(t.Context(), "SELECT array_agg(msisdn) FROM responses").Scan(&left))
	if len(left) != 1 || left[0] != "254722000002" {
		t.Errorf("the answers left are of %v", left)
	}
}

func TestATestTakesStoredSecretsOnlyToTheStoredAddress(t *testing.T) {
	s := site.New(t)
	var reached atomic.Bool
	other := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { reached.Store(true) }))
	t.Cleanup(other.Close)
	stored := s.Gateway("north", simulator.Config{Protocol: gateway.USSDC, Login: "app", Password: "hush"}).Account("north").Address
	s.Apply(`{format: 1, services: [{name: crm, url: "http://` + stored + `", headers: {X-Key: hush}}]}`)
	operator := s.Client(auth.Operator)

	holds(t, operator.Post("/services/_test", url.Values{"existing": {"crm"}, "url": {other.URL}}), "type the headers")
	if reached.Load() {
		t.Error("the other address was called")
	}
	account := func(address, standby string) site.Response {
		return operator.Post("/accounts/_test", url.Values{
			"existing": {"north"}, "dialect": {"ussdc/uap"}, "login": {"app"}, "address": {address}, "standby": {standby},
		})
	}
	holds(t, account(other.Listener.Addr().String(), ""), "type the password")
	holds(t, account(stored, other.Listener.Addr().String()), "type the password")
	holds(t, account(stored, ""), "accepted the bind")
}
