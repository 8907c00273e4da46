package engine_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/dev/testenv"
	smppwire "github.com/starhash/starhash/internal/gateway/smpp"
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

const waitThenActivate = `goods: {type: notice, text: Please wait, next: activate},
      activate: {type: call, service: shop, method: POST, path: /activate, next: done, failed: sorry},
      done: {type: end, text: Bought}`

func requireProgress(s *shop, want billing.Progress) {
	s.T.Helper()
	testenv.Eventually(s.T, "the progress is "+string(want), func() bool { return s.Charges()[0].Progress == want })
}

func TestAPurchaseStaysOpenAcrossANotice(t *testing.T) {
	onBoth(t, func(t *testing.T, s *shop) {
		s.sell(waitThenActivate)
		s.statuses <- http.StatusInternalServerError
		s.dial("*300#").Type("1").Shows("Please wait").Wait().Ends("Sorry")
		waitForDeliveries(s, billing.DeliveryFailed)
		requireProgress(s, billing.CallRefused)
	})
}

func TestWhoeverLeavesAtANoticeStillGetsTheirPurchase(t *testing.T) {
	s := newShop(t, ussdc)
	// With a second page, the handset does not pass the notice by itself.
	s.sell(strings.Replace(waitThenActivate, "Please wait", strings.Repeat("Please wait ", 20), 1))
	s.statuses <- http.StatusOK
	s.dial("*300#").Type("1").Shows("Please wait").Handset.HangUp()
	waitForDeliveries(s, billing.Delivered)
	requireProgress(s, billing.CallSucceeded)
}

func TestEveryKindOfDeliveryCallLeavesItsProgress(t *testing.T) {
	const done = `, done: {type: end, text: Bought}`
	for name, c := range map[string]struct {
		steps    string
		statuses []int
		want     billing.Progress
	}{
		"a forward": {`goods: {type: forward, service: shop, path: /app, failed: sorry}`, []int{504}, billing.CallUnanswered},
		"a GET":     {`goods: {type: call, service: shop, path: /give, next: done, failed: sorry}` + done, []int{504}, billing.CallUnanswered},
		"two calls": {`goods: {type: call, service: shop, method: POST, path: /one, next: two, failed: sorry},
			two: {type: call, service: shop, method: POST, path: /two, next: done, failed: sorry}` + done, []int{200, 500}, billing.PartlyDelivered},
	} {
		t.Run(name, func(t *testing.T) {
			s := newShop(t, smpp)
			s.sell(c.steps)
			for _, status := range c.statuses {
				s.statuses <- status
			}
			s.dial("*300#").Type("1").Ends("Sorry")
			waitForDeliveries(s, billing.DeliveryFailed)
			requireProgress(s, c.want)
		})
	}
}

func TestAPurchaseIsNotDeliveredIfItsLaterScreenIsRefused(t *testing.T) {
	for name, c := range map[string]struct {
		steps string
		reply smppwire.PDU
	}{
		"a second page":  {`goods: {type: end, text: ` + strings.Repeat("word ", 50) + `}`, smppwire.PDU{Op: smppwire.USSRConfirm, Text: []byte("98")}},
		"after a notice": {`goods: {type: notice, text: Paid, next: code}, code: {type: end, text: Your code}`, smppwire.PDU{Op: smppwire.USSNConfirm}},
	} {
		t.Run(name, func(t *testing.T) {
			g := newBareGateway(t, "smpp")
			s := &shop{Rig: g.Rig}
			s.Apply(`{format: 1, rules: [{name: day, amount: 1, currency: KES}]}`)
			s.sell(c.steps)
			answer := func(command smppwire.Command, status uint32) {
				var pdu smppwire.PDU
				for pdu.Command != command {
					pdu.Decode(g.read(smppwire.Length))
				}
				g.write((&smppwire.PDU{Command: command | smppwire.Response, Sequence: pdu.Sequence, Status: status}).Append(nil))
			}
			answer(smppwire.BindTransceiver, 0)
			for i, pdu := range []smppwire.PDU{{Op: smppwire.PSSRIndication, Text: []byte("*300#")}, {Op: smppwire.USSRConfirm, Text: []byte("1")}, c.reply} {
				if i > 0 {
					answer(smppwire.SubmitSM, 0)
				}
				pdu.Command = smppwire.DeliverSM
				pdu.Sequence = uint32(i + 1)
				pdu.Has = smppwire.HasOp | smppwire.HasSessionID
				pdu.SessionID = 7
				pdu.Source.Number = amina
				g.write(pdu.Append(nil))
			}
			answer(smppwire.SubmitSM, 0x4B6)
			testenv.Eventually(t, "the purchase is in the queue", func() bool { return s.Charges()[0].Undelivered() })
		})
	}
}

func TestADeliveryCallThatNeverLeftIsNotCalled(t *testing.T) {
	s := newShop(t, smpp)
	closed := httptest.NewServer(nil)
	closed.Close()
	s.Apply(fmt.Sprintf(`{format: 1, services: [{name: shop, url: %q}]}`, closed.URL))
	s.dial("*123#").Type("1", "1").Ends("Sorry")
	waitForDeliveries(s, billing.DeliveryFailed)
	requireProgress(s, billing.NotCalled)
}
