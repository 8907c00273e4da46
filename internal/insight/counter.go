package insight

import (
	"context"
	"fmt"
	"log/slog"
	"sync"
	"time"

	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/engine"
	"github.com/starhash/starhash/internal/ussd"
)

// The most that is held in memory while the database is away, besides the one batch that is being written.
const (
	maxTallyBytes = 64 << 20
	maxResponses  = 200_000
)

// Writer stores batches. Adding a batch again changes nothing.
type Writer interface {
	AddInsight(context.Context, *Batch) error
}

// Counter is an engine.Observer that counts in memory, and writes every second.
type Counter struct {
	writer Writer
	zone   func() *time.Location
	log    *slog.Logger

	mu                          sync.Mutex
	open                        *Batch
	common                      commonPaths
	size                        int
	lostSessions, lostResponses int
	// keyBuffer is reused for each session's path, to spare an allocation.
	keyBuffer []Key

	writing sync.Mutex
	// pending is repeated unchanged until it is written, since a failed attempt may have gone through.
	pending *Batch
}

// NewCounter returns a counter whose days follow a zone.
func NewCounter(writer Writer, zone func() *time.Location, log *slog.Logger) *Counter {
	return &Counter{writer: writer, zone: zone, log: log, open: NewBatch(), common: commonPaths{}}
}

// Noted implements engine.Observer.
func (*Counter) Noted(string, *ussd.Dialogue, engine.Entry) {}

// Replied implements engine.Observer.
func (*Counter) Replied(string, time.Time, time.Duration) {}

// Called implements engine.Observer.
func (*Counter) Called(string, time.Duration, error) {}

// Ended counts a session, unless it was a test number's or never showed a menu.
func (c *Counter) Ended(r *engine.Record) {
	if r.Test || r.Version == 0 || r.Outcome == engine.Refused || r.Pushed && r.Outcome == engine.Failed && !answered(r) {
		return
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.size >= maxTallyBytes {
		c.lostSessions++
		return
	}
	scope := Scope{r.Menu, r.Version, DayOf(engine.StartOf(r.ID), c.zone())}
	if c.common.count(scope, r) {
		return
	}
	p := pathOf(r, c.keyBuffer[:0])
	tally := c.open.tally(scope)
	c.size += tally.add(r, p.keys)
	c.common.learn(scope, r, p, tally)
	c.keyBuffer = p.keys
	switch {
	case p.answers == nil:
	case len(c.open.Responses) >= maxResponses:
		c.lostResponses++
	default:
		c.open.Responses = append(c.open.Responses, Response{r.ID, r.Menu, r.MSISDN, r.Language, r.Version, p.answers})
	}
}

// answered reports whether the subscriber typed anything. A failed push with no answer may never have reached the handset.
func answered(r *engine.Record) bool {
	for _, entry := range r.Transcript {
		if entry.Kind == engine.Typed {
			return true
		}
	}
	return false
}

// Run writes what is counted until ctx ends. A last Flush is the caller's.
func (c *Counter) Run(ctx context.Context) {
	ticker := time.NewTicker(time.Second)
	defer ticker.Stop()
	for healthy := true; ; {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
		attempt, cancel := context.WithTimeout(ctx, time.Minute)
		err := c.Flush(attempt)
		cancel()
		if err != nil && healthy && ctx.Err() == nil {
			c.log.Error("insight waits in memory for the database", "error", err)
		}
		healthy = err == nil
	}
}

// Flush writes all that has been counted so far.
func (c *Counter) Flush(ctx context.Context) error {
	c.writing.Lock()
	defer c.writing.Unlock()
	if err := c.write(ctx); err != nil {
		return err
	}
	c.mu.Lock()
	sessions, responses := c.lostSessions, c.lostResponses
	if len(c.open.Tallies) > 0 {
		c.common.settle()
		c.pending = c.open
		c.open = NewBatch()
		c.size = 0
		c.lostSessions = 0
		c.lostResponses = 0
	}
	c.mu.Unlock()
	if sessions+responses > 0 {
		c.log.Error("insight had no room while it waited for the database", "sessions_lost", sessions, "responses_lost", responses)
	}
	return c.write(ctx)
}

func (c *Counter) write(ctx context.Context) error {
	if c.pending == nil {
		return nil
	}
	if err := c.writer.AddInsight(ctx, c.pending); err != nil {
		return fmt.Errorf("writing insight: %w", err)
	}
	c.pending = nil
	return nil
}

// Charged implements engine.Observer.
func (*Counter) Charged(billing.Charge) {}
