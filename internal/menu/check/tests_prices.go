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

func (c *Catalog) testPrice(name string) (dialog.Price, bool) {
	if c == nil {
		return dialog.Price{}, false
	}
	price, own := c.testPrices[name]
	return price, own
}

// WithPrices returns the catalog with a saved test's prices before its own, and the names of those that it cannot read.
func (c *Catalog) WithPrices(prices map[string]string) (priced *Catalog, unread []string) {
	priced = &Catalog{Partial: true}
	if c != nil {
		*priced = *c
	}
	priced.testPrices = map[string]dialog.Price{}
	// Each rule sorts before its items.
	for _, name := range slices.Sorted(maps.Keys(prices)) {
		rule, item, isItem := strings.Cut(name, "/")
		amount, currency, _ := strings.Cut(strings.TrimSpace(prices[name]), " ")
		price, _ := priced.Price(rule)
		if !isItem {
			_, fraction, _ := strings.Cut(amount, ".")
			price.Decimals = len(fraction)
		}
		minor, err := billing.ParseAmount(amount, price.Decimals)
		if err != nil {
			unread = append(unread, name)
		}
		price.Currency = cmp.Or(currency, price.Currency)
		priced.testPrices[rule] = price
		price.Minor = minor
		if isItem {
			name = itemOfTest(rule, item)
		}
		priced.testPrices[name] = price
	}
	return priced, unread
}

func (t *testRun) Price(rule string) (dialog.Price, bool) { return t.priced.Price(rule) }

func (t *testRun) Offer(rule, item string) (dialog.Offer, bool) { return t.priced.Offer(rule, item) }

func (t *testRun) readPrices() {
	var unread []string
	t.priced, unread = t.catalog.WithPrices(t.Prices)
	for _, name := range unread {
		t.failf(".prices."+name, "write a price such as 1.50, or 1.50 KES")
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
