package dialog

import (
	"errors"
	"maps"
	"math"
	"slices"
)

// Offer is the terms on which a rule sells one thing.
type Offer struct {
	// Item is the item's code, and Key the form of it that is matched. Both are empty for the rule's own amount.
	Item, Key string
	// Minor is the item's price, in the currency of the rule's Price.
	Minor       int64
	MaxQuantity int
}

// quote holds the prices of a rule that have been shown and not yet paid.
type quote struct {
	Rule  string `json:"rule"`
	Price Price  `json:"price"`
	// Items holds minor units by Offer.Key. Copies of a state share it, so a walk changes only its own copy.
	Items map[string]int64 `json:"items,omitempty"`
}

// Price returns a rule's price, which stays the same from when it is first read until it is paid.
func (w *walk) Price(rule string) (Price, bool) {
	if q := w.quote(rule); q != nil {
		return q.Price, true
	}
	price, _ := w.env.Catalog.Price(rule)
	return price, false
}

// quote gives nil for an unknown rule.
func (w *walk) quote(rule string) *quote {
	w.noteRead(rule, true)
	quotes := &w.ensureExtras().Prices
	if at := slices.IndexFunc(*quotes, func(q quote) bool { return q.Rule == rule }); at >= 0 {
		return &(*quotes)[at]
	}
	price, known := w.rulePrice(rule)
	if !known {
		return nil
	}
	*quotes = append(*quotes, quote{Rule: rule, Price: price})
	return &(*quotes)[len(*quotes)-1]
}

// ownItems returns a quote's items in a map that no other state shares.
func (w *walk) ownItems(q *quote) map[string]int64 {
	if q.Items == nil || !slices.Contains(w.ownQuotes, q.Rule) {
		w.Meter().Spend(len(q.Items) / 4)
		own := make(map[string]int64, len(q.Items))
		maps.Copy(own, q.Items)
		q.Items = own
		w.ownQuotes = append(w.ownQuotes, q.Rule)
	}
	return q.Items
}

var (
	errNoItem       = errors.New("the rule has no such item")
	errItemNeeded   = errors.New("the rule has a price list, and no item is named")
	errNewCurrency  = errors.New("the rule's currency has changed since its prices were shown")
	errBadQuantity  = errors.New("the quantity is not a whole number from 1")
	errOverQuantity = errors.New("the quantity is more than the rule allows")
	errOverTotal    = errors.New("the total is more than a gateway can bill")
)

// priceOf works out a charge. Screens and charge steps both use it, so that what is shown is what is taken.
func (w *walk) priceOf(rule, item string, quantity int64) (Charge, error) {
	w.Meter().Spend(2 + len(item)/4)
	q := w.quote(rule)
	offer, offered := w.itemOffer(rule, item)
	switch {
	case !offered && item == "":
		return Charge{}, errItemNeeded
	case !offered || q == nil:
		return Charge{}, errNoItem
	case quantity > int64(offer.MaxQuantity):
		return Charge{}, errOverQuantity
	}
	price := q.Price
	if item != "" {
		var err error
		if price.Minor, err = w.quoteItem(q, offer); err != nil {
			return Charge{}, err
		}
	}
	if price.Minor > math.MaxUint32/quantity {
		return Charge{}, errOverTotal
	}
	offer.Minor = price.Minor
	price.Minor *= quantity
	return Charge{Rule: rule, Price: price, Item: offer.Item, Quantity: int(quantity), terms: purchase{rule, q.Price, offer}}, nil
}

func (w *walk) quoteItem(q *quote, offer Offer) (int64, error) {
	if minor, shown := q.Items[offer.Key]; shown {
		return minor, nil
	}
	if present, _ := w.rulePrice(q.Rule); present.Currency != q.Price.Currency || present.Decimals != q.Price.Decimals {
		return 0, errNewCurrency
	}
	w.ownItems(q)[offer.Key] = offer.Minor
	return offer.Minor, nil
}

// Total implements formula.Dialogue.
func (w *walk) Total(rule, item string, quantity int64) (Price, bool) {
	charge, err := w.priceOf(rule, item, quantity)
	return charge.Price, err == nil
}

// dropQuote forgets the price that has been paid. The rule's other items keep theirs.
func (w *walk) dropQuote(rule, key string) {
	more := w.ensureExtras()
	q := w.quote(rule)
	if q == nil {
		return
	}
	if len(q.Items) > 0 {
		delete(w.ownItems(q), key)
		// A kept list would show the price again without noting it.
		more.kept = nil
	}
	if len(q.Items) == 0 {
		more.Prices = slices.DeleteFunc(more.Prices, func(q quote) bool { return q.Rule == rule })
	}
}
