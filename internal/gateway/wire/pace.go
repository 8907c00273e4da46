package wire

import (
	"time"

	"golang.org/x/time/rate"
)

// MaxWaiting bounds the messages that wait for a rate, a window or a throttle.
const MaxWaiting = 100_000

// Pace caps messages a second. The zero Pace has no cap.
type Pace struct{ limiter *rate.Limiter }

// NewPace allows perSecond messages in any second, or all of them if it is 0.
func NewPace(perSecond int) Pace {
	if perSecond == 0 {
		return Pace{}
	}
	// A burst covers two ticks, and comes out of the rate so that no second exceeds it.
	burst := 1 + perSecond*int(2*TickEvery)/int(time.Second)
	return Pace{rate.NewLimiter(rate.Limit(perSecond-burst+1), burst)}
}

// Allow reports whether a message may be sent now, and counts it if so.
func (p Pace) Allow() bool { return p.limiter == nil || p.limiter.Allow() }

// Borrow counts a message that cannot wait. Later messages wait longer to make up for it.
func (p Pace) Borrow() {
	if p.limiter != nil {
		p.limiter.Reserve()
	}
}
