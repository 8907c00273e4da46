package engine_test

import (
	"net/http"
	"testing"
	"time"

	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/dev/testenv"
	"github.com/starhash/starhash/internal/engine"
	"github.com/starhash/starhash/internal/simulator"
)

func waitForCharge(s *shop, status billing.Status, delivery billing.Delivery) billing.Charge {
	s.T.Helper()
	testenv.Eventually(s.T, "the one charge is "+string(status)+" and its delivery "+string(delivery), func() bool {
		charges := s.Charges()
		return len(charges) == 1 && charges[0].Status == status && charges[0].Delivery == delivery
	})
	return s.Charges()[0]
}

func TestAPurchaseIsConfirmedOnUSSDC(t *testing.T) {
	s := newShop(t, ussdc)
	s.statuses <- http.StatusOK
	s.dial("*123#").Type("1").Shows("Pay 1.50?").Type("1").Ends("Bought")
	charge := waitForCharge(s, billing.Confirmed, billing.Delivered)
	if charge.Price.String() != "KES 1.50" || charge.MSISDN != amina || charge.Session != s.Sessions(1)[0].ID {
		t.Errorf("the ledger has %+v", charge)
	}
	if seen := s.gateway.Charges(); len(seen) != 1 || seen[0].Amount != 150 || seen[0].Source != "DAY" || seen[0].MSISDN != amina {
		t.Errorf("the gateway saw %+v", seen)
	}
}

func TestAPurchaseIsRecordedOnSMPP(t *testing.T) {
	s := newShop(t, smpp)
	s.statuses <- http.StatusInternalServerError
	s.dial("*123#").Type("1", "1").Ends("Sorry")
	waitForCharge(s, billing.Recorded, billing.DeliveryFailed)
}

func TestAChargeThatIsNotConfirmedDeliversNothing(t *testing.T) {
	for name, c := range map[string]struct {
		faults simulator.Faults
		status billing.Status
	}{
		"refused":           {simulator.Faults{RefuseCharges: true}, billing.Refused},
		"ignored":           {simulator.Faults{IgnoreCharges: true}, billing.Unknown},
		"billing timed out": {simulator.Faults{ChargeStatus: 1079}, billing.Unknown},
		"answered late":     {simulator.Faults{ChargeDelay: 6 * time.Second}, billing.Confirmed},
	} {
		t.Run(name, func(t *testing.T) {
			s := newShop(t, simulator.Config{Protocol: "ussdc", Faults: c.faults, Settings: map[string]string{"response_timeout": "2s"}})
			s.dial("*123#").Type("1", "1").Ends("Not paid")
			delivery := billing.NotDelivered
			if c.status == billing.Confirmed {
				delivery = billing.DeliveryFailed
			}
			waitForCharge(s, c.status, delivery)
			detail := "the gateway did not say whether a payment was taken"
			if c.status == billing.Refused {
				detail = "a payment failed"
			}
			if record := s.Sessions(1)[0]; record.Outcome != engine.Completed || record.Detail != detail {
				t.Errorf("the session is %s: %q", record.Outcome, record.Detail)
			}
			if len(s.gateway.Charges()) != 1 || len(s.called) != 0 {
				t.Errorf("%d charges sent, %d calls made", len(s.gateway.Charges()), len(s.called))
			}
		})
	}
}

func TestTheSubscriberPaysThePriceThatWasShown(t *testing.T) {
	s := newShop(t, ussdc)
	s.statuses <- http.StatusOK
	call := s.dial("*123#").Type("1").Shows("1.50")
	s.Apply(`{format: 1, rules: [{name: day, amount: "9.00", currency: KES}]}`)
	call.Type("1").Ends("Bought")
	if amount := s.gateway.Charges()[0].Amount; amount != 150 {
		t.Errorf("charged %d", amount)
	}
}

func TestPaidMeansDeliveredAfterAHangUp(t *testing.T) {
	s := newShop(t, simulator.Config{Protocol: "ussdc", Faults: simulator.Faults{ChargeDelay: time.Second}})
	s.statuses <- http.StatusOK
	call := s.dial("*123#").Type("1")
	s.Must(call.Handset.Type("1"))
	testenv.Eventually(t, "the gateway has the charge", func() bool { return len(s.gateway.Charges()) == 1 })
	call.Handset.HangUp()
	waitForCharge(s, billing.Confirmed, billing.Delivered)
	if path := <-s.called; path != "/activate" {
		t.Errorf("called %s", path)
	}
}

func TestNothingIsSentThatTheLedgerHasNotTaken(t *testing.T) {
	s := newShop(t, ussdc)
	lock, err := s.SQL().Begin(t.Context())
	s.Must(err)
	_, err = lock.Exec(t.Context(), "LOCK charges, subscriber_notes")
	s.Must(err)
	s.dial("*123#").Type("2").Ends("You are")
	s.dial("*123#").Type("1", "1").Ends("Not paid")
	s.Must(lock.Rollback(t.Context()))
	waitForCharge(s, billing.Refused, billing.NotDelivered)
	if seen := s.gateway.Charges(); len(seen) != 0 {
		t.Errorf("the gateway saw %+v", seen)
	}
}
