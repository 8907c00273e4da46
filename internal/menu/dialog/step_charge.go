package dialog

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/formula"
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
	if _, known := w.Price(c.Rule); !known {
		w.emit(Mistake, "there is no rule \""+c.Rule+"\"", nil)
		w.fail(c.Failed)
		return
	}
	charge, err := c.charge(w)
	switch {
	case w.done():
	case err != nil:
		w.emit(Unsold, c.Rule+", not taken: "+err.Error(), nil)
		// The failed path says that money may have gone, and none was asked for.
		w.fail(nil)
	case w.mayChange(func() { c.resume(w, Failed()) }):
		w.ensureExtras().Buying = &charge.terms
		w.finish(Result{Kind: DoCharge, Charge: &charge}, waiting)
	}
}

var errSecretQuantity = errors.New("the quantity comes from a secret, which the ledger cannot keep")

func (c *chargeStep) charge(w *walk) (Charge, error) {
	quantity := int64(1)
	if c.Quantity != nil {
		value, secret, err := c.Quantity.Eval(w)
		if secret {
			return Charge{}, errSecretQuantity
		}
		var whole bool
		if quantity, whole = formula.Quantity(value); err != nil || !whole {
			return Charge{}, cmp.Or(err, errBadQuantity)
		}
	}
	if c.Item == nil {
		return w.priceOf(c.Rule, "", quantity)
	}
	item, err := c.Item.Render(w, nil)
	if err != nil || item.Text == "" {
		return Charge{}, cmp.Or(err, errNoItem)
	}
	charge, err := w.priceOf(c.Rule, item.Text, quantity)
	if err != nil {
		err = fmt.Errorf("%w (item %.70q, quantity %d)", err, item.Public(), quantity)
	}
	return charge, err
}

func (c *chargeStep) resume(w *walk, outcome Input) {
	if !outcome.OK {
		// The money may have gone, so the usual "try again" will not do.
		w.failWith(c.Failed, menu.WordUnpaid)
		return
	}
	w.notePaid(c.Rule)
	w.Delivering, w.DeliveryFailed = true, false
	w.store(c.Save, outcome.Charge, false)
	w.follow(c.Next)
}
