// Package monitor owns what a running node shows of itself: metrics, the last
// minutes of traffic, services' recent failures, failing charging and the wire
// trace. All of it is in memory and bounded, and none of it holds a secret.
package monitor

import (
	"context"
	"log/slog"
	"slices"
	"sync"
	"time"

	"github.com/prometheus/client_golang/prometheus"

	"github.com/starhash/starhash/internal/engine"
	"github.com/starhash/starhash/internal/gateway"
	"github.com/starhash/starhash/internal/ussd"
)

const failuresKept = 20

// Sources are the parts of a node that a monitor reads.
type Sources struct {
	Links   func() map[string]gateway.Status
	Stats   func() engine.Stats
	SetTap  func(func(gateway.Frame))
	Cluster func() Cluster
}

// Cluster is what a node knows of the others, and of what it shares with them.
type Cluster struct {
	Nodes                          int
	DatabaseUp, UsesRedis, RedisUp bool
}

// Monitor is an engine.Observer.
type Monitor struct {
	Tracer *Tracer

	sources  Sources
	metrics  *metrics
	history  history
	charging charging
	// replies holds each account's histogram, which is dear to look up by its labels for every screen.
	replies sync.Map

	mu       sync.Mutex
	failures map[string][]Failure
}

// Failure is a call to a service that went wrong.
type Failure struct {
	Time  time.Time
	Took  time.Duration
	Words string
}

// New returns a monitor that has seen nothing yet.
func New(sources Sources) *Monitor {
	m := &Monitor{
		Tracer:   &Tracer{setTap: sources.SetTap},
		sources:  sources,
		charging: charging{accounts: map[string]*accountCharging{}},
		failures: map[string][]Failure{},
	}
	m.metrics = newMetrics(state{sources, m.ChargingFaults})
	return m
}

// Noted implements engine.Observer.
func (m *Monitor) Noted(account string, dialogue *ussd.Dialogue, entry engine.Entry) {
	if m.Tracer.running.Load() {
		m.Tracer.note(Line{Account: account, MSISDN: dialogue.MSISDN, What: entry.Kind.String(), Text: entry.Text})
	}
}

// Replied implements engine.Observer.
func (m *Monitor) Replied(account string, asked time.Time, took time.Duration) {
	replies, known := m.replies.Load(account)
	if !known {
		replies = m.metrics.replies.WithLabelValues(account)
		m.replies.Store(account, replies)
	}
	replies.(prometheus.Observer).Observe(took.Seconds())
	m.history.replied(asked.Add(took), took)
}

// Called implements engine.Observer.
func (m *Monitor) Called(service string, took time.Duration, err error) {
	if err == nil {
		m.metrics.calls.WithLabelValues(service, "succeeded").Observe(took.Seconds())
		return
	}
	m.metrics.calls.WithLabelValues(service, "failed").Observe(took.Seconds())
	m.mu.Lock()
	defer m.mu.Unlock()
	kept := m.failures[service]
	m.failures[service] = slices.Insert(kept[:min(len(kept), failuresKept-1)], 0, Failure{time.Now(), took, err.Error()})
}

// Ended implements engine.Observer.
func (m *Monitor) Ended(record *engine.Record) {
	m.metrics.sessions.WithLabelValues(record.Account, string(record.Outcome)).Inc()
	m.history.ended(time.Now(), record.Outcome)
	m.Tracer.note(Line{
		Account: record.Account, MSISDN: record.MSISDN, What: string(record.Outcome), Text: record.Dial, Session: record.ID,
	})
}

// Failures returns a service's latest failures, the newest first.
func (m *Monitor) Failures(service string) []Failure {
	m.mu.Lock()
	defer m.mu.Unlock()
	return slices.Clone(m.failures[service])
}

// Log writes a line for each minute that had traffic, and when an account's
// charging begins or ceases to fail, until ctx ends.
func (m *Monitor) Log(ctx context.Context, log *slog.Logger) {
	tick := time.NewTicker(time.Minute)
	defer tick.Stop()
	review := time.NewTicker(time.Second)
	defer review.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case now := <-tick.C:
			m.logMinute(log, now)
		case now := <-review.C:
			for _, change := range m.charging.review(now) {
				log.Log(ctx, change.level, change.message, change.fields...)
			}
		}
	}
}

func (m *Monitor) logMinute(log *slog.Logger, now time.Time) {
	spans := m.History(now)
	// The newest span is still filling, and is left for the next line.
	minute := Sum(spans[len(spans)-1-int(time.Minute/SpanLength) : len(spans)-1])
	if minute.Sessions() == 0 {
		return
	}
	links := m.sources.Links()
	bound := 0
	for _, link := range links {
		if link.State.Well() {
			bound++
		}
	}
	fields := []any{
		"sessions", minute.Sessions(), "open", m.sources.Stats().OpenSessions, "reply_p95_ms", minute.Latency(0.95).Milliseconds(),
		"accounts", len(links), "bound", bound,
	}
	for _, outcome := range engine.Outcomes {
		fields = append(fields, string(outcome), minute.Outcomes[outcome])
	}
	log.Info("traffic in the last minute", fields...)
}
