package dialog

import (
	"slices"

	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/table"
)

// purchase holds the terms on which something is charged. Once it is paid, a receipt
// reads them in place of the rule's, which may have changed.
type purchase struct {
	Rule string `json:"rule"`
	// Price is the rule's, and Offer has the item's.
	Price Price `json:"price"`
	Offer Offer `json:"offer"`
}

// notePaid keeps the terms of the charge that has just been paid, in a list that no other state shares.
func (w *walk) notePaid(rule string) {
	more := w.ensureExtras()
	// An older release saves a waiting charge without its terms.
	if more.Buying == nil {
		w.dropQuote(rule, "")
		return
	}
	paid := *more.Buying
	w.dropQuote(rule, paid.Offer.Key)
	w.Meter().Spend(len(more.Paid))
	earlier := slices.DeleteFunc(slices.Clone(more.Paid), func(p purchase) bool { return p.Rule == paid.Rule && p.Offer.Key == paid.Offer.Key })
	more.Paid = append(earlier, paid)
	more.Buying = nil
	more.JustPaid = true
}

// receipts returns what has been paid, if the present step may be a receipt: one that follows
// the charge before the next key press, or from which nothing more can be bought.
func (w *walk) receipts() []purchase {
	if w.extras == nil || w.node == nil || w.node.Type == menu.ChargeType || w.node.Sells {
		return nil
	}
	if w.node.MayCharge && !w.extras.JustPaid {
		return nil
	}
	w.Meter().Spend(len(w.extras.Paid) / 4)
	return w.extras.Paid
}

// rulePrice gives a rule's price as it was paid, on a receipt, and otherwise as it is now.
func (w *walk) rulePrice(rule string) (Price, bool) {
	for _, paid := range slices.Backward(w.receipts()) {
		if paid.Rule == rule {
			return paid.Price, true
		}
	}
	return w.env.Catalog.Price(rule)
}

// itemOffer is rulePrice for the terms of an item.
func (w *walk) itemOffer(rule, item string) (Offer, bool) {
	for _, paid := range w.receipts() {
		if paid.Rule == rule && paid.Offer.Key == table.Fold(item) {
			return paid.Offer, true
		}
	}
	return w.env.Catalog.Offer(rule, item)
}
