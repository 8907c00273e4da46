package billing

import (
	"context"
	"fmt"
	"log/slog"
	"time"

	"github.com/google/uuid"
	"golang.org/x/time/rate"

	"github.com/starhash/starhash/internal/lib/batch"
)

const (
	// ledgerTimeout is how long a subscriber waits for the ledger.
	ledgerTimeout = 3 * time.Second
	// ledgerGap lets a commit serve many charges when they come fast.
	ledgerGap    = 2 * time.Millisecond
	maxWaiting   = 20_000
	maxUnwritten = 200_000
)

// Ledger keeps charges durably.
type Ledger interface {
	// BookCharges inserts each charge that its Limit admits, or updates it if its
	// Revision is newer, in one commit. It returns what became of each.
	BookCharges(context.Context, []Charge) ([]Admission, error)
	// SaveCharges is BookCharges for writes whose outcome nobody waits for. It may be repeated.
	SaveCharges(context.Context, []Charge) error
}

// Charger takes payments.
type Charger struct {
	log   *slog.Logger
	now   *batch.Group[Charge, Admission]
	later *batch.Queue[Charge]
	// concluded hears of each charge once, with the status that its subscriber was told.
	concluded func(Charge)
	// warnings keeps a service that is down from flooding the log with undelivered purchases.
	warnings *rate.Limiter
}

// NewCharger returns a charger that writes to a ledger.
func NewCharger(ledger Ledger, log *slog.Logger) *Charger {
	complaint := rate.Sometimes{Interval: 10 * time.Second}
	book := func(ctx context.Context, charges []Charge) ([]Admission, error) {
		admissions, err := ledger.BookCharges(ctx, charges)
		if err != nil {
			complaint.Do(func() { log.Error("cannot write to the ledger, so paid steps fail", "error", err) })
		}
		return admissions, err
	}
	return &Charger{
		log:       log,
		warnings:  rate.NewLimiter(1, 100),
		concluded: func(Charge) {},
		now:       &batch.Group[Charge, Admission]{Limit: maxWaiting, Timeout: ledgerTimeout, Gap: ledgerGap, Run: book},
		later:     batch.NewQueue(log.With("records", "charges"), maxUnwritten, ledger.SaveCharges),
	}
}

// Watch gives watcher the first outcome of each charge. It comes before the first charge, and watcher must not block.
func (ch *Charger) Watch(watcher func(Charge)) { ch.concluded = watcher }

// Close writes the outcomes that are still waiting.
func (ch *Charger) Close(ctx context.Context) error { return ch.later.Close(ctx) }

func newCharge(rule Rule, origin Origin, zone *time.Location) Charge {
	id := uuid.Must(uuid.NewV7())
	now := time.Now().Truncate(time.Microsecond)
	return Charge{
		ID: id, Time: now, Origin: origin, Entry: ChargeEntry, Limit: rule.limitAt(now.In(zone)),
		Rule: rule.Name, Price: rule.Price, Type: rule.Type, Location: rule.Location, Source: rule.Source,
		Status: Recorded, Delivery: NotDelivered, Progress: NotCalled,
	}
}

// RecordTime records, without waiting, what a session's length costs at rule.Price
// for each started rule.Seconds, as far as the daily cap allows.
func (ch *Charger) RecordTime(rule Rule, origin Origin, zone *time.Location, length time.Duration) {
	unit := time.Duration(rule.Seconds) * time.Second
	units := int64(max(1, (length+unit-1)/unit))
	charge := newCharge(rule, origin, zone)
	charge.Price.Minor *= units
	charge.Detail = fmt.Sprintf("%d × %d s at %s", units, rule.Seconds, rule.Price.Decimal())
	charge.Delivery = Delivered
	charge.Limit.Trim = true
	ch.saveLater(charge)
	ch.concluded(charge)
}

// saveNow writes a change to a charge and then calls done. If the ledger cannot be reached, the change is queued, and done is still called.
func (ch *Charger) saveNow(charge Charge, done func()) {
	written := func(_ Admission, err error) {
		if err != nil {
			ch.saveLater(charge)
		}
		done()
	}
	if err := ch.now.Add(charge, written); err != nil {
		go written(Admitted, err)
	}
}

func (ch *Charger) saveLater(charge Charge) {
	if !ch.later.Add(charge) {
		ch.log.Error("no room to keep a charge's outcome until the database returns",
			"charge", charge.ID, "status", charge.Status, "rule", charge.Rule, "amount", charge.Price, "session", charge.Session)
	}
}
