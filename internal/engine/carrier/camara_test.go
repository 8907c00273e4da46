package carrier_test

import (
	"fmt"
	"io"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/simulator/camara"
)

func TestAPurchaseIsPaidThroughCAMARA(t *testing.T) {
	requests := make(chan string, 1)
	s := newShop(t, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		requests <- r.Method + " " + r.URL.Path + " " + r.Header.Get("Content-Type") + " " + string(body)
		w.WriteHeader(http.StatusCreated)
		fmt.Fprint(w, `{"paymentId": "P7", "paymentStatus": "succeeded"}`)
	}), viaCAMARA)
	s.buy().Ends("Bought")
	charge := s.await(billing.Confirmed, billing.Delivered)
	want := fmt.Sprintf(`POST /carrier-billing/v0.5/payments application/json {"amountTransaction":{"clientCorrelator":"%s",`+
		`"paymentAmount":{"chargingInformation":{"amount":1.50,"currency":"KES","description":"day","isTaxIncluded":true}},`+
		`"phoneNumber":"+254700000001","referenceCode":"%[1]s"}}`, charge.ID)
	if got := <-requests; got != want {
		t.Errorf("the request is\n%s\nwant\n%s", got, want)
	}
	if !strings.Contains(charge.Detail, "P7") || s.inquiries() != 0 {
		t.Errorf("the ledger has %+v, and %d inquiries", charge, s.inquiries())
	}
	s.requireCounts(1, 1)
}

func TestTheSubscriberWaitsWhileCAMARAIsAsked(t *testing.T) {
	for name, c := range map[string]struct {
		fate camara.Fate
		paid bool
	}{
		"denied":                  {camara.Fate{Denied: true}, false},
		"processing, then paid":   {camara.Fate{Processing: 500 * time.Millisecond}, true},
		"processing, then denied": {camara.Fate{Processing: 500 * time.Millisecond, Denied: true}, false},
		"paid behind an error":    {camara.Fate{Status: http.StatusBadGateway}, true},
	} {
		t.Run(name, func(t *testing.T) {
			s := newShop(t, operator(c.fate), viaCAMARA)
			if c.paid {
				s.buy().Ends("Bought")
				s.await(billing.Confirmed, billing.Delivered)
				s.requireCounts(1, 1)
			} else {
				s.buy().Shows("Not paid")
				s.await(billing.Refused, billing.NotDelivered)
				s.requireCounts(1, 0)
			}
		})
	}
}

func TestOnlyAClearAnswerOfCAMARAIsAVerdict(t *testing.T) {
	answers := make(chan func(http.ResponseWriter), 1)
	s := newShop(t, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Method == http.MethodGet {
			fmt.Fprint(w, "[]")
			return
		}
		(<-answers)(w)
	}), viaCAMARA+", reply_timeout: 3s")
	for i, c := range []struct {
		status int
		body   string
		want   billing.Status
	}{
		{403, `{"code": "CARRIER_BILLING.PAYMENT_DENIED", "message": "+254700000001 has no airtime"}`, billing.Refused},
		{422, `{"code": "CARRIER_BILLING.UNAUTHORIZED_AMOUNT"}`, billing.Refused},
		{429, `<html>Slow down</html>`, billing.Refused},
		{201, `{"paymentStatus": "denied"}`, billing.Refused},
		{400, `{"code": "INVALID_ARGUMENT", "message": "This clientCorrelator is in use"}`, billing.Unknown},
		{409, `{"code": "ALREADY_EXISTS"}`, billing.Unknown},
		{403, `<html>Forbidden</html>`, billing.Unknown},
		{500, `{"code": "INTERNAL"}`, billing.Unknown},
		{302, ``, billing.Unknown},
		{201, `{"paymentStatus": "succ`, billing.Unknown},
		{201, ``, billing.Unknown},
		{201, `{"paymentStatus": "reserved"}`, billing.Unknown},
		{201, `{"paymentStatus": "succeeded", "amountTransaction": {"referenceCode": "another"}}`, billing.Unknown},
		{201, `{"paymentStatus": "succeeded", "amountTransaction": {"paymentAmount": {"chargingInformation": {"amount": 150}}}}`, billing.Unknown},
	} {
		answers <- func(w http.ResponseWriter) {
			w.WriteHeader(c.status)
			fmt.Fprint(w, c.body)
		}
		s.buy().Shows("Not paid").Handset.HangUp()
		if charge := s.Charges()[i]; charge.Status != c.want || int(charge.GatewayCode) != c.status || strings.Contains(charge.Detail, amina) {
			t.Errorf("%d %s: the ledger has %+v", c.status, c.body, charge)
		}
	}
	if s.deliveries.Load() != 0 {
		t.Error("goods went out")
	}
}

func TestAChargeThatNeverLeftIsRefused(t *testing.T) {
	s := newShop(t, operator(camara.Fate{}), viaCAMARA)
	s.api.Close()
	for range 5 {
		s.buy().Shows("Not paid").Handset.HangUp()
	}
	if charge := s.await(billing.Refused, billing.NotDelivered); !strings.HasPrefix(charge.Detail, "not sent: ") || s.inquiries() != 0 {
		t.Errorf("the ledger has %+v", charge)
	}
	if fault := s.Node.ChargingFaults()["net"]; !strings.Contains(fault.Reason, "refused") {
		t.Errorf("the fault is %+v", fault)
	}
}

func TestDeniedPaymentsAreNotFailingCharging(t *testing.T) {
	s := newShop(t, operator(camara.Fate{Denied: true}), viaCAMARA)
	for range 6 {
		s.buy().Shows("Not paid").Handset.HangUp()
	}
	if faults := s.Node.ChargingFaults(); len(faults) != 0 {
		t.Errorf("the faults are %+v", faults)
	}
}

func TestAnAnswerAfterTheTurnIsPaidAndNotDelivered(t *testing.T) {
	held := make(chan struct{})
	api := operator(camara.Fate{})
	s := newShop(t, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		<-held
		api.ServeHTTP(w, r)
	}), viaCAMARA+", reply_timeout: 3s")
	call := s.buy().Shows("Not paid")
	s.await(billing.Unknown, billing.NotDelivered)
	call.Type("1", "1").Shows("Not paid")
	close(held)
	if charge := s.await(billing.Confirmed, billing.DeliveryFailed); !charge.Undelivered() || s.inquiries() != 0 {
		t.Errorf("the ledger has %+v", charge)
	}
	s.requireCounts(1, 0)
}

func TestWhatIsOnlyRecordedSendsNothing(t *testing.T) {
	s := newShop(t, operator(camara.Fate{}), viaCAMARA)
	for i, rule := range []string{`amount: "1.50", ledger_only: true`, `amount: "0"`} {
		s.Apply(`{format: 1, rules: [{name: day, currency: KES, ` + rule + `}]}`)
		s.Dial(s.gateway, amina, "*123#").Type("1").Ends("Bought")
		if charge := s.Charges()[i]; charge.Status != billing.Recorded {
			t.Errorf("the ledger has %+v", charge)
		}
	}
	s.requireCounts(0, 2)
}
