package billing

import (
	"time"

	"github.com/starhash/starhash/internal/ussd"
)

const (
	// feePatience is how long a session waits for another's monthly fee to be answered.
	feePatience = 10 * time.Second
	feePause    = 100 * time.Millisecond
)

// Sender sends a charge to a gateway, on the terms of ussd.Link.Charge.
type Sender func(ussd.Charge, func(ussd.ChargeAnswer)) error

// Payment is a request to take Rule.Price.
type Payment struct {
	Rule   Rule
	Origin Origin
	// Zone gives the days and months of caps and fees.
	Zone *time.Location
	// Send is nil where a charge is only recorded.
	Send Sender
	// Deadline, unless it is zero, is when it becomes too late to charge.
	Deadline time.Time
}

// taking is a payment under way. Each step starts the next, so none holds a goroutine.
type taking struct {
	Receipt
	send     Sender
	deadline time.Time
	done     func(*Receipt)
}

// Take writes a charge to the ledger, sends it once, and gives done the outcome
// once that is written too. It does not block or call done before it returns, and done must not block.
func (t *Till) Take(p Payment, done func(*Receipt)) {
	k := &taking{deadline: p.Deadline}
	k.done = func(receipt *Receipt) {
		if receipt.Admission == Admitted {
			t.concluded(receipt.Charge)
		}
		done(receipt)
	}
	k.till, k.latest = t, newCharge(p.Rule, p.Origin, p.Zone)
	if p.Send != nil && !p.Rule.LedgerOnly {
		k.send, k.latest.Status = p.Send, Pending
	}
	k.Charge = k.latest
	k.admit()
}

func (k *taking) admit() {
	if err := k.till.now.Add(k.Charge, k.admitted); err != nil {
		go k.admitted(Admitted, err)
	}
}

func (k *taking) admitted(admission Admission, err error) {
	late := !k.deadline.IsZero() && time.Now().After(k.deadline)
	switch {
	case err != nil || late && admission == Admitted:
		// The write may have gone through all the same, so it is cancelled in writing.
		k.Charge = k.notSent("the ledger could not be written in time")
		k.till.saveLater(k.Charge)
		k.done(&k.Receipt)
	case admission == FeePending && !late && time.Since(k.Charge.Time) < feePatience:
		time.AfterFunc(feePause, k.admit)
	case admission != Admitted || k.send == nil:
		k.Admission = admission
		k.done(&k.Receipt)
	default:
		c := &k.Charge
		if err := k.send(ussd.Charge{Amount: uint32(c.Price.Minor), Type: c.Type, Location: c.Location, Source: c.Source}, k.answered); err != nil {
			k.conclude(k.notSent(err.Error()))
		}
	}
}

var verdicts = map[ussd.ChargeVerdict]Status{
	ussd.ChargeUnknown: Unknown, ussd.ChargeConfirmed: Confirmed, ussd.ChargeRefused: Refused,
}

func (k *taking) answered(answer ussd.ChargeAnswer) {
	var late bool
	charge := k.change(func(c *Charge) {
		// A time-out that loses the race with the verdict must not undo it.
		if late = c.Status != Pending; !late || answer.Verdict != ussd.ChargeUnknown {
			c.Status, c.GatewayCode, c.Detail = verdicts[answer.Verdict], answer.Code, answer.Words
		}
		if late && answer.Verdict == ussd.ChargeConfirmed {
			c.Delivery, c.Detail = DeliveryFailed, "confirmed late, after the subscriber was told that the payment had failed"
		}
	})
	if late {
		k.till.saveLater(charge)
	} else {
		k.conclude(charge)
	}
}

// conclude writes the outcome before anything is delivered for it, if the ledger can be reached.
func (k *taking) conclude(charge Charge) {
	k.Charge = charge
	// The gateway's side keeps answered for a late verdict, which must not keep the session.
	done := k.done
	k.send, k.done = nil, nil
	k.till.saveNow(charge, func() { done(&k.Receipt) })
}
