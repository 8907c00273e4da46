// Package carrier takes charges through an operator's HTTP API, for accounts whose
// protocol cannot: CAMARA's Carrier Billing, or an API that the operator describes.
// A payment is sent once. Whatever does not prove that it was paid or refused is unknown.
package carrier

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"time"

	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/engine/backend"
	"github.com/starhash/starhash/internal/ussd"
)

var (
	errNoService = errors.New("the service that takes the charges is not defined, or its settings cannot be read")
	errTooLate   = errors.New("no time was left in the subscriber's turn")
)

// api is one kind of charging API.
type api interface {
	// pay sends a charge once, and says what came of it.
	pay(context.Context, billing.Charge) ussd.ChargeAnswer
	// follow asks for a verdict that pay lacked, for as long as a subscriber can be kept waiting.
	follow(context.Context, billing.Charge, ussd.ChargeAnswer) ussd.ChargeAnswer
}

// Client takes the charges of one account. It is safe for concurrent use.
type Client struct {
	api   api
	askAt string
	// fault refuses every charge. Recording them instead would give the goods away.
	fault error
}

// NewClient returns the client of an account. service is nil if it cannot be used.
func NewClient(settings Settings, service *backend.Client) *Client {
	switch {
	case service == nil:
		return &Client{fault: errNoService}
	case settings.API == CAMARA:
		return &Client{api: camara{service}, askAt: settings.Via}
	case settings.API == Custom && settings.Request != nil:
		described, faults := settings.Request.compile()
		described.service = service
		described.via = settings.Via
		return &Client{api: described, fault: faults.Err()}
	}
	return &Client{fault: errors.New("this release does not know the account's charge_api")}
}

// AskAt names the service that can be asked what became of a charge, or is empty.
func (c *Client) AskAt() string { return c.askAt }

// Charge sends a charge on the terms of ussd.Link.Charge. It answers by the deadline, if only
// with ChargeUnknown. The request is then left to the service's time-out, in case of a late verdict.
func (c *Client) Charge(charge billing.Charge, deadline time.Time, answer func(ussd.ChargeAnswer)) error {
	if c.fault != nil {
		return c.fault
	}
	if !time.Now().Before(deadline) {
		return errTooLate
	}
	go c.take(charge, deadline, answer)
	return nil
}

func (c *Client) take(charge billing.Charge, deadline time.Time, answer func(ussd.ChargeAnswer)) {
	waiting, cancel := context.WithDeadline(context.Background(), deadline)
	defer cancel()
	paid := make(chan ussd.ChargeAnswer, 1)
	go func() {
		paid <- guarded(func() ussd.ChargeAnswer { return c.api.pay(context.Background(), charge) })
	}()
	select {
	case first := <-paid:
		if first.Verdict == ussd.ChargeUnknown {
			first = guarded(func() ussd.ChargeAnswer { return c.api.follow(waiting, charge, first) })
		}
		answer(first)
	case <-waiting.Done():
		answer(ussd.ChargeAnswer{Words: "the service did not answer the charge before the subscriber's turn ran out"})
		answer(<-paid)
	}
}

// guarded makes a panic cost one unknown charge, and not the node.
func guarded(work func() ussd.ChargeAnswer) (answer ussd.ChargeAnswer) {
	defer func() {
		if cause := recover(); cause != nil {
			answer = ussd.ChargeAnswer{Words: "a fault in Starhash: " + recordable(fmt.Sprint(cause))}
		}
	}()
	return work()
}

// notSent refuses a charge that certainly never left. Such a refusal has no code.
func notSent(why error) ussd.ChargeAnswer {
	return ussd.ChargeAnswer{Verdict: ussd.ChargeRefused, Words: "not sent: " + why.Error()}
}

const maxWords = 200

var longNumber = regexp.MustCompile(`[0-9]{7,}`)

// recordable fits a service's own words for the ledger, where an erasure would not find a subscriber's number in them.
func recordable(text string) string {
	return clip(longNumber.ReplaceAllString(strings.Join(strings.Fields(text), " "), "****"))
}

func clip(text string) string { return strings.ToValidUTF8(text[:min(len(text), maxWords)], "") }
