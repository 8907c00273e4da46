package dialog

import (
	"slices"

	"github.com/starhash/starhash/internal/menu"
)

type chargeStep menu.ChargePlan

func init() {
	register(menu.ChargeType, func(p *menu.ChargePlan) behaviour { return (*chargeStep)(p) })
}

func (c *chargeStep) enter(w *walk) {
	// A long dial buys once at most.
	w.stopDial()
	// Guarded edges stop a long dial within a menu; this stops one that came from another.
	if w.Skipped && !w.node.LongDial {
		if len(w.history) == 0 {
			w.fail(c.Failed)
			return
		}
		w.back()
		w.page = 0
		return
	}
	price, known := w.Price(c.Rule)
	if !known {
		w.emit(Mistake, "there is no rule \""+c.Rule+"\"", nil)
		w.fail(c.Failed)
	} else if w.mayChange(func() { c.resume(w, Failed()) }) {
		w.finish(Result{Kind: DoCharge, Charge: &Charge{c.Rule, price}}, waiting)
	}
}

func (c *chargeStep) resume(w *walk, outcome Input) {
	if !outcome.OK {
		// The money may have gone, so the usual "try again" will not do.
		w.failWith(c.Failed, menu.WordUnpaid)
		return
	}
	w.ensureExtras().Prices = slices.DeleteFunc(w.ensureExtras().Prices, func(q quote) bool { return q.Rule == c.Rule })
	w.Delivering, w.DeliveryFailed = true, false
	w.store(c.Save, outcome.Charge, false)
	w.follow(c.Next)
}
