package engine_test

import (
	"fmt"
	"testing"

	"github.com/starhash/starhash/internal/simulator"
)

const market = `
format: 1
rules:
  - {name: market, currency: KES, items: {D1: 10.50, "007": "50"}, max_quantity: 5, daily_cap: 100}
menus:
  - format: 1
    name: market
    start: what
    steps:
      what: {type: input, text: "What? {{ random(1000000000000) }}", save: sku, next: count}
      count: {type: input, text: 'How many at {{ price("market", sku) }}?', save: count, next: pay}
      pay: {type: charge, rule: market, item: "{{ sku }}", quantity: "{{ count }}", next: done, failed: sorry}
      done: {type: end, text: Bought}
      sorry: {type: end, text: Not paid}
codes:
  - {code: "*777#", routes: [{menu: market}]}
`

func TestTheGatewayAndTheLedgerGetAnItemsTotal(t *testing.T) {
	for protocol, sent := range map[string]string{"ussdc": "[3150 5000]", "smpp": "[]"} {
		t.Run(protocol, func(t *testing.T) {
			s := newShop(t, simulator.Config{Protocol: protocol})
			s.Apply(market)
			s.dial("*777#").Type("d 1").Shows("at 10.50").Type("3").Ends("Bought")
			s.dial("*777#").Type("7").Ends("Sorry")
			s.dial("*777#").Type("D1", "6").Ends("Sorry")
			// This total is over what the daily cap leaves.
			s.dial("*777#").Type("007", "2").Ends("Not paid")
			open := s.dial("*777#").Type("007").Shows("at 50.00")
			s.rules(`{name: market, currency: KES, items: {"007": 60}}`)
			open.Type("1").Ends("Bought")

			var ledger []string
			for _, charge := range s.Charges() {
				ledger = append(ledger, fmt.Sprint(charge.Item, " ", charge.Quantity, " ", charge.Price))
			}
			amounts := []uint32{}
			for _, charge := range s.gateway.Charges() {
				amounts = append(amounts, charge.Amount)
			}
			if fmt.Sprint(ledger) != "[D1 3 KES 31.50 007 1 KES 50.00]" || fmt.Sprint(amounts) != sent {
				t.Errorf("the ledger has %v, and the gateway got %v", ledger, amounts)
			}
		})
	}
}

func TestEachLiveSessionHasItsOwnRandomNumbers(t *testing.T) {
	s := newShop(t, ussdc)
	s.Apply(market)
	first := s.dial("*777#").Shows("What?").Screen.Text
	if second := s.Dial(s.gateway, brian, "*777#").Shows("What?").Screen.Text; first == second {
		t.Errorf("two sessions showed %s", first)
	}
}
