package batch

import (
	"context"
	"fmt"
	"log/slog"
	"sync"
	"sync/atomic"
	"time"
)

const (
	maxBatch     = 10_000
	writeTimeout = 15 * time.Second
	// behindFor is longer than a write takes while the database works.
	behindFor = 3 * time.Second
	// linger lets a batch fill, and retryPause spares a database that is down.
	linger     = 50 * time.Millisecond
	retryPause = 500 * time.Millisecond
)

// Queue writes items in the background, in order, and tries a failed batch
// again, unchanged, until it succeeds. Items past its bound are counted as lost.
type Queue[T any] struct {
	write func(context.Context, []T) error
	limit int
	log   *slog.Logger

	mu      sync.Mutex
	items   []T
	waiting int // items, and those being written
	lost    uint64
	// waited is the value of waiting after the last write. Behind reports true until behindUntil.
	waited      int
	behindUntil atomic.Int64

	wake    chan struct{}
	closing chan struct{}
	stopped chan struct{}
	abandon context.CancelFunc
}

// NewQueue starts a queue that holds at most limit items. Write must be safe to
// repeat, since a batch can fail after the database has taken it.
func NewQueue[T any](log *slog.Logger, limit int, write func(context.Context, []T) error) *Queue[T] {
	ctx, abandon := context.WithCancel(context.Background())
	q := &Queue[T]{
		write: write, limit: limit, log: log, abandon: abandon,
		wake: make(chan struct{}, 1), closing: make(chan struct{}), stopped: make(chan struct{}),
	}
	go q.run(ctx)
	return q
}

// Add queues an item without blocking, and reports whether there was room.
func (q *Queue[T]) Add(item T) bool {
	q.mu.Lock()
	defer q.mu.Unlock()
	if q.waiting >= q.limit {
		q.lost++
		return false
	}
	q.items = append(q.items, item)
	q.waiting++
	if len(q.items) == 1 {
		select {
		case q.wake <- struct{}{}:
		default:
		}
	}
	return true
}

// Counts returns how many items wait, and how many have been lost so far.
func (q *Queue[T]) Counts() (waiting int, lost uint64) {
	q.mu.Lock()
	defer q.mu.Unlock()
	return q.waiting, q.lost
}

// Behind reports that writes succeed, but more slowly than items arrive. A database that is down is not behind.
func (q *Queue[T]) Behind() bool {
	until := q.behindUntil.Load()
	return until != 0 && time.Now().UnixNano() < until
}

// Close writes what is waiting, or as much as it can before ctx ends.
func (q *Queue[T]) Close(ctx context.Context) error {
	close(q.closing)
	defer context.AfterFunc(ctx, q.abandon)()
	<-q.stopped
	q.abandon()
	if waiting, _ := q.Counts(); waiting > 0 {
		return fmt.Errorf("%d records could not be written before stopping", waiting)
	}
	return nil
}

func (q *Queue[T]) run(ctx context.Context) {
	defer close(q.stopped)
	for ctx.Err() == nil {
		select {
		case <-q.wake:
			pause(q.closing, linger)
			q.flush(ctx)
		case <-q.closing:
			if !q.flush(ctx) {
				return
			}
		}
	}
}

// flush writes all that is queued, and reports whether there was anything.
func (q *Queue[T]) flush(ctx context.Context) bool {
	q.mu.Lock()
	items := q.items
	q.items = nil
	q.mu.Unlock()
	for rest := items; len(rest) > 0; {
		n := min(len(rest), maxBatch)
		if !q.persist(ctx, rest[:n]) {
			break
		}
		rest = rest[n:]
		q.mu.Lock()
		q.waiting -= n
		q.behindUntil.Store(0)
		growing := q.waiting > q.limit/5 && q.waiting > q.waited
		if growing || q.waiting > q.limit*4/5 {
			q.behindUntil.Store(time.Now().Add(behindFor).UnixNano())
		}
		q.waited = q.waiting
		q.mu.Unlock()
	}
	return len(items) > 0
}

func (q *Queue[T]) persist(ctx context.Context, items []T) bool {
	for attempt := 0; ctx.Err() == nil; attempt++ {
		limited, cancel := context.WithTimeout(ctx, writeTimeout)
		err := q.write(limited, items)
		cancel()
		if err == nil {
			if attempt > 0 {
				q.log.Info("records are being written again")
			}
			return true
		}
		if attempt == 0 {
			q.log.Error("cannot write records; keeping them to try again", "error", err)
		}
		pause(ctx.Done(), retryPause)
	}
	return false
}

func pause(interrupt <-chan struct{}, d time.Duration) {
	select {
	case <-interrupt:
	case <-time.After(d):
	}
}
