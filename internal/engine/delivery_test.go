package engine_test

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/dev/testenv"
	"github.com/starhash/starhash/internal/simulator"
)

// sell puts a menu on *300# whose one option pays, and goes on to the step "goods".
func (s *shop) sell(steps string) {
	s.T.Helper()
	s.Apply(fmt.Sprintf(`
format: 1
menus:
  - {format: 1, name: stall, start: ask, steps: {
      ask: {type: choice, text: 'Pay {{ price("day") }}?', options: [{label: "Yes", next: pay}]},
      pay: {type: charge, rule: day, next: goods, failed: sorry},
      sorry: {type: end, text: Sorry}, %s}}
codes:
  - {code: "*300#", routes: [{menu: stall}]}
`, steps))
}

func waitForDeliveries(s *shop, want ...billing.Delivery) {
	s.T.Helper()
	var got []billing.Delivery
	testenv.Eventually(s.T, "every delivery has ended", func() bool {
		got = nil
		for _, charge := range s.Charges() {
			got = append(got, charge.Delivery)
		}
		return len(got) == len(want) && !slices.Contains(got, billing.NotDelivered)
	})
	if !slices.Equal(got, want) {
		s.T.Errorf("the deliveries are %v; want %v", got, want)
	}
}

func TestAScreenThatWasBoughtIsDeliveredOnlyIfItIsSent(t *testing.T) {
	s := newShop(t, simulator.Config{Protocol: "ussdc", Faults: simulator.Faults{ChargeDelay: 2 * time.Second}})
	s.sell(`goods: {type: end, text: Your number is 7}`)
	s.dial("*300#").Type("1").Ends("Your number")
	call := s.dial("*300#")
	s.Must(call.Handset.Type("1"))
	testenv.Eventually(t, "the gateway has the charge", func() bool { return len(s.gateway.Charges()) == 2 })
	call.Handset.HangUp()
	waitForDeliveries(s, billing.Delivered, billing.DeliveryFailed)
}

func TestASwitchThatWasBoughtIsDeliveredOnlyIfItHappens(t *testing.T) {
	s := newShop(t, smpp)
	s.sell(`goods: {type: switch, code: "*200#", failed: sorry}`)
	s.dial("*300#").Type("1").Ends("Visit")
	s.sell(`goods: {type: switch, code: "*999#", failed: sorry}`)
	s.dial("*300#").Type("1").Ends("Sorry")
	waitForDeliveries(s, billing.Delivered, billing.DeliveryFailed)
}

func TestAFailedDeliveryFlagsEveryChargeThatPaidForIt(t *testing.T) {
	s := newShop(t, smpp)
	s.statuses <- http.StatusInternalServerError
	s.sell(`goods: {type: charge, rule: day, next: activate, failed: sorry},
      activate: {type: call, service: shop, method: POST, path: /activate, next: done, failed: sorry},
      done: {type: end, text: Bought}`)
	s.dial("*300#").Type("1").Ends("Sorry")
	waitForDeliveries(s, billing.DeliveryFailed, billing.DeliveryFailed)
	record := s.Sessions(1)[0]
	if record.Detail != "a purchase was paid for but not delivered" || strings.Count(transcript(record), "POST /activate") != 1 {
		t.Errorf("the session says %q, and:\n%s", record.Detail, transcript(record))
	}
}
