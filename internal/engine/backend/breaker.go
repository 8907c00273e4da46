package backend

import (
	"errors"
	"sync"
	"sync/atomic"
	"time"
)

// After FailuresInARow calls have had no answer, calls fail at once. One is let through every Pause, until one is answered.
const (
	FailuresInARow = 5
	Pause          = 5 * time.Second
)

// Outage is a time in which calls to a service fail at once.
type Outage struct {
	Since time.Time
	// Cause is the last failure of a call that was tried.
	Cause string
}

// Outage reports whether this node takes the service to be down.
func (c *Client) Outage() (Outage, bool) {
	c.breaker.mu.Lock()
	defer c.breaker.mu.Unlock()
	return c.breaker.outage, c.breaker.failures.Load() >= FailuresInARow
}

// breaker keeps callers from waiting for a service that is down. A healthy service never takes its lock.
type breaker struct {
	// answers counts the calls that got any status.
	answers  atomic.Uint64
	failures atomic.Int64

	mu        sync.Mutex
	outage    Outage
	nextTrial time.Time
}

func (b *breaker) admit() error {
	if b.failures.Load() < FailuresInARow {
		return nil
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	if time.Now().Before(b.nextTrial) {
		return notSent{errors.New("the service is down, so it was not tried; before that, " + b.outage.Cause)}
	}
	b.nextTrial = time.Now().Add(Pause)
	return nil
}

// note takes a call's error, and the count of answers when it began. A failure does
// not count if another call was answered meanwhile: one slow path is not an outage.
func (b *breaker) note(err error, answersBefore uint64) {
	if err == nil {
		b.answers.Add(1)
		if b.failures.Load() != 0 {
			b.failures.Store(0)
		}
		return
	}
	if _, down := errors.AsType[unreachable](err); !down || b.answers.Load() != answersBefore {
		return
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	b.outage.Cause = err.Error()
	if b.failures.Add(1) == FailuresInARow {
		b.outage.Since = time.Now()
		b.nextTrial = time.Now().Add(Pause)
	}
}
