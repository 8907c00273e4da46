package dialog

import (
	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/table"
)

type findStep menu.FindPlan

func init() {
	register(menu.FindType, func(p *menu.FindPlan) behaviour { return (*findStep)(p) })
}

func (f *findStep) enter(w *walk) {
	ask, ok := w.ask(f.TablePlan)
	if !ok {
		w.fail(f.Failed)
		return
	}
	if f.Random {
		ask.Limit = table.MaxListed
	}
	w.send(&ask, f)
}

func (f *findStep) resume(w *walk, input Input) {
	if rows := input.Outcome.Rows; input.OK && len(rows) > 0 {
		if f.Random {
			// No expression has this site.
			input.Outcome.Rows = rows[w.Draw([3]int{-1})%uint64(len(rows)):]
		}
		w.takeRow(input.Outcome, f.Next)
		return
	}
	// The rest of a long dial was meant for the screens after a match.
	w.stopDial()
	switch {
	case !input.OK:
		w.failToRead(f.Next, f.Failed, menu.WordSorry)
	case input.Outcome.Status == table.Blocked:
		w.failToRead(f.Next, f.Blocked, menu.WordBlocked)
	case f.Missing == nil:
		w.failToRead(f.Next, nil, menu.WordMissing)
	default:
		// After a charge this is no failure yet: the steps that follow may add the row.
		w.follow(f.Missing)
	}
}
