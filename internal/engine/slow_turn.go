package engine

import (
	"context"
	"slices"
	"time"

	"github.com/starhash/starhash/internal/engine/backend"
	"github.com/starhash/starhash/internal/menu/dialog"
	"github.com/starhash/starhash/internal/menu/formula"
)

// turnSlowly takes back a turn that was stopped, and queues it. If there is no room, it leaves the turn as it ended.
func (s *session) turnSlowly(m move, before *dialog.State, stopped *dialog.Result) bool {
	t := &slowTurn{session: s, move: m, record: Record{Menu: s.record.Menu, Actions: slices.Clone(s.record.Actions)}}
	before.CopyTo(&t.state)
	s.fill(&t.env)
	key := laneKey{menu: s.record.Menu, step: stopped.Step, paid: s.bought.owes()}
	if !key.paid {
		patience := s.link.Profile().ReplyTimeout
		t.deadline = s.turnBegan.Add(patience - patience/10)
	}
	s.engine.dear.count(dialog.StepName{Menu: stopped.Menu, Step: stopped.Step})
	if !s.engine.lane.add(key, t.run) {
		return false
	}
	s.menuState = *before
	s.suspend()
	return true
}

// slowTurn is a turn in the slow lane. It works on copies, so it needs the session's lock only at its end.
type slowTurn struct {
	session *session
	move    move
	env     dialog.Env
	state   dialog.State
	// record collects the turn's actions.
	record Record
	// deadline is zero for the delivery of a purchase, which matters more than its screen.
	deadline time.Time
}

func (t *slowTurn) run(pause func()) {
	s := t.session
	then := func() {
		s.program = nil
		s.release(Failed, ourFault)
	}
	defer func() {
		if cause := recover(); cause != nil {
			s.engine.logPanic(cause)
		}
		s.wake(then)
	}()
	t.env.Meter = formula.Meter{Limit: laneSlice, Extend: func() int {
		if !t.deadline.IsZero() && time.Now().After(t.deadline) {
			return 0
		}
		pause()
		return laneSlice
	}}
	result := t.move.play(&t.env, &t.state)
	events := t.takeActions(pause)
	then = func() { t.finish(&result, events) }
}

// takeActions records the events that are actions, since there may be very many, and returns the others.
func (t *slowTurn) takeActions(pause func()) (others []dialog.Event) {
	meter := formula.Meter{Limit: laneSlice, Extend: func() int {
		pause()
		return laneSlice
	}}
	for _, event := range t.env.Events {
		if isAction(event.Kind) {
			event.Value = meter.Text(event.Value)
			t.record.addAction(&event)
		} else {
			others = append(others, event)
		}
	}
	return others
}

func (t *slowTurn) finish(result *dialog.Result, events []dialog.Event) {
	s := t.session
	s.menuState = t.state
	s.record.Actions = t.record.Actions
	s.takeEvents(&t.move, result, events)
	if s.state.over() && result.Kind.IsEffect() && !s.bought.owes() {
		// The subscriber left while the turn waited, and nothing has been paid for.
		return
	}
	s.act(result)
}

// decodingInLane makes a call decode a large reply in the slow lane.
func (e *Engine) decodingInLane(ctx context.Context, key laneKey) context.Context {
	return backend.WithDecoding(ctx, func(size int, decode func()) {
		if size <= cheapReply {
			decode()
			return
		}
		// The lane lends a slice of its time, so that a panic stays on the call's own goroutine.
		begin, done := make(chan struct{}), make(chan struct{})
		defer close(done)
		lend := func(func()) {
			close(begin)
			<-done
		}
		if e.lane.add(key, lend) {
			<-begin
		}
		decode()
	})
}
