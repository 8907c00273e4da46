package billing

import (
	"time"

	"github.com/starhash/starhash/internal/ussd"
)

const (
	// feeTimeout is how long a session waits for another's monthly fee to be answered.
	feeTimeout = 10 * time.Second
	feePause   = 100 * time.Millisecond
)

// Sender sends a charge to a gateway, on the terms of ussd.Link.Charge.
type Sender func(ussd.Charge, func(ussd.ChargeAnswer)) error

// Poster is a Sender for an operator's API, which needs the whole record.
type Poster func(Charge, func(ussd.ChargeAnswer)) error

func (send Sender) post(c Charge, answer func(ussd.ChargeAnswer)) error {
	return send(ussd.Charge{Amount: uint32(c.Price.Minor), Type: c.Type, Location: c.Location, Source: c.Source}, answer)
}

// Payment is a request to take Rule.Price, which is the total for the Purchase.
type Payment struct {
	Rule     Rule
	Purchase Purchase
	Origin   Origin
	// Zone gives the days and months of caps and fees.
	Zone *time.Location
	// Send is nil where a charge is only recorded.
	Send Sender
	// Post, if set, takes the place of Send. AskAt names the service that can be asked for its outcome, if one can.
	Post  Poster
	AskAt string
	// Deadline, unless it is zero, is when it becomes too late to charge.
	Deadline time.Time
}

// attempt is a payment under way. Each step starts the next, so none holds a goroutine.
type attempt struct {
	Receipt
	send     Poster
	deadline time.Time
	done     func(*Receipt)
}

// Take writes a charge to the ledger, sends it once, and gives done the outcome
// once that is written too. It does not block or call done before it returns, and done must not block.
func (ch *Charger) Take(p Payment, done func(*Receipt)) {
	a := &attempt{deadline: p.Deadline}
	a.done = func(receipt *Receipt) {
		if receipt.Admission == Admitted {
			ch.concluded(receipt.Charge)
		}
		done(receipt)
	}
	a.charger = ch
	a.latest = newCharge(p.Rule, p.Origin, p.Zone)
	a.latest.Purchase = p.Purchase
	switch {
	case p.Rule.LedgerOnly:
	case p.Post != nil:
		// An API takes no payment of nothing, so that is only recorded.
		if p.Rule.Price.Minor > 0 {
			a.send = p.Post
			a.latest.Inquiry.Service = p.AskAt
		}
	case p.Send != nil:
		a.send = p.Send.post
	}
	if a.send != nil {
		a.latest.Status = Pending
	}
	a.Charge = a.latest
	a.admit()
}

func (a *attempt) admit() {
	if err := a.charger.now.Add(a.Charge, a.admitted); err != nil {
		go a.admitted(Admitted, err)
	}
}

func (a *attempt) admitted(admission Admission, err error) {
	late := !a.deadline.IsZero() && time.Now().After(a.deadline)
	switch {
	case err != nil || late && admission == Admitted:
		// The write may have gone through all the same, so the charge is written again as refused.
		a.Charge = a.notSent("the ledger could not be written in time")
		a.charger.saveLater(a.Charge)
		a.done(&a.Receipt)
	case admission == FeePending && !late && time.Since(a.Charge.Time) < feeTimeout:
		time.AfterFunc(feePause, a.admit)
	case admission != Admitted || a.send == nil:
		a.Admission = admission
		a.done(&a.Receipt)
	default:
		if err := a.send(a.Charge, a.answered); err != nil {
			a.conclude(a.notSent(err.Error()))
		}
	}
}

func (a *attempt) answered(answer ussd.ChargeAnswer) {
	a.mu.Lock()
	late := a.latest.Status != Pending
	a.latest.Answer(answer)
	charge := a.latest
	a.mu.Unlock()
	if late {
		a.charger.saveLater(charge)
	} else {
		a.conclude(charge)
	}
}

// conclude writes the outcome before anything is delivered for it, if the ledger can be reached.
func (a *attempt) conclude(charge Charge) {
	a.Charge = charge
	// The link keeps the attempt in case of a late verdict, so the attempt drops the functions that hold the session.
	done := a.done
	a.send, a.done = nil, nil
	a.charger.saveNow(charge, func() { done(&a.Receipt) })
}
