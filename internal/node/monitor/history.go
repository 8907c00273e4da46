package monitor

import (
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/starhash/starhash/internal/engine"
)

// The history covers Memory, in spans of SpanLength.
const (
	SpanLength = 10 * time.Second
	Memory     = 15 * time.Minute
	spanCount  = int64(Memory / SpanLength)
)

// latencySteps are the bounds, in milliseconds, by which replies are counted.
var latencySteps = [...]int64{1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 10_000, 30_000, 60_000}

// Span is the traffic of a stretch of time.
type Span struct {
	Start time.Time
	// Outcomes counts the sessions that ended in it.
	Outcomes map[engine.Outcome]int
	replies  [len(latencySteps)]int
}

// Sessions is the number of sessions that ended.
func (s Span) Sessions() (count int) {
	for _, n := range s.Outcomes {
		count += n
	}
	return count
}

// Latency is the step within which a share of the replies were sent, or 0 if there were none.
func (s Span) Latency(share float64) time.Duration {
	total, seen := 0, 0
	for _, n := range s.replies {
		total += n
	}
	for i, n := range s.replies {
		seen += n
		if n > 0 && float64(seen) >= share*float64(total) {
			return time.Duration(latencySteps[i]) * time.Millisecond
		}
	}
	return 0
}

// Sum adds spans together.
func Sum(spans []Span) Span {
	sum := Span{Outcomes: map[engine.Outcome]int{}}
	for _, span := range spans {
		for outcome, n := range span.Outcomes {
			sum.Outcomes[outcome] += n
		}
		for i, n := range span.replies {
			sum.replies[i] += n
		}
	}
	return sum
}

type history struct {
	mu   sync.Mutex
	ring [spanCount]Span
}

func (h *history) slot(start time.Time) *Span {
	return &h.ring[start.UnixNano()/int64(SpanLength)%spanCount]
}

func (h *history) current(now time.Time) *Span {
	start := now.Truncate(SpanLength)
	span := h.slot(start)
	if !span.Start.Equal(start) {
		*span = Span{Start: start, Outcomes: map[engine.Outcome]int{}}
	}
	return span
}

func (h *history) ended(now time.Time, outcome engine.Outcome) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.current(now).Outcomes[outcome]++
}

func (h *history) replied(now time.Time, took time.Duration) {
	step, _ := slices.BinarySearch(latencySteps[:], (took + time.Millisecond - 1).Milliseconds())
	h.mu.Lock()
	defer h.mu.Unlock()
	h.current(now).replies[min(step, len(latencySteps)-1)]++
}

// History returns every span up to now, the oldest first. The last is still filling.
func (m *Monitor) History(now time.Time) []Span {
	m.history.mu.Lock()
	defer m.history.mu.Unlock()
	spans := make([]Span, spanCount)
	for i := range spans {
		start := now.Truncate(SpanLength).Add(time.Duration(i+1)*SpanLength - Memory)
		spans[i].Start = start
		if m.history.slot(start).Start.Equal(start) {
			spans[i] = *m.history.slot(start)
			spans[i].Outcomes = maps.Clone(spans[i].Outcomes)
		}
	}
	return spans
}
