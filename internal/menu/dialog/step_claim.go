package dialog

import (
	"cmp"

	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/table"
)

type claimStep menu.ClaimPlan

func init() {
	register(menu.ClaimType, func(p *menu.ClaimPlan) behaviour { return (*claimStep)(p) })
}

func (c *claimStep) enter(w *walk) {
	ask, ok := w.ask(c.TablePlan)
	if !ok {
		w.fail(c.Failed)
		return
	}
	ask.Last = w.isLastCall(c.Next)
	if w.mayChange(func() { w.fail(c.Failed) }) {
		w.send(&ask, c)
	}
}

func (c *claimStep) resume(w *walk, input Input) {
	status := input.Outcome.Status
	if input.OK && status == table.Done {
		w.takeRow(input.Outcome, c.Next)
		return
	}
	// The rest of a long dial was meant for the screens after a claim.
	w.stopDial()
	nextFree := len(c.Where.Keys) == 0
	switch {
	case !input.OK:
		w.fail(c.Failed)
	case status == table.Blocked:
		w.failWith(c.Blocked, menu.WordBlocked)
	case status == table.Capped:
		w.failWith(c.Capped, menu.WordCapped)
	case nextFree && status == table.Taken:
		// With nothing to match, an empty table and a used one mean the same, so either exit serves both.
		w.failWith(cmp.Or(c.Taken, c.Missing), menu.WordNoneLeft)
	case nextFree:
		w.failWith(cmp.Or(c.Missing, c.Taken), menu.WordNoneLeft)
	case input.Outcome.Own:
		w.failWith(c.Taken, menu.WordUsed)
	case status == table.Taken:
		w.failWith(c.Taken, menu.WordTaken)
	default:
		w.failWith(c.Missing, menu.WordMissing)
	}
}
