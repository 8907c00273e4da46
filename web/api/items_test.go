package api_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/dev/testenv"
	"github.com/starhash/starhash/internal/dev/testenv/site"
	"github.com/starhash/starhash/internal/simulator"
	"github.com/starhash/starhash/internal/simulator/camara"
)

const market = `
format: 1
services: [{name: billing, url: %q, timeout: 30s}]
accounts: [{name: net, protocol: smpp, address: %q, login: app, password: secret, charge_via: billing, charge_api: camara}]
rules: [{name: market, currency: KES, items: {D1: "10.50"}, max_quantity: 5}]
menus:
  - format: 1
    name: market
    start: confirm
    steps:
      confirm: {type: choice, text: 'Pay {{ total("market", "D1", 3) }}?', options: [{label: Buy, next: pay}]}
      pay: {type: charge, rule: market, item: D1, quantity: 3, next: done}
      done: {type: end, text: Bought}
codes: [{code: "*777#", routes: [{menu: market}]}]
`

func TestAnItemsTotalReachesTheOperatorAndEveryReport(t *testing.T) {
	s := site.New(t)
	operator := camara.New(func(string) camara.Fate { return camara.Fate{} }, nil)
	api := httptest.NewServer(operator)
	t.Cleanup(api.Close)
	gateway, err := simulator.Listen(simulator.Config{Protocol: "smpp", Login: "app", Password: "secret"})
	s.Must(err)
	t.Cleanup(func() { _ = gateway.Close() })
	s.Apply(fmt.Sprintf(market, api.URL+camara.Path, gateway.Addr()))
	s.WaitBound("net", gateway)

	s.Dial(gateway, "254700000001", "*777#").Shows("Pay 31.50?").Type("1").Ends("Bought")
	if paid := operator.Payments(); len(paid) != 1 || paid[0].Amount != "31.50" {
		t.Errorf("the operator has %+v", paid)
	}
	finance := s.Client(auth.Finance)
	testenv.Eventually(t, "the list of charges has the purchase", func() bool {
		page := finance.Get("/charges").Body
		return strings.Contains(page, "D1 × 3") && strings.Contains(page, "31.50")
	})
	newProgram(s, auth.Finance).call(http.MethodGet, "/charges", "", http.StatusOK, `"item":"D1"`, `"quantity":3`, `31.50`)

	exported, err := s.Admin.ExportSetup(t.Context(), auth.CommandLine)
	s.Must(err)
	for _, want := range []string{`D1: "10.50"`, "max_quantity: 5", "item: D1", `quantity: "3"`} {
		if !strings.Contains(string(exported), want) {
			t.Errorf("the setup lacks %s:\n%s", want, exported)
		}
	}
}
