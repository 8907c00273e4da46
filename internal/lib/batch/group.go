// Package batch owns the two ways in which many small database jobs become few
// large ones: Group for callers who need the result, Queue for callers who do not.
package batch

import (
	"context"
	"errors"
	"sync"
	"time"
)

// ErrFull refuses work that would take a Group past its bound.
var ErrFull = errors.New("too much work is waiting for the database")

// idleAfter is how long a group's goroutine waits for work before it ends. Reusing it saves growing a new stack.
const idleAfter = time.Second

// Group runs, as one batch, all the work that arrived while the last batch ran.
type Group[In, Out any] struct {
	// Run does a batch. It returns nothing, or one result for each item.
	Run func(context.Context, []In) ([]Out, error)
	// Limit bounds the items that wait, and Timeout the time from an item's arrival to its result.
	Limit   int
	Timeout time.Duration
	// Gap is the least time from the start of one batch to that of the next, which makes them fewer and larger.
	Gap time.Duration

	mu   sync.Mutex
	next round[In, Out]
	// wake is nil while the group has no goroutine.
	wake chan struct{}
}

type round[In, Out any] struct {
	began time.Time
	items []In
	done  []func(Out, error)
}

// Add puts an item in the next batch. Unless it returns an error, done is called
// later on the group's goroutine, and must not block. After an error there, the item may have been run.
func (g *Group[In, Out]) Add(item In, done func(Out, error)) error {
	g.mu.Lock()
	defer g.mu.Unlock()
	r := &g.next
	if len(r.items) >= g.Limit {
		return ErrFull
	}
	r.items = append(r.items, item)
	r.done = append(r.done, done)
	if len(r.items) > 1 {
		return nil
	}
	r.began = time.Now()
	if g.wake == nil {
		g.wake = make(chan struct{}, 1)
		go g.drain(g.wake)
	}
	select {
	case g.wake <- struct{}{}:
	default:
	}
	return nil
}

func (g *Group[In, Out]) drain(wake <-chan struct{}) {
	var r round[In, Out]
	idle := time.NewTimer(idleAfter)
	for ; ; idle.Reset(idleAfter) {
		timedOut := false
		select {
		case <-wake:
		case <-idle.C:
			timedOut = true
		}
		g.mu.Lock()
		r, g.next = g.next, r
		if timedOut && len(r.items) == 0 {
			g.next = round[In, Out]{}
			g.wake = nil
			g.mu.Unlock()
			return
		}
		g.mu.Unlock()
		if len(r.items) > 0 {
			began := time.Now()
			g.run(&r)
			time.Sleep(g.Gap - time.Since(began))
		}
	}
}

// run does a round, and empties it for use again.
func (g *Group[In, Out]) run(r *round[In, Out]) {
	ctx, cancel := context.WithDeadline(context.Background(), r.began.Add(g.Timeout))
	results, err := g.Run(ctx, r.items)
	cancel()
	for i, done := range r.done {
		var result Out
		if err == nil && results != nil {
			result = results[i]
		}
		done(result, err)
	}
	clear(r.items)
	clear(r.done)
	r.items, r.done = r.items[:0], r.done[:0]
}
