package simulator

import (
	"slices"
	"time"

	"golang.org/x/time/rate"
)

const maxDelayed = 100_000

// Faults makes a gateway misbehave as real ones do. The zero Faults is a good gateway.
type Faults struct {
	// RefuseCharges answers every ChargeInd with a low balance.
	RefuseCharges bool
	// ChargeStatus, if set, is the answer to every ChargeInd.
	ChargeStatus uint32
	// IgnoreCharges takes each ChargeInd and never answers.
	IgnoreCharges bool
	// DropOnCharge takes each ChargeInd and closes its connection.
	DropOnCharge bool
	// ChargeDelay holds back the answer to a charge.
	ChargeDelay time.Duration
	// Delay holds back all that the gateway says in a dialogue.
	Delay time.Duration
	// Throttle is the most screens a second that SMPP takes, or pushes that USSDC does.
	Throttle int
	// DropEvery closes all connections at this interval.
	DropEvery time.Duration
	// BindStatus, if set, refuses every bind.
	BindStatus uint32
	// Silent keeps connections open, and neither answers nor sends anything.
	Silent bool
	// HideHangUps does not tell the application when a handset hangs up.
	HideHangUps bool
	// Duplicate sends every deliver_sm twice, or every HTTP request that can be told from the next.
	Duplicate bool
	// LateResponses sends submit_sm_resp only after the subscriber's answer.
	LateResponses bool
}

type faultState struct {
	Faults
	throttle *rate.Limiter
	lastDrop time.Time
	delayed  []delayed
}

type delayed struct {
	due time.Time
	do  func()
}

// SetFaults replaces the gateway's faults.
func (g *Gateway) SetFaults(faults Faults) {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.faults.Faults = faults
	g.faults.lastDrop = time.Now()
	g.faults.throttle = rate.NewLimiter(rate.Limit(faults.Throttle), 1+faults.Throttle/10)
}

func (g *Gateway) throttled() bool {
	if g.faults.Throttle <= 0 || g.faults.throttle.Allow() {
		return false
	}
	g.records.throttled++
	return true
}

// after runs do with the gateway locked: at once if there is no delay, or no room to wait.
func (g *Gateway) after(delay time.Duration, do func()) {
	f := &g.faults
	if delay <= 0 || len(f.delayed) >= maxDelayed {
		do()
		return
	}
	due := time.Now().Add(delay)
	at := len(f.delayed)
	for at > 0 && f.delayed[at-1].due.After(due) {
		at--
	}
	f.delayed = slices.Insert(f.delayed, at, delayed{due, do})
}

func (g *Gateway) tickFaults(now time.Time) {
	f := &g.faults
	for len(f.delayed) > 0 && !f.delayed[0].due.After(now) {
		do := f.delayed[0].do
		f.delayed[0], f.delayed = delayed{}, f.delayed[1:]
		do()
	}
	if f.DropEvery > 0 && now.Sub(f.lastDrop) >= f.DropEvery {
		f.lastDrop = now
		g.dropLinks()
	}
}
