// Package camara is an operator's side of CAMARA's Carrier Billing API, for trying
// accounts that charge through a service. It takes payments in one step, and moves no money.
package camara

import (
	"encoding/json"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/google/uuid"
)

// Path is where the API stands below an operator's address.
const Path = "/carrier-billing/v0.5"

// LongWait is longer than a subscriber is kept waiting for a payment.
const LongWait = 20 * time.Second

// maxPayments bounds the memory. The oldest payments are forgotten.
const maxPayments = 100_000

// Fate is what the operator does with a payment. The zero Fate takes it at once.
type Fate struct {
	// Denied takes no money.
	Denied bool
	// Processing is how long the payment stays undecided.
	Processing time.Duration
	// Delay holds back the answer, and Silent never gives one.
	Delay  time.Duration
	Silent bool
	// Status, if set, answers with that error, whatever became of the payment.
	Status int
	// Hidden is how long the payment is missing from the list of payments.
	Hidden time.Duration
}

// ByNumber chooses a fate by the last digits of the subscriber's number.
func ByNumber(msisdn string) Fate {
	return map[string]Fate{
		"9991": {Denied: true},
		"9992": {Processing: 2 * time.Second},
		"9993": {Processing: LongWait},
		"9994": {Processing: LongWait, Denied: true},
		"9995": {Silent: true, Hidden: LongWait},
	}[msisdn[max(0, len(msisdn)-4):]]
}

// Payment is a request that the operator has accepted.
type Payment struct {
	ID, MSISDN, Correlator string
	// Amount is spelt as it was in the request.
	Amount, Currency, Description string
	Created                       time.Time
	Fate                          Fate

	transaction json.RawMessage
}

// Status is the payment's paymentStatus now.
func (p Payment) Status() string {
	switch {
	case time.Since(p.Created) < p.Fate.Processing:
		return "processing"
	case p.Fate.Denied:
		return "denied"
	}
	return "succeeded"
}

// Operator serves the API under Path.
type Operator struct {
	http.Handler
	fate   func(msisdn string) Fate
	report func(line string)

	mu       sync.Mutex
	payments []*Payment
	// byID and byCorrelator hold the same payments.
	byID, byCorrelator map[string]*Payment
}

// New returns an operator. report, unless it is nil, hears of each payment.
func New(fate func(msisdn string) Fate, report func(line string)) *Operator {
	o := &Operator{fate: fate, report: report, byID: map[string]*Payment{}, byCorrelator: map[string]*Payment{}}
	mux := http.NewServeMux()
	mux.HandleFunc("POST "+Path+"/payments", o.create)
	mux.HandleFunc("GET "+Path+"/payments", o.list)
	mux.HandleFunc("GET "+Path+"/payments/{id}", o.read)
	mux.HandleFunc("/", func(w http.ResponseWriter, _ *http.Request) {
		refuse(w, http.StatusNotFound, "NOT_FOUND", "The API is under "+Path+".")
	})
	o.Handler = mux
	return o
}

// Payments returns what the operator has accepted, the oldest first, with those that it denied.
func (o *Operator) Payments() []Payment {
	o.mu.Lock()
	defer o.mu.Unlock()
	payments := make([]Payment, len(o.payments))
	for i, payment := range o.payments {
		payments[i] = *payment
	}
	return payments
}

func (o *Operator) create(w http.ResponseWriter, r *http.Request) {
	payment, err := readPayment(http.MaxBytesReader(w, r.Body, 64<<10))
	if err != nil {
		refuse(w, http.StatusBadRequest, "INVALID_ARGUMENT", err.Error())
		return
	}
	payment.ID = uuid.NewString()
	payment.Fate = o.fate(payment.MSISDN)
	if !o.keep(payment) {
		refuse(w, http.StatusBadRequest, "INVALID_ARGUMENT", "A payment already has this clientCorrelator.")
		return
	}
	fate := payment.Fate
	if o.report != nil {
		outcome := payment.Status()
		if fate.Silent {
			outcome += ", and not answered"
		}
		o.report(fmt.Sprintf("CAMARA payment of %s %s by %s: %s", payment.Currency, payment.Amount, payment.MSISDN, outcome))
	}
	var due <-chan time.Time
	if !fate.Silent {
		due = time.After(fate.Delay)
	}
	select {
	case <-due:
	case <-r.Context().Done():
		panic(http.ErrAbortHandler)
	}
	switch {
	case fate.Status != 0:
		refuse(w, fate.Status, "INTERNAL", "Something went wrong.")
	case fate.Denied && fate.Processing == 0:
		refuse(w, http.StatusForbidden, "CARRIER_BILLING.PAYMENT_DENIED", "The balance is too low.")
	default:
		send(w, http.StatusCreated, payment.view())
	}
}

// keep stores a payment, unless it is a repeat.
func (o *Operator) keep(payment *Payment) bool {
	o.mu.Lock()
	defer o.mu.Unlock()
	if payment.Correlator != "" && o.byCorrelator[payment.Correlator] != nil {
		return false
	}
	if len(o.payments) == maxPayments {
		delete(o.byID, o.payments[0].ID)
		delete(o.byCorrelator, o.payments[0].Correlator)
		o.payments = o.payments[1:]
	}
	payment.Created = time.Now().Truncate(time.Millisecond)
	o.payments = append(o.payments, payment)
	o.byID[payment.ID] = payment
	o.byCorrelator[payment.Correlator] = payment
	return true
}

func (o *Operator) read(w http.ResponseWriter, r *http.Request) {
	o.mu.Lock()
	payment := o.byID[r.PathValue("id")]
	o.mu.Unlock()
	if payment == nil {
		refuse(w, http.StatusNotFound, "NOT_FOUND", "There is no such payment.")
		return
	}
	send(w, http.StatusOK, payment.view())
}

func (o *Operator) list(w http.ResponseWriter, r *http.Request) {
	query, err := readQuery(r.URL.Query())
	if err != nil {
		refuse(w, http.StatusBadRequest, "INVALID_ARGUMENT", err.Error())
		return
	}
	matching := slices.DeleteFunc(o.Payments(), func(p Payment) bool {
		return p.Created.Before(query.from) || p.Created.After(query.until) || time.Since(p.Created) < p.Fate.Hidden
	})
	if !strings.EqualFold(r.URL.Query().Get("order"), "asc") {
		slices.Reverse(matching)
	}
	page := []any{}
	for i := (query.page - 1) * query.perPage; i < len(matching) && len(page) < query.perPage; i++ {
		page = append(page, matching[i].view())
	}
	w.Header().Set("X-Total-Count", fmt.Sprint(len(matching)))
	send(w, http.StatusOK, page)
}
