package simulator

import (
	"fmt"
	"slices"
	"time"

	"github.com/starhash/starhash/internal/gateway/ussdc"
	"github.com/starhash/starhash/internal/ussd"
)

// How many of the latest records a gateway keeps, at least.
const (
	keepCharges = 100_000
	keepOthers  = 1000
)

// Charge is a ChargeInd that the gateway saw.
type Charge struct {
	ussd.Charge
	Time time.Time
	// MSISDN is empty if the session had ended.
	MSISDN string
	// Answered is false if a fault withheld the answer; otherwise Status is that answer.
	Answered bool
	Status   uint32
}

// Confirmed reports whether the gateway answered that it had charged.
func (c Charge) Confirmed() bool { return c.Answered && c.Status == 0 }

func (c Charge) String() string {
	outcome := "confirmed"
	if !c.Answered {
		outcome = "not answered"
	} else if c.Status != 0 {
		outcome = ussdc.Cause(c.Status).Words
	}
	if c.Source == "" {
		return fmt.Sprintf("charge of %d to %s: %s", c.Amount, c.MSISDN, outcome)
	}
	return fmt.Sprintf("charge of %d to %s for %q: %s", c.Amount, c.MSISDN, c.Source, outcome)
}

// Switch is a session that the application handed to another service.
type Switch struct {
	MSISDN string
	ussd.Switch
}

// Counts sums up a gateway's work.
type Counts struct {
	// Sessions is the number open now.
	Sessions int
	// Binds is the number of connections that are bound now.
	Binds int
	// Throttled counts the messages that Faults.Throttle refused.
	Throttled int
}

type records struct {
	charges    []Charge
	switches   []Switch
	violations []string
	throttled  int
}

// Charges lists the charges that the gateway saw, oldest first.
func (g *Gateway) Charges() []Charge { return snapshot(g, &g.records.charges) }

// Switches lists the switches that the gateway saw, oldest first.
func (g *Gateway) Switches() []Switch { return snapshot(g, &g.records.switches) }

// Violations lists what the application sent that the protocol forbids. All of it was refused.
func (g *Gateway) Violations() []string { return snapshot(g, &g.records.violations) }

// Counts returns the gateway's counts.
func (g *Gateway) Counts() Counts {
	g.mu.Lock()
	defer g.mu.Unlock()
	counts := Counts{Sessions: len(g.sessions.M), Throttled: g.records.throttled}
	for _, c := range g.connections {
		if c.bound() {
			counts.Binds++
		}
	}
	return counts
}

func (g *Gateway) violation(format string, args ...any) {
	record(&g.records.violations, fmt.Sprintf(format, args...), keepOthers)
	g.report("refused "+format, args...)
}

func (g *Gateway) report(format string, args ...any) {
	if g.config.Report != nil {
		g.config.Report(fmt.Sprintf(format, args...))
	}
}

func snapshot[T any](g *Gateway, list *[]T) []T {
	g.mu.Lock()
	defer g.mu.Unlock()
	return slices.Clone(*list)
}

func record[T any](list *[]T, item T, keep int) {
	if len(*list) >= 2*keep {
		*list = slices.Delete(*list, 0, keep)
	}
	*list = append(*list, item)
}
