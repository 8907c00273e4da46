package dialog

import "github.com/starhash/starhash/internal/menu"

type optOutStep menu.OptOutPlan

func (o *optOutStep) enter(w *walk) {
	w.emit(OptedOut, "", nil)
	w.follow(o.Next)
}
