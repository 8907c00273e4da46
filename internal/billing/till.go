package billing

import (
	"context"
	"fmt"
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
	// feePatience is how long a session waits for another's monthly fee to be answered.
	feePatience  = 10 * time.Second
	feePause     = 100 * time.Millisecond
	maxWaiting   = 20_000
	maxUnwritten = 200_000
)

// Ledger keeps charges durably.
type Ledger interface {
	// BookCharges inserts each charge that its Limit admits, or updates it if its
	// Revision is newer, in one commit. It returns what became of each.
	BookCharges(context.Context, []Charge) ([]Admission, error)
	// SaveCharges is BookCharges for those who do not wait. It may be repeated.
	SaveCharges(context.Context, []Charge) error
}

// Sender sends a charge to a gateway, on the terms of ussd.Link.Charge.
type Sender func(ussd.Charge, func(ussd.ChargeAnswer)) error

// Till takes payments.
type Till struct {
	log   *slog.Logger
	now   *batch.Group[Charge, Admission]
	later *batch.Queue[Charge]
}

// NewTill opens a till on a ledger.
func NewTill(ledger Ledger, log *slog.Logger) *Till {
	return &Till{
		log:   log,
		now:   &batch.Group[Charge, Admission]{Limit: maxWaiting, Timeout: ledgerTimeout, Run: ledger.BookCharges},
		later: batch.NewQueue(log.With("records", "charges"), maxUnwritten, ledger.SaveCharges),
	}
}

// Close writes the outcomes that are still waiting.
func (t *Till) Close(ctx context.Context) error { return t.later.Close(ctx) }

// Receipt is the outcome of taking a payment.
type Receipt struct {
	// Charge is the ledger's record as it stood when Take returned.
	Charge Charge
	// Admission says why there is no such record, unless it is Admitted.
	Admission Admission

	till      *Till
	delivered sync.Once
	mu        sync.Mutex
	latest    Charge
}

// Paid reports whether the subscriber is now owed what the charge was for.
func (r *Receipt) Paid() bool { return r.Admission == Admitted && r.Charge.Status.Paid() }

// Deliver records how the steps after a paid charge went. The first word stands.
func (r *Receipt) Deliver(outcome Delivery) {
	r.delivered.Do(func() { r.till.saveLater(r.change(func(c *Charge) { c.Delivery = outcome })) })
}

func (r *Receipt) change(edit func(*Charge)) Charge {
	r.mu.Lock()
	defer r.mu.Unlock()
	edit(&r.latest)
	r.latest.Revision++
	r.latest.Limit = Limit{}
	return r.latest
}

func (r *Receipt) notSent(why string) Charge {
	return r.change(func(c *Charge) { c.Status, c.Detail = Refused, "not sent: "+why })
}

func newCharge(rule Rule, origin Origin, zone *time.Location) Charge {
	id, now := uuid.Must(uuid.NewV7()), time.Now().Truncate(time.Microsecond)
	return Charge{
		ID: id, Time: now, Origin: origin, Entry: ChargeEntry, Limit: rule.limitAt(now.In(zone)),
		Rule: rule.Name, Price: rule.Price, Type: rule.Type, Location: rule.Location, Source: rule.Source,
		Status: Recorded, Delivery: NotDelivered,
	}
}

// Take writes a charge of rule.Price to the ledger, sends it once, and waits for
// the verdict. With a nil send the charge is only recorded. Days and months are those of zone.
func (t *Till) Take(ctx context.Context, rule Rule, origin Origin, zone *time.Location, send Sender) *Receipt {
	if rule.LedgerOnly {
		send = nil
	}
	receipt := &Receipt{till: t, latest: newCharge(rule, origin, zone)}
	if send != nil {
		receipt.latest.Status = Pending
	}
	receipt.Charge = receipt.latest
	admission, err := t.admit(ctx, receipt.Charge)
	if err != nil {
		// The write may have gone through all the same, so it is cancelled in writing.
		receipt.Charge = receipt.notSent("the ledger could not be written in time")
		t.saveLater(receipt.Charge)
		return receipt
	}
	if receipt.Admission = admission; admission == Admitted && send != nil {
		receipt.Charge = t.send(receipt, send)
		if _, err := t.saveNow(ctx, receipt.Charge); err != nil {
			t.saveLater(receipt.Charge)
		}
	}
	return receipt
}

// admit writes a new charge. If another session is paying the same fee, it waits to see how that goes.
func (t *Till) admit(ctx context.Context, charge Charge) (Admission, error) {
	for {
		admission, err := t.saveNow(ctx, charge)
		if err != nil || admission != FeePending || time.Since(charge.Time) > feePatience {
			return admission, err
		}
		select {
		case <-ctx.Done():
			return admission, nil
		case <-time.After(feePause):
		}
	}
}

// RecordTime records, without waiting, what a session's length costs at rule.Price
// for each started rule.Seconds, as far as the daily cap allows.
func (t *Till) RecordTime(rule Rule, origin Origin, zone *time.Location, length time.Duration) {
	unit := time.Duration(rule.Seconds) * time.Second
	units := int64(max(1, (length+unit-1)/unit))
	charge := newCharge(rule, origin, zone)
	charge.Price.Minor *= units
	charge.Detail = fmt.Sprintf("%d × %d s at %s", units, rule.Seconds, rule.Price.Decimal())
	charge.Delivery, charge.Limit.Trim = Delivered, true
	t.saveLater(charge)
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
			if late && answer.Verdict == ussd.ChargeConfirmed {
				c.Delivery, c.Detail = DeliveryFailed, "confirmed late, after the subscriber was told that the payment had failed"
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

func (t *Till) saveNow(ctx context.Context, charge Charge) (Admission, error) {
	ctx, cancel := context.WithTimeout(ctx, ledgerTimeout)
	defer cancel()
	return t.now.Do(ctx, charge)
}

func (t *Till) saveLater(charge Charge) {
	if !t.later.Add(charge) {
		t.log.Error("no room to keep a charge's outcome until the database returns",
			"charge", charge.ID, "status", charge.Status, "rule", charge.Rule, "amount", charge.Price, "session", charge.Session)
	}
}
