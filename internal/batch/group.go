// Package batch owns the two ways in which many small database jobs become few
// large ones: Group for callers who wait, Queue for callers who do not.
package batch

import (
	"context"
	"errors"
	"sync"
	"time"
)

// ErrFull refuses work that would take a Group past its bound.
var ErrFull = errors.New("too much work is waiting for the database")

// Group runs, as one batch, all the work that arrived while the last batch ran.
// It holds a goroutine only while there is work.
type Group[In, Out any] struct {
	// Run does a batch. It returns nothing, or one result for each item.
	Run func(context.Context, []In) ([]Out, error)
	// Limit bounds the items that wait, and Timeout the time that a batch may take.
	Limit   int
	Timeout time.Duration

	mu      sync.Mutex
	next    *round[In, Out]
	running bool
}

type round[In, Out any] struct {
	items   []In
	results []Out
	err     error
	done    chan struct{}
}

// Do adds an item to the next batch and waits for its result. If ctx ends
// first, the item may still be run.
func (g *Group[In, Out]) Do(ctx context.Context, item In) (result Out, err error) {
	g.mu.Lock()
	if g.next == nil {
		g.next = &round[In, Out]{done: make(chan struct{})}
	}
	r, index := g.next, len(g.next.items)
	if index >= g.Limit {
		g.mu.Unlock()
		return result, ErrFull
	}
	r.items = append(r.items, item)
	if !g.running {
		g.running = true
		go g.drain()
	}
	g.mu.Unlock()

	select {
	case <-r.done:
		if r.err == nil && r.results != nil {
			result = r.results[index]
		}
		return result, r.err
	case <-ctx.Done():
		return result, ctx.Err()
	}
}

func (g *Group[In, Out]) drain() {
	for {
		g.mu.Lock()
		r := g.next
		g.next, g.running = nil, r != nil
		g.mu.Unlock()
		if r == nil {
			return
		}
		ctx, cancel := context.WithTimeout(context.Background(), g.Timeout)
		r.results, r.err = g.Run(ctx, r.items)
		cancel()
		close(r.done)
	}
}
