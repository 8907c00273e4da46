package menus

import (
	"maps"
	"slices"

	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/preview"
	"github.com/starhash/starhash/internal/table"
)

// priceList is what the builder knows of a rule that has items or sells several at a time.
type priceList struct {
	Currency    string `json:"currency"`
	Items       int    `json:"items"`
	NeedsItem   bool   `json:"needsItem"`
	MaxQuantity int    `json:"maxQuantity"`
	// Tables lists those whose keys are codes of its items.
	Tables []string `json:"tables,omitempty"`
}

func (o *opening) addRule(rule billing.Rule) {
	o.Rules[rule.Name] = priceInWords(rule)
	if len(rule.Items) > 0 || rule.MaxQuantity > 1 {
		o.PriceLists[rule.Name] = priceList{rule.Price.Currency, len(rule.Items), rule.NeedsItem(), max(rule.MaxQuantity, 1), nil}
	}
}

// matchedRows is how many rows of a table are compared with the price lists.
const matchedRows = 50

// matchTables finds the tables that each price list prices. One that cannot be read matches none.
func (o *opening) matchTables(rules map[string]billing.Rule, stage preview.Stage) {
	if len(o.PriceLists) == 0 {
		return
	}
	for _, definition := range stage.Catalog.Tables {
		if definition.Key == "" {
			continue
		}
		first, _ := stage.Catalog.Read(table.Request{Action: table.List, Table: definition, Now: stage.Now, Limit: matchedRows})
		for name, list := range o.PriceLists {
			priced := func(row table.Row) bool {
				_, listed := rules[name].Items[table.Fold(definition.Cell(row, definition.Key))]
				return listed
			}
			if slices.ContainsFunc(first.Rows, priced) {
				list.Tables = append(list.Tables, definition.Name)
				o.PriceLists[name] = list
			}
		}
	}
}

func priceInWords(rule billing.Rule) string {
	if rule.NeedsItem() {
		return rule.Price.Currency + " by item"
	}
	return rule.Price.String()
}

// pricesOfWalk returns today's prices as a saved test holds them, so that it outlives a change of price.
// Of a price list it takes the items that the menu names, and those whose codes the walk has saved.
func pricesOfWalk(doc *menu.Document, view preview.View, rules map[string]billing.Rule) map[string]string {
	program, _ := menu.Inspect(doc)
	saved := slices.Collect(maps.Values(view.Variables))
	prices := map[string]string{}
	for _, sale := range program.Sales {
		rule, known := rules[sale.Rule]
		if !known {
			continue
		}
		if !rule.NeedsItem() {
			prices[rule.Name] = asInTest(rule.Price)
		}
		for _, code := range slices.Concat(saved, []string{sale.Item}) {
			if offer, listed := rule.Offer(code); listed && offer.Item != "" {
				price := rule.Price
				price.Minor = offer.Minor
				prices[rule.Name+"/"+offer.Item] = asInTest(price)
			}
		}
	}
	return prices
}

func asInTest(price billing.Money) string { return price.Decimal() + " " + price.Currency }
