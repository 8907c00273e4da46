package carrier_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/google/uuid"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/simulator/camara"
)

// shy answers no question until it is opened.
type shy struct {
	http.Handler
	open atomic.Bool
}

func (s *shy) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if r.Method == http.MethodGet && !s.open.Load() {
		w.WriteHeader(http.StatusServiceUnavailable)
		return
	}
	s.Handler.ServeHTTP(w, r)
}

// unknownPurchase leaves one charge unknown, with an operator that can now be asked.
func unknownPurchase(t *testing.T, fate camara.Fate) (*shop, billing.Charge) {
	api := &shy{Handler: operator(fate)}
	s := newShop(t, api, viaCAMARA+", reply_timeout: 3s")
	s.buy().Shows("Not paid")
	charge := s.await(billing.Unknown, billing.NotDelivered)
	api.open.Store(true)
	return s, charge
}

func (s *shop) net() (minor int64) {
	for _, charge := range s.Charges() {
		if charge.Status.Paid() {
			minor += charge.Price.Minor
		}
	}
	return minor
}

func TestUnknownChargesAreSettledByAsking(t *testing.T) {
	for name, fate := range map[string]camara.Fate{
		"processing, then paid":   {Processing: time.Second},
		"processing, then denied": {Processing: time.Second, Denied: true},
		"never answered":          {Silent: true},
		"denied behind an error":  {Status: http.StatusInternalServerError, Denied: true},
	} {
		t.Run(name, func(t *testing.T) {
			s, _ := unknownPurchase(t, fate)
			s.askUntilDone()
			if fate.Denied {
				s.await(billing.Refused, billing.NotDelivered)
			} else if charge := s.await(billing.Confirmed, billing.DeliveryFailed); !charge.Undelivered() {
				t.Errorf("%+v is not in the queue", charge)
			}
			s.requireCounts(1, 0)
		})
	}
}

func TestAVerdictCountsOnceWhateverFinanceHasDone(t *testing.T) {
	for name, c := range map[string]struct {
		decision billing.Decision
		denied   bool
		records  int
		net      int64
	}{
		"closed the period":       {"", false, 2, 150},
		"settled as paid":         {billing.WasPaid, false, 2, 150},
		"wrongly said not paid":   {billing.WasNotPaid, false, 3, 150},
		"wrongly settled as paid": {billing.WasPaid, true, 3, 0},
	} {
		t.Run(name, func(t *testing.T) {
			s, charge := unknownPurchase(t, camara.Fate{Status: http.StatusInternalServerError, Denied: c.denied})
			if c.decision == "" {
				_, err := s.Admin.Ledger.ClosePeriod(t.Context(), auth.CommandLine, time.Now().Format(time.RFC3339Nano))
				s.Must(err)
			} else {
				s.Must(s.Admin.Ledger.Correct(t.Context(), auth.CommandLine, charge.ID, c.decision, "from the billing file"))
			}
			s.askUntilDone()
			ledger := s.Charges()
			if len(ledger) != c.records || s.net() != c.net || ledger[0].Status != billing.Unknown || ledger[0].Undelivered() == c.denied {
				t.Errorf("the net is %d, of %+v", s.net(), ledger)
			}
		})
	}
}

// leaveBehind writes a charge as a node does before it sends one, and then dies.
func (s *shop) leaveBehind(at time.Time) uuid.UUID {
	charge := billing.Charge{
		ID: uuid.New(), Time: at.Truncate(time.Microsecond), Origin: billing.Origin{MSISDN: amina, Account: "net"}, Rule: "day",
		Price:  billing.Money{Minor: 150, Decimals: 2, Currency: "KES"},
		Status: billing.Pending, Delivery: billing.NotDelivered, Entry: billing.ChargeEntry, Inquiry: billing.Inquiry{Service: "billing"},
	}
	_, err := s.Store.Live.BookCharges(s.T.Context(), []billing.Charge{charge})
	s.Must(err)
	_, err = s.Store.Upkeep.DoubtPendingCharges(s.T.Context())
	s.Must(err)
	return charge.ID
}

func pay(api http.Handler, id uuid.UUID) {
	body := fmt.Sprintf(`{"amountTransaction": {"phoneNumber": "+%s", "referenceCode": %q,
		"paymentAmount": {"chargingInformation": {"amount": 1.5, "currency": "KES", "description": "day"}}}}`, amina, id)
	api.ServeHTTP(httptest.NewRecorder(), httptest.NewRequest(http.MethodPost, camara.Path+"/payments", strings.NewReader(body)))
}

func TestAChargeThatACrashLeftIsFoundInALongList(t *testing.T) {
	api := operator(camara.Fate{})
	s := newShop(t, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		// This operator gives short pages, and will not list more than three seconds.
		query := r.URL.Query()
		from, _ := time.Parse(time.RFC3339, query.Get("paymentCreationDate.gte"))
		until, _ := time.Parse(time.RFC3339, query.Get("paymentCreationDate.lte"))
		if until.Sub(from) > 3*time.Second {
			w.WriteHeader(http.StatusBadRequest)
			fmt.Fprint(w, `{"code": "CARRIER_BILLING.TOO_MANY_MATCHING_RECORDS"}`)
			return
		}
		query.Set("perPage", "7")
		r.URL.RawQuery = query.Encode()
		api.ServeHTTP(w, r)
	}), viaCAMARA)
	id := s.leaveBehind(time.Now())
	for range 120 {
		pay(api, uuid.New())
	}
	pay(api, id)
	s.askUntilDone()
	s.await(billing.Confirmed, billing.DeliveryFailed)
	s.requireCounts(0, 0)
}

func TestAskingBacksOffAndEndsAndLeavesAMissingPaymentUnknown(t *testing.T) {
	s := newShop(t, operator(camara.Fate{}), viaCAMARA)
	id := s.leaveBehind(time.Now().Add(-73 * time.Hour))
	conn := s.SQL()
	_, err := conn.Exec(t.Context(), "UPDATE charge_inquiries SET ask_at = now()")
	s.Must(err)
	for _, want := range []bool{true, false} {
		due, _, err := s.Store.Upkeep.TakeDueInquiries(t.Context(), 10)
		s.Must(err)
		if slices.ContainsFunc(due, func(c billing.Charge) bool { return c.ID == id }) != want {
			t.Errorf("due: %+v", due)
		}
	}
	var minutes int
	s.Must(conn.QueryRow(t.Context(), "SELECT round(extract(epoch FROM ask_at - now()) / 600) * 10 FROM charge_inquiries").Scan(&minutes))
	if minutes != 60 {
		t.Errorf("the next turn is in %d minutes", minutes)
	}
	s.askUntilDone()
	s.await(billing.Unknown, billing.NotDelivered)
	s.requireCounts(0, 0)
}
