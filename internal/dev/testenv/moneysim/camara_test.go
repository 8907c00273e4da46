package moneysim

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"time"

	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/dev/testenv"
	"github.com/starhash/starhash/internal/node/jobs"
	"github.com/starhash/starhash/internal/simulator/camara"
)

// mustHappenOverHTTP adds to mustHappen.
var mustHappenOverHTTP = []string{
	"refused charge", "processing", "error after a payment", "dropped charge", "late answer", "unknown charge", "confirmed late",
}

// camaraGateway is a gateway whose account charges through an operator's CAMARA API.
type camaraGateway struct {
	gateway
	operator *camara.Operator
}

func withCAMARA(w *world, network gateway) gateway {
	g := &camaraGateway{gateway: network, operator: camara.New(w.fateOfPayment, nil)}
	server := httptest.NewServer(http.HandlerFunc(func(response http.ResponseWriter, request *http.Request) {
		if request.Method == http.MethodPost {
			w.count("payment sent")
		}
		g.operator.ServeHTTP(response, request)
	}))
	w.T.Cleanup(server.Close)
	w.Apply(fmt.Sprintf("format: 1\nservices: [{name: operator, url: %q, timeout: 3s, max_concurrent: 500}]", server.URL+camara.Path))
	return g
}

func (g *camaraGateway) account() string {
	return strings.TrimSuffix(g.gateway.account(), "}") + ", reply_timeout: 2500ms, charge_via: operator, charge_api: camara}"
}

func (w *world) fateOfPayment(number string) (fate camara.Fate) {
	w.locked(func() {
		s := w.subscribers[number]
		fate.Denied = s.chance(10, "refused charge")
		switch {
		case s.chance(10, "processing"):
			fate.Processing = 10 * s.moment()
		case s.chance(4, "error after a payment"):
			fate.Status, fate.Hidden = http.StatusInternalServerError, 2*s.moment()
		case s.chance(2, "dropped charge"):
			fate.Silent = true
		case s.chance(2, "late answer"):
			fate.Delay = 2500 * time.Millisecond
		case s.chance(20, "delay"):
			fate.Delay = s.moment()
		}
	})
	return fate
}

// settle lets the background job ask until no charge is unknown, and then notes what the operator did.
func (g *camaraGateway) settle(w *world) {
	inDoubt := func() (count int) {
		for _, charge := range w.Charges() {
			if charge.Status == billing.Unknown || charge.Status == billing.Pending {
				count++
			}
		}
		return count
	}
	if inDoubt() > 0 {
		w.count("unknown charge")
	}
	runner, err := jobs.Start(w.T.Context(), jobs.Env{Store: w.Store, Admin: w.Admin, Node: w.node, Log: w.Log})
	w.Must(err)
	defer runner.Stop()
	conn := w.SQL()
	testenv.Eventually(w.T, "no charge is unknown", func() bool {
		var open int
		w.Must(conn.QueryRow(w.T.Context(), "WITH hurried AS (UPDATE charge_inquiries SET ask_at = now() WHERE charge IN "+
			"(SELECT charge FROM charge_inquiries WHERE ask_at > now() FOR UPDATE SKIP LOCKED)) SELECT count(*) FROM charge_inquiries").Scan(&open))
		return open == 0
	})
	if left := inDoubt(); left > 0 {
		w.T.Errorf("%d charges are in doubt, and nobody is asking about them", left)
	}
}

// judge requires each payment to have been sent once, and its row to say exactly what the operator did.
func (g *camaraGateway) judge(w *world, ledger []billing.Charge) {
	payments := map[string]camara.Payment{}
	for _, payment := range g.operator.Payments() {
		payments[payment.Correlator] = payment
		s := w.subscribers[payment.MSISDN]
		s.billed[payment.Description]++
		if payment.Status() == "succeeded" {
			s.taken[payment.Description]++
		}
	}
	if sent := w.happened["payment sent"]; sent != len(payments) {
		w.T.Errorf("%d requests were sent for %d payments", sent, len(payments))
	}
	for _, charge := range ledger {
		payment, sent := payments[charge.ID.String()]
		taken := sent && payment.Status() == "succeeded" && payment.MSISDN == charge.MSISDN && payment.Amount == charge.Price.Decimal()
		if taken != (charge.Status == billing.Confirmed) {
			w.T.Errorf("the ledger has %+v, and the operator %+v", charge, payment)
		}
		if strings.HasPrefix(charge.Detail, "confirmed late") {
			w.happened["confirmed late"]++
		}
	}
	for _, what := range mustHappenOverHTTP {
		if w.happened[what] == 0 {
			w.T.Errorf("the run had no %s", what)
		}
	}
}
