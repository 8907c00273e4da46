package carrier

import (
	"context"
	"errors"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/engine/backend"
	"github.com/starhash/starhash/internal/menu/dialog"
	"github.com/starhash/starhash/internal/ussd"
)

const (
	// followFor is how long after a charge its subscriber may be kept waiting by our questions.
	followFor  = 8 * time.Second
	firstPause = 200 * time.Millisecond
	// perPage keeps a page of payments well inside the largest reply.
	perPage = 50
	// A search reads at most so many pages while a subscriber waits, and afterwards.
	pagesInATurn = 3
	pagesLater   = 400
)

// follow asks about a payment until it has a verdict. One whose id is not known is looked for once,
// since a service that has just failed should not get a search from every session again and again.
func (c camara) follow(ctx context.Context, charge billing.Charge, answer ussd.ChargeAnswer) ussd.ChargeAnswer {
	ctx, cancel := context.WithDeadline(ctx, charge.Time.Add(followFor))
	defer cancel()
	for pause := firstPause; answer.Verdict == ussd.ChargeUnknown; pause = min(2*pause, time.Second) {
		select {
		case <-ctx.Done():
			return answer
		case <-time.After(pause):
		}
		if answer.Reference != "" {
			if latest, err := c.read(ctx, charge, answer.Reference); err == nil {
				answer = latest
			}
			continue
		}
		search := newSearch(c, pagesInATurn, charge)
		// Whatever goes wrong here, the charge is asked about again later.
		_ = search.between(ctx, charge.Time.Add(-5*time.Second), time.Now())
		found := search.found[charge.ID.String()]
		if found.Reference == "" {
			return answer
		}
		answer = found
	}
	return answer
}

// read asks for a payment by the operator's id.
func (c camara) read(ctx context.Context, charge billing.Charge, reference string) (ussd.ChargeAnswer, error) {
	r := exchange(ctx, c.service, &dialog.Call{Method: http.MethodGet, Path: "/payments/" + url.PathEscape(reference), PublicPath: "/payments/ID"})
	answer := verdictOf(r.body, charge)
	answer.Code = uint32(r.status)
	answer.Reference = reference
	return answer, r.err
}

// search looks for payments whose ids we never learnt. The API cannot be asked for a correlator or a number,
// so it reads the list of the payments that were made about then. One that it does not find may still exist.
type search struct {
	camara
	pagesLeft int
	// wanted and found are by the charge's id.
	wanted map[string]billing.Charge
	found  map[string]ussd.ChargeAnswer
}

func newSearch(c camara, pages int, charges ...billing.Charge) *search {
	s := &search{camara: c, pagesLeft: pages, wanted: map[string]billing.Charge{}, found: map[string]ussd.ChargeAnswer{}}
	for _, charge := range charges {
		s.wanted[charge.ID.String()] = charge
	}
	return s
}

var (
	errLongList = errors.New("the operator's list of payments is too long to search")
	errNoList   = errors.New("the answer to GET /payments is not a list")
)

func (s *search) between(ctx context.Context, from, until time.Time) error {
	previous := ""
	for page := 1; len(s.found) < len(s.wanted); page++ {
		if s.pagesLeft == 0 {
			return errLongList
		}
		s.pagesLeft--
		r := s.list(ctx, from, until, page)
		payments, isList := r.body.([]any)
		switch code := field(r.body, "code"); {
		case code == "CARRIER_BILLING.TOO_MANY_MATCHING_RECORDS" && until.Sub(from) > time.Second:
			middle := from.Add(until.Sub(from) / 2)
			if err := s.between(ctx, from, middle); err != nil {
				return err
			}
			return s.between(ctx, middle, until)
		case code == "OUT_OF_RANGE" && page > 1:
			return nil
		case r.err != nil:
			return r.err
		case !isList:
			return errNoList
		case len(payments) == 0 || page > 1 && field(payments[0], "paymentId") == previous:
			// A short page need not be the last, since an operator may give fewer than it is asked for.
			return nil
		}
		previous = field(payments[0], "paymentId")
		s.note(payments)
	}
	return nil
}

func (s *search) list(ctx context.Context, from, until time.Time, page int) reply {
	const layout = "2006-01-02T15:04:05.000Z07:00"
	return exchange(ctx, s.service, &dialog.Call{Method: http.MethodGet, Path: "/payments", PublicPath: "/payments", Query: url.Values{
		"paymentCreationDate.gte": {from.UTC().Format(layout)},
		"paymentCreationDate.lte": {until.UTC().Format(layout)},
		// New payments then join the end of the list, and move nothing from one page to another.
		"order":   {"asc"},
		"page":    {strconv.Itoa(page)},
		"perPage": {strconv.Itoa(perPage)},
	}})
}

func (s *search) note(payments []any) {
	for _, payment := range payments {
		id := strings.ToLower(chargeIDOf(payment))
		if charge, wanted := s.wanted[id]; wanted && s.found[id].Verdict != ussd.ChargeConfirmed {
			answer := verdictOf(payment, charge)
			answer.Code = http.StatusOK
			s.found[id] = answer
		}
	}
}

// Ask finds out from a CAMARA service what became of unknown charges, and sends no payment.
// It gives learn each charge that the service knows of, with a verdict or without. An error leaves the rest unasked.
func Ask(ctx context.Context, service *backend.Client, charges []billing.Charge, learn func(billing.Charge, ussd.ChargeAnswer)) error {
	c := camara{service}
	var nameless []billing.Charge
	var failure error
	for _, charge := range charges {
		if charge.Inquiry.Reference == "" {
			nameless = append(nameless, charge)
			continue
		}
		switch answer, err := c.read(ctx, charge, charge.Inquiry.Reference); {
		case err == nil:
			learn(charge, answer)
		case answer.Code == 0:
			// The service is silent, and each further question would wait as long.
			return err
		default:
			failure = err
		}
	}
	slices.SortFunc(nameless, func(a, b billing.Charge) int { return a.Time.Compare(b.Time) })
	for len(nameless) > 0 {
		// Charges that failed together share a search.
		count := 1
		for count < len(nameless) && nameless[count].Time.Sub(nameless[0].Time) < time.Minute {
			count++
		}
		if err := c.find(ctx, nameless[:count], learn); errors.Is(err, errLongList) {
			failure = err
		} else if err != nil {
			return err
		}
		nameless = nameless[count:]
	}
	return failure
}

// find searches for charges, which are in the order of time. It first trusts the operator's clock,
// and then allows for one that is further out the longer they have been missing.
func (c camara) find(ctx context.Context, charges []billing.Charge, learn func(billing.Charge, ussd.ChargeAnswer)) error {
	first, last := charges[0].Time, charges[len(charges)-1].Time
	search := newSearch(c, pagesLater, charges...)
	var err error
	for _, margin := range []time.Duration{5 * time.Second, min(time.Minute+time.Since(last)/4, 15*time.Minute)} {
		until := last.Add(backend.MaxTimeout + margin)
		if now := time.Now(); until.After(now) {
			until = now
		}
		if err = search.between(ctx, first.Add(-margin), until); err != nil {
			break
		}
	}
	for id, answer := range search.found {
		learn(search.wanted[id], answer)
	}
	return err
}
