package engine_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/dev/testenv"
	"github.com/starhash/starhash/internal/engine"
	"github.com/starhash/starhash/internal/simulator"
)

func (s *shop) push(menu string, options ...simulator.Option) (*simulator.Handset, <-chan engine.PushOutcome) {
	s.T.Helper()
	handset, outcome := s.gateway.Handset(amina, options...), make(chan engine.PushOutcome, 1)
	link, _ := s.Node.Pool.Link("net")
	s.Must(s.Node.Engine.Push(link, engine.Push{MSISDN: amina, Code: "*123#", Menu: menu, Done: func(o engine.PushOutcome) { outcome <- o }}))
	return handset, outcome
}

func TestAPushTakesNothingBeforeItIsAnswered(t *testing.T) {
	onBoth(t, func(t *testing.T, s *shop) {
		s.Apply(`
format: 1
menus:
  - {format: 1, name: at-once, start: pay, steps: {pay: {type: charge, rule: day, next: bye}, bye: {type: end, text: Bought}}}
  - {format: 1, name: after-notice, start: news, steps: {
      news: {type: notice, text: News, next: join},
      join: {type: call, service: shop, method: POST, path: /join, next: bye, failed: pay},
      pay: {type: charge, rule: day, next: bye, failed: unpaid},
      unpaid: {type: end, text: Not paid}, bye: {type: end, text: Bought}}}
  - {format: 1, name: asked, start: ask, steps: {
      ask: {type: choice, text: Pay, options: [{label: "Yes", next: pay}]},
      pay: {type: charge, rule: day, next: bye}, bye: {type: end, text: Bought}}}
`)
		_, outcome := s.push("at-once")
		if o := <-outcome; o.Delivered || !strings.Contains(o.Cause.Words, "step pay: nothing is charged or changed in a push") {
			t.Errorf("the push ended as %+v", o)
		}
		call := s.Handset(s.gateway, amina)
		s.push("after-notice")
		call.Wait().Shows("News").Wait()
		if s.Sessions(2); call.Screen.Text != "Not paid" || len(s.called) > 0 || len(s.Charges()) > 0 {
			t.Fatalf("the screen is %q, after %d calls and the charges %v", call.Screen.Text, len(s.called), s.Charges())
		}
		s.push("asked")
		if call.Wait().Type("1"); call.Screen.Text != "Bought" {
			t.Errorf("the screen is %q", call.Screen.Text)
		}
		waitForDeliveries(s, billing.Delivered)
	})
}

func TestAMenuThatSwitchesToItselfChargesOnce(t *testing.T) {
	s := newShop(t, smpp)
	s.Apply(`
format: 1
menus: [{format: 1, name: round, start: pay, steps: {pay: {type: charge, rule: day, next: again}, again: {type: switch, code: "*400#"}}}]
codes: [{code: "*400#", routes: [{menu: round}]}]
`)
	s.dial("*400#").Ends("Sorry")
	waitForDeliveries(s, billing.Delivered)
}

func TestTimeIsBilledToTheLastSignOfLife(t *testing.T) {
	for _, protocol := range []string{"smpp", "ussdc"} {
		t.Run(protocol, func(t *testing.T) {
			s := newShop(t, simulator.Config{Protocol: protocol, Settings: map[string]string{"idle_timeout": "4s"}})
			s.rules(`{name: time, amount: 1, currency: KES, codes: ["*123#"], per: seconds, seconds: 1}`)
			billed := func(count int) int64 {
				testenv.Eventually(t, "the time is billed", func() bool { return len(s.Charges()) == count })
				return s.Charges()[count-1].Price.Minor / 100
			}
			s.gateway.SetFaults(simulator.Faults{HideHangUps: true})
			s.dial("*123#").Handset.HangUp()
			if units := billed(1); units != 1 {
				t.Errorf("someone who left at once pays for %d seconds", units)
			}
			s.gateway.SetFaults(simulator.Faults{})
			call := s.Dial(s.gateway, brian, "*123#")
			time.Sleep(1100 * time.Millisecond)
			call.Handset.HangUp()
			if units := billed(2); units < 2 {
				t.Errorf("someone who read for over a second and hung up pays for %d", units)
			}
		})
	}
}

func TestWhatIsTypedAheadIsNotRecorded(t *testing.T) {
	s := newShop(t, smpp)
	s.dial("*123#").Type("3*4821", "3#4821", "4821", "77", "3", "4821").Ends("Got")
	got := transcript(s.Sessions(1)[0])
	if strings.Contains(got, "4821") || !strings.Contains(got, "3*") || !strings.Contains(got, "77") {
		t.Errorf("the transcript is:\n%s", got)
	}
}

func TestEveryTimeOutLeavesAChargeUnknown(t *testing.T) {
	s := newShop(t, ussdc)
	for i, status := range []uint32{1034, 1057, 1079, 2008} {
		s.gateway.SetFaults(simulator.Faults{ChargeStatus: status})
		s.Dial(s.gateway, fmt.Sprint(254700000010+i), "*123#").Type("1", "1").Ends("Not paid")
		if charge := s.Charges()[i]; charge.Status != billing.Unknown || charge.GatewayCode != status {
			t.Errorf("status %d gave %+v", status, charge)
		}
	}
}

func TestTheLedgerSaysHowFarADeliveryCallGot(t *testing.T) {
	s := newShop(t, smpp)
	s.sell(`goods: {type: call, service: shop, path: /stock, next: activate, failed: sorry},
      activate: {type: call, service: shop, method: POST, path: /activate, next: balance, failed: sorry},
      balance: {type: call, service: shop, path: /balance, next: done, failed: sorry},
      done: {type: end, text: Bought}`)
	s.Must(s.dial("*300#").Handset.Type("1"))
	for _, want := range []billing.Progress{billing.NotCalled, billing.CallUnanswered, billing.CallSucceeded} {
		<-s.called
		if want == billing.CallSucceeded {
			testenv.Eventually(t, "the answer is in the ledger", func() bool { return s.Charges()[0].Progress == want })
		}
		// This is what another node does when this one dies.
		_, err := s.Store.Upkeep.DoubtPendingCharges(t.Context())
		s.Must(err)
		if c := s.Charges()[0]; c.Progress != want || !c.Undelivered() || !strings.HasSuffix(c.Detail, billing.ProgressWords[want]) {
			t.Errorf("at %s, the charge is %+v", want, c)
		}
		s.statuses <- http.StatusOK
	}
	testenv.Eventually(t, "it is delivered", func() bool { return s.Charges()[0].Delivery == billing.Delivered })
}
