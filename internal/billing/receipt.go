package billing

import (
	"sync"
	"sync/atomic"
)

// Receipt is the outcome of taking a payment. What becomes of the purchase is written through it.
type Receipt struct {
	// Charge is the ledger's record as it stood when Take gave it.
	Charge Charge
	// Admission says why there is no such record, unless it is Admitted.
	Admission Admission

	charger *Charger
	mu      sync.Mutex
	latest  Charge
	// partly is set once a delivery call has succeeded.
	partly bool
}

// Paid reports whether the subscriber is now owed what the charge was for.
func (r *Receipt) Paid() bool { return r.Admission == Admitted && r.Charge.Status.Paid() }

// Delivered records that the subscriber got what was paid for, unless Undelivered has been called.
func (r *Receipt) Delivered() {
	if charge, changed := r.deliver(Delivered, ""); changed {
		r.charger.saveLater(charge)
	}
}

// Undelivered records that the subscriber did not get what was paid for, or may not have, and why.
// It takes back Delivered, since a gateway can refuse a screen after it has been sent.
func (r *Receipt) Undelivered(outcome Delivery, why string) {
	charge, changed := r.deliver(outcome, why)
	if !changed {
		return
	}
	r.charger.saveLater(charge)
	if r.charger.warnings.Allow() {
		r.charger.log.Warn("a purchase was paid for but not delivered", "charge", charge.ID, "account", charge.Account, "cause", charge.Detail)
	}
}

func (r *Receipt) deliver(outcome Delivery, why string) (charge Charge, changed bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	c := &r.latest
	if c.Delivery == outcome || c.Delivery != NotDelivered && c.Delivery != Delivered {
		return Charge{}, false
	}
	c.Delivery = outcome
	if outcome != Delivered {
		c.Detail = why + "; " + ProgressWords[c.Progress]
	}
	return r.revised(), true
}

// Advance records how far the delivery call of some purchases has got, and calls done once that is
// in the ledger, or cannot be. It does not call done before it returns, and done must not block.
func (ch *Charger) Advance(receipts []*Receipt, progress Progress, done func()) {
	var left atomic.Int32
	left.Store(int32(len(receipts)))
	for _, r := range receipts {
		ch.saveNow(r.change(func(c *Charge) { c.Progress = r.after(progress) }), func() {
			if left.Add(-1) == 0 {
				done()
			}
		})
	}
}

// after returns the purchase's progress, given that of its latest call. It needs the lock.
func (r *Receipt) after(latest Progress) Progress {
	r.partly = r.partly || latest == CallSucceeded
	if r.partly && (latest == CallRefused || latest == NotCalled) {
		return PartlyDelivered
	}
	return latest
}

func (r *Receipt) change(edit func(*Charge)) Charge {
	r.mu.Lock()
	defer r.mu.Unlock()
	edit(&r.latest)
	return r.revised()
}

// revised returns the record as its next revision. It needs the lock.
func (r *Receipt) revised() Charge {
	r.latest.Revision++
	r.latest.Limit = Limit{}
	return r.latest
}

func (r *Receipt) notSent(why string) Charge {
	return r.change(func(c *Charge) { c.Status, c.Detail = Refused, "not sent: "+why })
}
