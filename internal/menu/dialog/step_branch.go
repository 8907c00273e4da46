package dialog

import "github.com/starhash/starhash/internal/menu"

type branchStep menu.BranchPlan

func init() {
	register(menu.BranchType, func(p *menu.BranchPlan) behaviour { return (*branchStep)(p) })
}

func (b *branchStep) enter(w *walk) {
	for _, c := range b.Cases {
		if w.holds(c.When) {
			w.follow(c.Next)
			return
		}
	}
	w.follow(b.Else)
}
