package dialog

import (
	"slices"

	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/formula"
)

// Work is counted in the units of formula.Meter, for one call of Start or Step.
const (
	// TurnBudget is the most work that a cheap turn takes. It allows for a list of about 50 entries.
	TurnBudget = 3000
	// DearWork is the work from which a turn has a Dear event.
	DearWork = 10 * TurnBudget

	stepCost   = 4
	optionCost = 8
	pageCost   = 40
)

// DearAdvice is for the author of a step that has a Dear event.
const DearAdvice = "this step is a lot of work, so its subscribers wait when the service is busy; shorten its lists, or have the service filter them"

// Meter completes a walk as the scope of its expressions.
func (w *walk) Meter() *formula.Meter { return &w.env.Meter }

// afterWork is deferred by Start and Step. It ends a dialogue that the meter has stopped, and reports a dear step.
func (w *walk) afterWork() {
	if cause := recover(); cause != nil {
		if !formula.Stopped(cause) {
			panic(cause)
		}
		w.env.Meter.Limit = 0
		w.result = Result{}
		w.blame()
		w.mistake("the steps before this screen were too much work to finish in time")
		w.result.Stopped = true
	}
	if w.env.Meter.Used >= DearWork {
		w.blame()
		if dearest := w.dearest; dearest != nil {
			w.env.Events = append(w.env.Events, Event{Kind: Dear, Menu: dearest.Program.Name, Step: dearest.ID})
		}
	}
}

// blame puts the work since it was last called down to the step in hand. It passes over the work of a cheap turn.
func (w *walk) blame() {
	used := w.env.Meter.Used
	if used > TurnBudget && w.working != nil {
		if w.workByStep == nil {
			w.workByStep = map[*menu.Node]int{}
		}
		w.workByStep[w.working] += used - w.blamed
		if w.workByStep[w.working] > w.workByStep[w.dearest] {
			w.dearest = w.working
		}
	}
	w.blamed = used
}

// Size is about the length of the JSON of the state's variables and prices, and of the rows that it shows.
func (s *State) Size() (size int) {
	for i := range s.variables {
		size += int(s.variables[i].size)
	}
	if s.extras != nil {
		for _, q := range s.extras.Prices {
			size += 16 * len(q.Items)
		}
	}
	if s.extras != nil && s.extras.Shown != nil {
		size += s.extras.Shown.Size
	}
	return size
}

// CopyTo makes other a second dialogue in the same state, and reuses the memory that other has.
func (s *State) CopyTo(other *State) {
	history, variables, more := other.history, other.variables, other.extras
	*other = *s
	other.history = append(history[:0], s.history...)
	other.variables = append(variables[:0], s.variables...)
	if s.extras == nil {
		return
	}
	if more == nil {
		more = new(extras)
	}
	*more = *s.extras
	other.extras = more
	// The other parts are only replaced or added to.
	more.Dial = slices.Clone(more.Dial)
	more.Prices = slices.Clone(more.Prices)
	more.Since.Steps = slices.Clip(more.Since.Steps)
	if more.Relay != nil {
		relay := *more.Relay
		relay.Answers = slices.Clip(relay.Answers)
		more.Relay = &relay
	}
}
