package redis

import (
	"context"
	"slices"
	"sync"
	"time"

	goredis "github.com/redis/go-redis/v9"

	"github.com/starhash/starhash/internal/engine/sharing"
)

const (
	pipelineLength = 500
	// congestedAt stops new sessions, which bounds the calls that wait: each session makes one at a time.
	congestedAt = 10_000
	// sealedFor ties what is sealed to this use of the secret key. All releases use the same word.
	sealedFor = "board"
)

// call is a call of the script. One with no name only marks a place in the queue.
type call struct {
	name string
	args []any
	done func(sharing.Result)
}

// calls runs calls in the order that they were made, many to a round trip.
type calls struct {
	run func([]call)

	mu      sync.Mutex
	waiting []call
	running bool
}

func (q *calls) add(c call) {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.waiting = append(q.waiting, c)
	if !q.running {
		q.running = true
		go q.drain()
	}
}

func (q *calls) drain() {
	for {
		q.mu.Lock()
		waiting := q.waiting
		q.waiting = nil
		q.running = len(waiting) > 0
		q.mu.Unlock()
		if len(waiting) == 0 {
			return
		}
		for some := range slices.Chunk(waiting, pipelineLength) {
			q.run(some)
		}
	}
}

var results = map[any]sharing.Result{"done": sharing.Done, "unknown": sharing.Unknown, "replaced": sharing.Replaced, "moved": sharing.Moved}

func (s *Store) runCalls(some []call) {
	ctx := context.Background()
	current := s.view.Load()
	pipeline := s.client.Pipeline()
	answers := make([]*goredis.Cmd, len(some))
	for i, c := range some {
		if current.up && c.name != "" {
			answers[i] = script.EvalSha(ctx, pipeline, nil, append([]any{c.name, current.self}, c.args...)...)
		}
	}
	_, err := pipeline.Exec(ctx)
	if err != nil && !evicted(err) {
		s.fail(err)
	}
	for i, c := range some {
		result := sharing.Unreachable
		if answer := answers[i]; answer != nil && evicted(answer.Err()) {
			result = sharing.Moved
		} else if answer != nil && answer.Err() == nil {
			result = results[answer.Val()]
		}
		if c.done != nil {
			c.done(result)
		}
	}
}

func (s *Store) seal(plain []byte) []byte {
	if plain == nil {
		return []byte{}
	}
	return s.box.Seal(sealedFor, string(plain))
}

// Keep implements sharing.Store.
func (s *Store) Keep(c sharing.Copy, done func(sharing.Result)) {
	s.calls.add(call{"keep", []any{c.Name, c.DialledAt, s.seal(c.Content)}, done})
}

// Give implements sharing.Store.
func (s *Store) Give(node string, c sharing.Copy, message []byte, done func(sharing.Result)) {
	s.calls.add(call{"give", []any{node, c.Name, c.DialledAt, s.seal(c.Content), s.seal(message)}, done})
}

// Forget implements sharing.Store.
func (s *Store) Forget(name string, dialledAt int64) {
	s.calls.add(call{"forget", []any{name, dialledAt}, nil})
}

// Forward implements sharing.Store.
func (s *Store) Forward(name string, message []byte, done func(sharing.Result)) {
	s.calls.add(call{"forward", []any{name, s.seal(message)}, done})
}

// Post implements sharing.Store.
func (s *Store) Post(node string, message []byte) {
	s.calls.add(call{"post", []any{node, s.seal(message)}, nil})
}

// Claim implements sharing.Store.
func (s *Store) Claim(dial string, hold time.Duration, message []byte, done func(sharing.Result)) {
	s.calls.add(call{"dial", []any{dial, hold.Milliseconds(), s.seal(message)}, done})
}

// Flush implements sharing.Store.
func (s *Store) Flush() {
	flushed := make(chan struct{})
	s.calls.add(call{done: func(sharing.Result) { close(flushed) }})
	<-flushed
}

// Congested implements sharing.Store.
func (s *Store) Congested() bool {
	s.calls.mu.Lock()
	defer s.calls.mu.Unlock()
	return len(s.calls.waiting) > congestedAt
}
