package dialog

import "github.com/starhash/starhash/internal/menu"

type optOutStep menu.OptOutPlan

func init() {
	register(menu.OptOutType, func(p *menu.OptOutPlan) behaviour { return (*optOutStep)(p) })
}

func (o *optOutStep) enter(w *walk) {
	w.emit(OptedOut, "", nil)
	w.follow(o.Next)
}
