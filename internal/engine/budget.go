package engine

import (
	"sync"
	"time"

	"golang.org/x/time/rate"

	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/dialog"
	"github.com/starhash/starhash/internal/menu/formula"
)

// A turn first runs where its key press or its effect's outcome arrived, within dialog.TurnBudget.
// The interpreter changes nothing outside, so a turn that needs more is dropped, and run again in the slow lane.

const (
	// freeWork is what any turn may do on a link's reader. The rest of its budget is drawn from readerAllowance,
	// which all menus share: a fifth of a core, in bursts of a few milliseconds.
	freeWork        = dialog.TurnBudget / 6
	readerAllowance = 8_000_000
	readerBurst     = 30 * dialog.TurnBudget
	// laneSlice is the work that is done before another menu has its turn.
	laneSlice = 3 * dialog.TurnBudget
	// bytesCopiedPerUnit is the work of a session's copy for other nodes.
	bytesCopiedPerUnit = 4
	// cheapReply is the size in bytes of the largest reply that is decoded outside the slow lane.
	cheapReply = 8 << 10
	// dearLogInterval is the least time between two lines in the log about one step.
	dearLogInterval = 10 * time.Minute
)

// move is what a turn gives the interpreter.
type move struct {
	// start has a program only for a dialogue's first turn.
	start menuStart
	input dialog.Input
	// typed marks input from the subscriber's keypad, and timeUp an answer that came after the menu's time limit.
	typed, timeUp bool
}

type menuStart struct {
	program   *menu.Program
	opening   dialog.Opening
	variables map[string]any
	memory    dialog.Memory
}

func (m *move) play(env *dialog.Env, state *dialog.State) (result dialog.Result) {
	switch {
	case m.start.program != nil:
		env.Memory, env.Variables = m.start.memory, m.start.variables
		*state, result = dialog.Start(env, m.start.program, m.start.opening)
		return result
	case m.timeUp:
		return dialog.TimeUp(env, state)
	}
	return dialog.Step(env, state, m.input)
}

// scratch is what a turn borrows, since an idle session need not hold it.
type scratch struct {
	env    dialog.Env
	before dialog.State
	// allowance is the engine's, and extend is the method draw.
	allowance *rate.Limiter
	extend    func() int
}

var scratches = sync.Pool{New: func() any {
	t := new(scratch)
	t.extend = t.draw
	return t
}}

// draw extends the budget of a turn on a link's reader, so that a flood of nearly dear turns cannot hold that up either.
func (t *scratch) draw() int {
	if t.env.Meter.Used > dialog.TurnBudget || !t.allowance.AllowN(time.Now(), freeWork) {
		return 0
	}
	return freeWork
}

// turn runs the interpreter once, and does what it asks.
func (s *session) turn(m move) {
	t := scratches.Get().(*scratch)
	s.menuState.CopyTo(&t.before)
	s.fill(&t.env)
	t.env.Meter.Limit = dialog.TurnBudget
	if m.typed || m.start.program != nil {
		t.allowance = s.engine.allowance
		t.env.Meter = formula.Meter{Limit: freeWork, Extend: t.extend}
	}
	if s.engine.cluster.shares(s) {
		t.env.Meter.Used = s.menuState.Size() / bytesCopiedPerUnit
	}
	result := m.play(&t.env, &s.menuState)
	if result.Stopped && s.turnSlowly(m, &t.before, &result) {
		return
	}
	s.takeEvents(&m, &result, t.env.Events)
	t.env = dialog.Env{Events: t.env.Events}
	scratches.Put(t)
	s.act(&result)
}
