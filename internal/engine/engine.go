// Package engine owns live sessions: it routes a dial to its menu, steps the
// dialogue, carries out its effects, keeps its timers and records it. It knows
// no protocol and no SQL.
//
// A cheap turn runs on the goroutine that reports the key press, and a dear one in the slow
// lane: see budget.go. Otherwise only a session that waits for a call to a service has a goroutine.
//
// A key press goes from Engine.Handle to session.go and turn.go. state.go has a session's
// states, and effect.go the work outside a menu. The cluster files hold the sharing between nodes.
package engine

import (
	"context"
	"errors"
	"log/slog"
	"sync/atomic"
	"time"

	"golang.org/x/time/rate"

	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/lib/batch"
	"github.com/starhash/starhash/internal/menu/dialog"
	"github.com/starhash/starhash/internal/ussd"
)

// DefaultBuffer is the usual bound on the session records that wait for the database.
const DefaultBuffer = 500_000

// Storage is the database, as the engine needs it.
type Storage interface {
	billing.Ledger
	Memories
	// AddSessions stores records. It may be repeated with the same ones.
	AddSessions(context.Context, []*Record) error
}

// Engine runs sessions. It is a ussd.Handler.
type Engine struct {
	log       *slog.Logger
	config    atomic.Pointer[Config]
	sessions  sessionTable
	timers    idleTimers
	charger   *billing.Charger
	memory    *memory
	records   *batch.Queue[*Record]
	observers []Observer
	cluster   Cluster
	overload  overload
	repeats   repeats
	switcher  switcher
	lane      slowLane
	allowance *rate.Limiter
	dear      dearSteps
	// tableObservers are some of observers.
	tableObservers []TableObserver
	// unfinished counts the sessions that have no record yet, including those
	// that the subscriber has left and that still deliver.
	unfinished atomic.Int64
	draining   atomic.Bool
}

// New starts an engine. It needs Configure before its first event. At most
// buffer session records wait for the database.
func New(storage Storage, buffer int, log *slog.Logger) *Engine {
	e := &Engine{
		log:       log,
		overload:  overload{recorded: rate.NewLimiter(recordedRefusals, recordedRefusals)},
		allowance: rate.NewLimiter(readerAllowance, readerBurst),
		charger:   billing.NewCharger(storage, log),
		memory:    newMemory(storage, log),
		records:   batch.NewQueue(log.With("records", "sessions"), buffer, storage.AddSessions),
	}
	e.charger.Watch(e.charged)
	e.timers.hold = e.records.Behind
	e.cluster.engine = e
	return e
}

// Configure sets the configuration of the sessions that begin from now on.
func (e *Engine) Configure(config *Config) {
	indexed := *config
	indexed.rulesByCode = rulesByCode(config.Rules)
	e.config.Store(&indexed)
}

// Handle implements ussd.Handler.
func (e *Engine) Handle(link ussd.Link, event ussd.Event) {
	if event.Kind == ussd.Begin {
		e.begin(link, &event)
		return
	}
	here := false
	if s := e.sessions.find(link.Profile().Account, event.Dialogue.Key); s != nil {
		s.locked(func() {
			here = !s.shared.moved
			s.handle(link, &event)
		})
	}
	if here {
		return
	}
	if event.Cause.ByHandset {
		key := event.Dialogue.Key
		e.repeats.forget(link.Profile().Account, uint32(key.ID), key.MSISDN)
	}
	if !e.cluster.relay(link, &event) {
		releaseStray(link, &event)
	}
}

// releaseStray frees a handset whose session has timed out here, or was lost in a restart.
func releaseStray(link ussd.Link, event *ussd.Event) {
	if event.Kind == ussd.Input {
		sendRelease(link, event.Dialogue, ussd.Cause{Reason: ussd.TimedOut})
	}
}

// Refuse takes no more sessions. Dials that another node can take go there.
func (e *Engine) Refuse() { e.draining.Store(true) }

// Drain follows Refuse. It hands over the sessions that another node can take,
// gives the others until ctx ends, and then releases those that are left.
func (e *Engine) Drain(ctx context.Context) {
	e.cluster.handOverAll()
	if open := e.unfinished.Load(); open > 0 && ctx.Err() == nil {
		e.log.Info("waiting for open sessions; signal again to end them now", "count", open)
	}
	e.awaitIdle(ctx)
	for _, s := range e.sessions.all() {
		s.locked(func() { s.release(Failed, ussd.Cause{Words: "Starhash was stopped"}) })
	}
}

// Close follows Drain. It waits for deliveries, then writes what is waiting for the database.
func (e *Engine) Close(ctx context.Context) error {
	// Half of the time is kept for writing.
	waiting := ctx
	if deadline, ok := ctx.Deadline(); ok {
		var cancel context.CancelFunc
		waiting, cancel = context.WithTimeout(ctx, time.Until(deadline)/2)
		defer cancel()
	}
	e.awaitIdle(waiting)
	return errors.Join(e.charger.Close(ctx), e.records.Close(ctx), e.memory.close(ctx))
}

func (e *Engine) awaitIdle(ctx context.Context) {
	tick := time.NewTicker(10 * time.Millisecond)
	defer tick.Stop()
	for e.unfinished.Load() > 0 && ctx.Err() == nil {
		<-tick.C
	}
}

// Stats is the engine's load at one moment.
type Stats struct {
	OpenSessions int
	// RecordsWaiting have yet to reach the database; RecordsLost never will.
	RecordsWaiting int
	RecordsLost    uint64
	// TurnedAway counts the dials that got the busy screen in an overload.
	TurnedAway uint64
	// SlowLane is the work that waits there. SlowTurns counts the turns sent there, by the step that used up their budget.
	// Nodes do not tell each other these.
	SlowLane  int                        `json:"-"`
	SlowTurns map[dialog.StepName]uint64 `json:"-"`
}

// Held counts the sessions that are in memory, open or waiting for the database.
func (e *Engine) Held() int {
	stats := e.Stats()
	return stats.OpenSessions + stats.RecordsWaiting
}

// Stats returns the engine's load.
func (e *Engine) Stats() Stats {
	waiting, lost := e.records.Counts()
	return Stats{int(e.unfinished.Load()), waiting, lost + e.cluster.lost.Load(), e.overload.turnedAway.Load(), e.lane.length(), e.dear.counts()}
}
