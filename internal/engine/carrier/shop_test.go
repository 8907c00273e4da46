package carrier_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"sync/atomic"
	"testing"

	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/dev/testenv"
	"github.com/starhash/starhash/internal/dev/testenv/rig"
	"github.com/starhash/starhash/internal/node/jobs"
	"github.com/starhash/starhash/internal/simulator"
	"github.com/starhash/starhash/internal/simulator/camara"
)

const amina = "254700000001"

const shopSetup = `
format: 1
services:
  - {name: shop, url: %q}
  - {name: billing, url: %q, timeout: 30s, secrets: {password: open-sesame}}
rules:
  - {name: day, amount: "1.50", currency: KES, source: 'D<A&"Y'}
menus:
  - format: 1
    name: shop
    start: confirm
    steps:
      confirm: {type: choice, text: 'Pay {{ price("day") }}?', options: [{label: "Yes", next: pay}]}
      pay: {type: charge, rule: day, next: activate, failed: unpaid}
      activate: {type: call, service: shop, method: POST, path: /activate, next: bought}
      bought: {type: end, text: Bought}
      unpaid: {type: choice, text: Not paid, options: [{label: Again, next: confirm}]}
codes:
  - {code: "*123#", routes: [{menu: shop}]}
`

const viaCAMARA = "charge_via: billing, charge_api: camara"

// shop sells through the account net, whose charging API is a handler.
type shop struct {
	*rig.Rig
	gateway *simulator.Gateway
	api     *httptest.Server
	// payments counts the requests to the API that are not GETs, and deliveries the goods.
	payments, deliveries atomic.Int64
}

func newShop(t *testing.T, api http.Handler, keys string) *shop {
	t.Parallel()
	s := &shop{Rig: rig.New(t)}
	goods := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { s.deliveries.Add(1) }))
	t.Cleanup(goods.Close)
	s.api = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Method != http.MethodGet {
			s.payments.Add(1)
		}
		api.ServeHTTP(w, r)
	}))
	t.Cleanup(s.api.Close)
	t.Cleanup(s.api.CloseClientConnections)
	s.Apply(fmt.Sprintf(shopSetup, goods.URL, s.api.URL+camara.Path))
	var err error
	s.gateway, err = simulator.Listen(simulator.Config{Protocol: "smpp", Login: "app", Password: "secret"})
	s.Must(err)
	t.Cleanup(func() { _ = s.gateway.Close() })
	s.Apply(s.account(keys))
	s.WaitBound("net", s.gateway)
	return s
}

func (s *shop) account(keys string) string {
	return fmt.Sprintf("{format: 1, accounts: [{name: net, protocol: smpp, address: %q, login: app, password: secret, %s}]}", s.gateway.Addr(), keys)
}

func operator(fate camara.Fate) *camara.Operator {
	return camara.New(func(string) camara.Fate { return fate }, nil)
}

func (s *shop) buy() *rig.Call {
	s.T.Helper()
	return s.Dial(s.gateway, amina, "*123#").Shows("Pay 1.50?").Type("1")
}

// await waits for the first charge to stand so.
func (s *shop) await(status billing.Status, delivery billing.Delivery) billing.Charge {
	s.T.Helper()
	testenv.Eventually(s.T, fmt.Sprintf("the charge is %s, and its delivery %s", status, delivery), func() bool {
		charges := s.Charges()
		return len(charges) > 0 && charges[0].Status == status && charges[0].Delivery == delivery
	})
	return s.Charges()[0]
}

func (s *shop) requireCounts(payments, deliveries int64) {
	s.T.Helper()
	if s.payments.Load() != payments || s.deliveries.Load() != deliveries {
		s.T.Errorf("%d payments were sent and %d goods delivered; want %d and %d", s.payments.Load(), s.deliveries.Load(), payments, deliveries)
	}
}

func (s *shop) inquiries() (count int) {
	conn := s.SQL()
	defer conn.Close(s.T.Context())
	s.Must(conn.QueryRow(s.T.Context(), "SELECT count(*) FROM charge_inquiries").Scan(&count))
	return count
}

// askUntilDone runs the background jobs until nothing is left to ask about.
func (s *shop) askUntilDone() {
	s.T.Helper()
	_, err := s.SQL().Exec(s.T.Context(), "UPDATE charge_inquiries SET ask_at = now()")
	s.Must(err)
	runner, err := jobs.Start(s.T.Context(), jobs.Env{Store: s.Store, Admin: s.Admin, Node: s.Node, Log: s.Log})
	s.Must(err)
	defer runner.Stop()
	testenv.Eventually(s.T, "nothing is left to ask about", func() bool { return s.inquiries() == 0 })
}
