package engine_test

import (
	"fmt"
	"net/http"
	"testing"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/dev/testenv"
	"github.com/starhash/starhash/internal/simulator"
)

func (s *shop) rules(rules string) { s.Apply("{format: 1, rules: [" + rules + "]}") }

func (s *shop) waitForLedger(want string) {
	s.T.Helper()
	var last string
	testenv.Eventually(s.T, "the ledger is "+want, func() bool {
		var lines []string
		for _, c := range s.Charges() {
			lines = append(lines, fmt.Sprint(c.Rule, " ", c.Price.Decimal(), " ", c.Status, " ", c.Delivery))
		}
		if got := fmt.Sprintf("%q", lines); got != last {
			last = got
			s.T.Log(got)
		}
		return last == want
	})
}

func TestAMonthlyFeeIsTakenOnce(t *testing.T) {
	s := newShop(t, simulator.Config{Protocol: "ussdc", Settings: map[string]string{"response_timeout": "2s"}})
	s.rules(`{name: day, amount: 30, currency: KES, type: monthly}`)
	buy := func(faults simulator.Faults, ending string, sent int) {
		t.Helper()
		s.gateway.SetFaults(faults)
		s.dial("*123#").Type("1", "1").Ends(ending)
		if got := len(s.gateway.Charges()); got != sent {
			t.Fatalf("%d charges have been sent, not %d", got, sent)
		}
	}
	s.statuses <- http.StatusOK
	s.statuses <- http.StatusOK
	buy(simulator.Faults{RefuseCharges: true}, "Not paid", 1)
	buy(simulator.Faults{IgnoreCharges: true}, "Not paid", 2)
	buy(simulator.Faults{}, "Not paid", 2)
	s.Must(s.Admin.Ledger.Correct(t.Context(), auth.CommandLine, s.Charges()[1].ID, billing.WasNotPaid, "not on the bill"))
	buy(simulator.Faults{}, "Bought", 3)
	buy(simulator.Faults{}, "Bought", 3)
}

func TestPricesExemptionsAndCaps(t *testing.T) {
	s := newShop(t, ussdc)
	s.rules(`{name: day, amount: 9, currency: KES, ledger_only: true, daily_cap: 9, exempt: ["+254 700 000002"],
		prices: [{account: net, amount: 4}, {account: net, from: 2999-01-01, amount: 8}]}`)
	for range 3 {
		s.statuses <- http.StatusOK
	}
	s.Dial(s.gateway, brian, "*123#").Type("1", "1").Ends("Bought")
	for _, ending := range []string{"Bought", "Bought", "Not paid"} {
		s.dial("*123#").Type("1").Shows("Pay 4.00?").Type("1").Ends(ending)
	}
	s.waitForLedger(`["day 4.00 recorded delivered" "day 4.00 recorded delivered"]`)
	if sent := s.gateway.Charges(); len(sent) != 0 {
		t.Errorf("a ledger-only rule sent %v", sent)
	}
}

func TestRulesOnAServiceCode(t *testing.T) {
	s := newShop(t, ussdc)
	s.rules(`{name: entry, amount: 2, currency: KES, codes: ["*123#"], per: session},
		{name: page, amount: 1, currency: KES, codes: ["*123#"], per: screen, daily_cap: 2},
		{name: time, amount: 5, currency: KES, codes: ["*123#"], per: seconds, seconds: 3600}`)
	if screen := s.dial("*123#", simulator.Phase1()).Screen; !screen.Last {
		t.Fatalf("a Phase 1 handset got %+v", screen)
	}
	s.dial("*200#").Ends("Visit")
	s.dial("*123#").Type("2").Ends("You are")
	const first = `["entry 2.00 confirmed delivered" "page 1.00 confirmed delivered" "page 1.00 confirmed delivered" "time 5.00 recorded delivered"`
	s.waitForLedger(first + "]")
	s.dial("*123#").Ends("spending limit")
	s.gateway.SetFaults(simulator.Faults{RefuseCharges: true})
	s.dial("*123#").Ends("could not take the payment")
	s.waitForLedger(first + ` "entry 2.00 confirmed failed" "entry 2.00 refused none"]`)
}
