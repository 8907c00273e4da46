package billing

import (
	"context"
	"log/slog"
	"sync"
	"time"

	"github.com/google/uuid"

	"github.com/starhash/starhash/internal/batch"
	"github.com/starhash/starhash/internal/ussd"
)

const (
	// ledgerTimeout is how long a subscriber waits for the ledger.
	ledgerTimeout = 3 * time.Second
	maxWaiting    = 20_000
	maxUnwritten  = 200_000
)

// Ledger keeps charges durably.
type Ledger interface {
	// SaveCharges inserts each charge, or updates it if its Revision is newer.
	SaveCharges(context.Context, []Charge) error
}

// Sender sends a charge to a gateway, on the terms of ussd.Link.Charge.
type Sender func(ussd.Charge, func(ussd.ChargeAnswer)) error

// Till takes payments.
type Till struct {
	log   *slog.Logger
	now   *batch.Group[Charge, struct{}]
	later *batch.Queue[Charge]
}

// NewTill opens a till on a ledger.
func NewTill(ledger Ledger, log *slog.Logger) *Till {
	return &Till{
		log: log,
		now: &batch.Group[Charge, struct{}]{
			Limit: maxWaiting, Timeout: ledgerTimeout,
			Run: func(ctx context.Context, charges []Charge) ([]struct{}, error) {
				return nil, ledger.SaveCharges(ctx, charges)
			},
		},
		later: batch.NewQueue(log.With("records", "charges"), maxUnwritten, ledger.SaveCharges),
	}
}

// Close writes the outcomes that are still waiting.
func (t *Till) Close(ctx context.Context) error { return t.later.Close(ctx) }

// Receipt is the outcome of taking a payment.
type Receipt struct {
	// Charge is the ledger's record as it stood when Take returned.
	Charge Charge

	till      *Till
	delivered sync.Once
	mu        sync.Mutex
	latest    Charge
}

// Paid reports whether the subscriber is now owed what the charge was for.
func (r *Receipt) Paid() bool { return r.Charge.Status == Confirmed || r.Charge.Status == Recorded }

// Deliver records how the steps after a paid charge went. The first word stands.
func (r *Receipt) Deliver(outcome Delivery) {
	r.delivered.Do(func() { r.till.saveLater(r.change(func(c *Charge) { c.Delivery = outcome })) })
}

func (r *Receipt) change(edit func(*Charge)) Charge {
	r.mu.Lock()
	defer r.mu.Unlock()
	edit(&r.latest)
	r.latest.Revision++
	return r.latest
}

func (r *Receipt) notSent(why string) Charge {
	return r.change(func(c *Charge) { c.Status, c.Detail = Refused, "not sent: "+why })
}

// Take writes a charge to the ledger, sends it once, and waits for the verdict.
// With a nil send the charge is only recorded.
func (t *Till) Take(ctx context.Context, rule Rule, origin Origin, send Sender) *Receipt {
	receipt := &Receipt{till: t, latest: Charge{
		ID: uuid.Must(uuid.NewV7()), Time: time.Now().Truncate(time.Microsecond), Origin: origin,
		Rule: rule.Name, Price: rule.Price, Type: rule.Type, Location: rule.Location, Source: rule.Source,
		Status: Pending, Delivery: NotDelivered,
	}}
	if send == nil {
		receipt.latest.Status = Recorded
	}
	receipt.Charge = receipt.latest
	if err := t.saveNow(ctx, receipt.Charge); err != nil {
		// The write may have gone through all the same, so it is cancelled in writing.
		receipt.Charge = receipt.notSent("the ledger could not be written in time")
		t.saveLater(receipt.Charge)
		return receipt
	}
	if send != nil {
		receipt.Charge = t.send(receipt, send)
		if err := t.saveNow(ctx, receipt.Charge); err != nil {
			t.saveLater(receipt.Charge)
		}
	}
	return receipt
}

var verdicts = map[ussd.ChargeVerdict]Status{
	ussd.ChargeUnknown: Unknown, ussd.ChargeConfirmed: Confirmed, ussd.ChargeRefused: Refused,
}

func (t *Till) send(receipt *Receipt, send Sender) Charge {
	c := receipt.Charge
	first := make(chan Charge, 1)
	request := ussd.Charge{Amount: uint32(c.Price.Minor), Type: c.Type, Location: c.Location, Source: c.Source}
	err := send(request, func(answer ussd.ChargeAnswer) {
		var late bool
		charge := receipt.change(func(c *Charge) {
			// A time-out that loses the race with the verdict must not undo it.
			if late = c.Status != Pending; !late || answer.Verdict != ussd.ChargeUnknown {
				c.Status, c.GatewayCode, c.Detail = verdicts[answer.Verdict], answer.Code, answer.Words
			}
		})
		if late {
			t.saveLater(charge)
		} else {
			first <- charge
		}
	})
	if err != nil {
		return receipt.notSent(err.Error())
	}
	return <-first
}

func (t *Till) saveNow(ctx context.Context, charge Charge) error {
	ctx, cancel := context.WithTimeout(ctx, ledgerTimeout)
	defer cancel()
	_, err := t.now.Do(ctx, charge)
	return err
}

func (t *Till) saveLater(charge Charge) {
	if !t.later.Add(charge) {
		t.log.Error("no room to keep a charge's outcome until the database returns",
			"charge", charge.ID, "status", charge.Status)
	}
}
