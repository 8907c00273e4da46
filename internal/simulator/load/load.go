// Package load owns the load generator: a gateway that keeps many subscribers
// walking through one dialogue, checks every screen, and times every key press.
// It does far less than package simulator, so that it costs little beside what it measures.
package load

import (
	"errors"
	"fmt"
	"time"

	"github.com/starhash/starhash/internal/gateway"
	"github.com/starhash/starhash/internal/gateway/wire"
	"github.com/starhash/starhash/internal/ussd"
)

const (
	// MaxSessions is the number of ids that SMPP+ has.
	MaxSessions = 1 << 24
	// screenTimeout is how long a run waits for its last screens. It outlasts an account's usual reply deadline.
	screenTimeout = 35 * time.Second
)

// Plan describes a run.
type Plan struct {
	// Protocol is spoken in its default dialect.
	Protocol string
	// Login and Password are what a bind must give.
	Login, Password string
	// Keys is the dial string, then the answers.
	Keys []string
	// Expect holds, for each of Keys, ASCII text that the next screen must contain.
	Expect []string
	// Vary, if set, gives what is pressed in place of each of Keys. It is called for one key at a time.
	Vary func(step int) string
	// Sessions is how many are open at once.
	Sessions int
	// Rate is key presses a second. At 0, each subscriber answers at once.
	Rate     int
	Duration time.Duration
	// WarmUp comes before Duration. Its screens are checked and counted, but not timed.
	WarmUp time.Duration
	// Hold opens each session once, and leaves it open after the last of Keys.
	Hold bool
	// Numbers is how many different subscribers dial, from FirstNumber up and in no order.
	FirstNumber, Numbers uint64

	// Beside holds other subscribers on the same connection, who answer at once whatever Rate is.
	// Their screens are checked, but not timed.
	Beside []Crowd
}

// Crowd is some subscribers who all walk through one dialogue. Its fields are as in Plan.
type Crowd struct {
	Keys, Expect []string
	Sessions     int
	// Otherwise, unless empty, is the text of a last screen that may come in place of any other.
	Otherwise string
}

// crowds returns the plan's own subscribers, and then those beside them.
func (p *Plan) crowds() []Crowd {
	return append([]Crowd{{Keys: p.Keys, Expect: p.Expect, Sessions: p.Sessions}}, p.Beside...)
}

func (c Crowd) check() error {
	if len(c.Keys) == 0 {
		return ussd.ErrDial
	}
	if len(c.Expect) != len(c.Keys) {
		return fmt.Errorf("there are %d screens, so give %d texts to expect, not %d", len(c.Keys), len(c.Keys), len(c.Expect))
	}
	for _, key := range c.Keys {
		if len(key) > int(ussd.DefaultLimits.Octets) || !wire.Printable(key) {
			return fmt.Errorf("a dial string or an answer is at most %d ASCII characters", ussd.DefaultLimits.Octets)
		}
	}
	_, err := ussd.ParseDial(c.Keys[0])
	return err
}

// Check says why a plan cannot run.
func (p *Plan) Check() error {
	sessions := 0
	for _, crowd := range p.crowds() {
		if err := crowd.check(); err != nil {
			return err
		}
		sessions += crowd.Sessions
	}
	switch {
	case p.Protocol != gateway.HTTP && bindSides[p.Protocol] == nil:
		return fmt.Errorf("there is no load for the protocol %q", p.Protocol)
	case p.Sessions < 1 || sessions > MaxSessions:
		return fmt.Errorf("1 to %d sessions can be open at once", MaxSessions)
	case p.Numbers < uint64(sessions):
		return errors.New("a subscriber has one session at a time, so there must be at least as many numbers as sessions")
	case p.Duration <= 0 || p.Rate < 0:
		return errors.New("the duration must be above 0, and the rate 0 or more")
	}
	return nil
}

// Result is what a run saw.
type Result struct {
	// Screens counts those that were as expected, and Completed the dialogues made of such screens.
	Screens, Completed int
	// ScreensBeside counts those of Plan.Beside, whose dialogues are in Completed too.
	ScreensBeside int
	// Wrong counts other screens, and FirstWrong quotes one. Released counts
	// dialogues that ended with no screen, and Unanswered key presses that got nothing.
	Wrong, Released, Unanswered int
	FirstWrong                  string
	// Busy counts the dials that Starhash turned away.
	Busy int
	// Charges counts the charges that were confirmed.
	Charges int
	Elapsed time.Duration
	// Latency is from a key press to its screen. At a fixed rate it counts from
	// when the press was due, so a stall shows in full.
	Latency Histogram
	// warm is how the run stood when its warm-up ended.
	warm struct {
		screens, charges int
		at               time.Duration
	}
}

// ScreenRate is screens a second.
func (r *Result) ScreenRate() float64 { return r.rate(r.Screens - r.warm.screens) }

// ChargeRate is confirmed charges a second.
func (r *Result) ChargeRate() float64 { return r.rate(r.Charges - r.warm.charges) }

func (r *Result) rate(count int) float64 { return float64(count) / (r.Elapsed - r.warm.at).Seconds() }

// Err says what went wrong in the run, or is nil.
func (r *Result) Err() error {
	if r.Wrong+r.Released+r.Unanswered+r.Busy == 0 {
		return nil
	}
	message := fmt.Sprintf("%d wrong screens, %d dialogues released, %d key presses unanswered", r.Wrong, r.Released, r.Unanswered)
	if r.Busy > 0 {
		message += fmt.Sprintf(", %d dials turned away as busy", r.Busy)
	}
	if r.Wrong > 0 {
		message += fmt.Sprintf("; the first wrong screen was %q", r.FirstWrong)
	}
	return errors.New(message)
}
