package redis

import (
	"context"
	"slices"
	"sync"
	"time"

	goredis "github.com/redis/go-redis/v9"

	"github.com/starhash/starhash/internal/engine"
)

const (
	pipelineLength = 500
	// congestedAt stops new sessions, which bounds the calls that wait: each session makes one at a time.
	congestedAt = 10_000
	// sealedFor ties what is sealed to this use of the secret key.
	sealedFor = "board"
)

// call is a call of the script. One with no name only marks a place in the queue.
type call struct {
	name string
	args []any
	done func(engine.Verdict)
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
	if q.waiting = append(q.waiting, c); !q.running {
		q.running = true
		go q.drain()
	}
}

func (q *calls) drain() {
	for {
		q.mu.Lock()
		waiting := q.waiting
		q.waiting, q.running = nil, len(waiting) > 0
		q.mu.Unlock()
		if len(waiting) == 0 {
			return
		}
		for some := range slices.Chunk(waiting, pipelineLength) {
			q.run(some)
		}
	}
}

var verdicts = map[any]engine.Verdict{"done": engine.Done, "unknown": engine.Unknown, "replaced": engine.Replaced, "moved": engine.Moved}

func (b *Board) runCalls(some []call) {
	ctx, now := context.Background(), b.view.Load()
	pipeline, answers := b.client.Pipeline(), make([]*goredis.Cmd, len(some))
	for i, c := range some {
		if now.up && c.name != "" {
			answers[i] = script.EvalSha(ctx, pipeline, nil, append([]any{c.name, now.self}, c.args...)...)
		}
	}
	_, err := pipeline.Exec(ctx)
	if err != nil && !ousted(err) {
		b.fail(err)
	}
	for i, c := range some {
		verdict := engine.Unreachable
		if answer := answers[i]; answer != nil && ousted(answer.Err()) {
			verdict = engine.Moved
		} else if answer != nil && answer.Err() == nil {
			verdict = verdicts[answer.Val()]
		}
		if c.done != nil {
			c.done(verdict)
		}
	}
}

func (b *Board) seal(plain []byte) []byte {
	if plain == nil {
		return []byte{}
	}
	return b.box.Seal(sealedFor, string(plain))
}

// Keep implements engine.Board.
func (b *Board) Keep(c engine.Copy, done func(engine.Verdict)) {
	b.calls.add(call{"keep", []any{c.Name, c.Born, b.seal(c.Content)}, done})
}

// Give implements engine.Board.
func (b *Board) Give(node string, c engine.Copy, message []byte, done func(engine.Verdict)) {
	b.calls.add(call{"give", []any{node, c.Name, c.Born, b.seal(c.Content), b.seal(message)}, done})
}

// Forget implements engine.Board.
func (b *Board) Forget(name string, born int64) { b.calls.add(call{"forget", []any{name, born}, nil}) }

// Forward implements engine.Board.
func (b *Board) Forward(name string, message []byte, done func(engine.Verdict)) {
	b.calls.add(call{"forward", []any{name, b.seal(message)}, done})
}

// Post implements engine.Board.
func (b *Board) Post(node string, message []byte) {
	b.calls.add(call{"post", []any{node, b.seal(message)}, nil})
}

// Claim implements engine.Board.
func (b *Board) Claim(dial string, hold time.Duration, message []byte, done func(engine.Verdict)) {
	b.calls.add(call{"dial", []any{dial, hold.Milliseconds(), b.seal(message)}, done})
}

// Flush implements engine.Board.
func (b *Board) Flush() {
	flushed := make(chan struct{})
	b.calls.add(call{done: func(engine.Verdict) { close(flushed) }})
	<-flushed
}

// Congested implements engine.Board.
func (b *Board) Congested() bool {
	b.calls.mu.Lock()
	defer b.calls.mu.Unlock()
	return len(b.calls.waiting) > congestedAt
}
