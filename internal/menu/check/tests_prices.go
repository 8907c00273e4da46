package check

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/dialog"
	"github.com/starhash/starhash/internal/table"
)

// itemOfTest names an item among a test's prices, in which it is written as rule/item.
func itemOfTest(rule, item string) string { return rule + "/" + table.Fold(item) }

// Price and Offer put the test's own prices before the catalog's.
func (t *testRun) Price(rule string) (dialog.Price, bool) {
	if price, own := t.prices[rule]; own {
		return price, true
	}
	return t.catalog.Price(rule)
}

func (t *testRun) Offer(rule, item string) (dialog.Offer, bool) {
	offer, offered := t.catalog.Offer(rule, item)
	if price, own := t.prices[itemOfTest(rule, item)]; own {
		offer.Item = cmp.Or(offer.Item, item)
		offer.Minor = price.Minor
		return offer, true
	}
	return offer, offered
}

// readPrices takes each rule before its items, since they sort in that order.
func (t *testRun) readPrices() {
	t.prices = map[string]dialog.Price{}
	for _, name := range slices.Sorted(maps.Keys(t.Prices)) {
		rule, item, isItem := strings.Cut(name, "/")
		amount, currency, _ := strings.Cut(strings.TrimSpace(t.Prices[name]), " ")
		price, _ := t.Price(rule)
		if !isItem {
			_, fraction, _ := strings.Cut(amount, ".")
			price.Decimals = len(fraction)
		}
		minor, err := billing.ParseAmount(amount, price.Decimals)
		if err != nil {
			t.failf(".prices."+name, "write a price such as 1.50, or 1.50 KES")
		}
		price.Currency = cmp.Or(currency, price.Currency)
		t.prices[rule] = price
		price.Minor = minor
		if isItem {
			name = itemOfTest(rule, item)
		}
		t.prices[name] = price
	}
}

// matchCharges compares what a turn has paid with what the test expects, if it expects anything.
func (t *testRun) matchCharges(field string, turn Turn, want []menu.Purchase) {
	if want == nil {
		return
	}
	var paid []*dialog.Charge
	var words []string
	for _, effect := range turn.Effects {
		if effect.Kind == dialog.DoCharge && !effect.Failed {
			paid = append(paid, effect.Charge)
			words = append(words, effect.Charge.String())
		}
	}
	if !slices.EqualFunc(paid, want, isPurchase) {
		t.failf(field+".charges", "the charges differ: this turn takes %s; fix the menu or the test", cmp.Or(strings.Join(words, " and "), "nothing"))
	}
}

func isPurchase(charge *dialog.Charge, want menu.Purchase) bool {
	minor, err := billing.ParseAmount(want.Amount, charge.Price.Decimals)
	return (want.Rule == "" || want.Rule == charge.Rule) &&
		(want.Item == "" || table.Fold(want.Item) == table.Fold(charge.Item)) &&
		(want.Quantity == 0 || want.Quantity == charge.Quantity) &&
		(want.Amount == "" || err == nil && minor == charge.Price.Minor)
}
