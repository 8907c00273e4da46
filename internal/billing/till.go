package billing

import (
	"context"
	"fmt"
	"log/slog"
	"sync"
	"time"

	"github.com/google/uuid"
	"golang.org/x/time/rate"

	"github.com/starhash/starhash/internal/batch"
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
	// SaveCharges is BookCharges for those who do not wait. It may be repeated.
	SaveCharges(context.Context, []Charge) error
}

// Till takes payments.
type Till struct {
	log   *slog.Logger
	now   *batch.Group[Charge, Admission]
	later *batch.Queue[Charge]
	// concluded hears of each charge once, with the status that its subscriber was told.
	concluded func(Charge)
}

// NewTill opens a till on a ledger.
func NewTill(ledger Ledger, log *slog.Logger) *Till {
	complaint := rate.Sometimes{Interval: 10 * time.Second}
	book := func(ctx context.Context, charges []Charge) ([]Admission, error) {
		admissions, err := ledger.BookCharges(ctx, charges)
		if err != nil {
			complaint.Do(func() { log.Error("cannot write to the ledger, so paid steps fail", "error", err) })
		}
		return admissions, err
	}
	return &Till{
		log:       log,
		concluded: func(Charge) {},
		now:       &batch.Group[Charge, Admission]{Limit: maxWaiting, Timeout: ledgerTimeout, Gap: ledgerGap, Run: book},
		later:     batch.NewQueue(log.With("records", "charges"), maxUnwritten, ledger.SaveCharges),
	}
}

// Watch gives watcher the first outcome of each charge. It comes before the first charge, and watcher must not block.
func (t *Till) Watch(watcher func(Charge)) { t.concluded = watcher }

// Close writes the outcomes that are still waiting.
func (t *Till) Close(ctx context.Context) error { return t.later.Close(ctx) }

// Receipt is the outcome of taking a payment.
type Receipt struct {
	// Charge is the ledger's record as it stood when Take gave it.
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
	t.concluded(charge)
}

func (t *Till) saveLater(charge Charge) {
	if !t.later.Add(charge) {
		t.log.Error("no room to keep a charge's outcome until the database returns",
			"charge", charge.ID, "status", charge.Status, "rule", charge.Rule, "amount", charge.Price, "session", charge.Session)
	}
}
