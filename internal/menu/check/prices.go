package check

import (
	"cmp"
	"strconv"

	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/lib/yamlfile"
	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/dialog"
	"github.com/starhash/starhash/internal/menu/formula"
	"github.com/starhash/starhash/internal/table"
)

// AddRule makes a rule known, with its price list.
func (c *Catalog) AddRule(rule billing.Rule) {
	if c.Rules == nil {
		c.Rules = map[string]dialog.Price{}
	}
	if c.terms == nil {
		c.terms = map[string]billing.Rule{}
	}
	c.Rules[rule.Name] = dialog.Price(rule.Price)
	c.terms[rule.Name] = rule
}

// Offer makes a catalog a dialog.Catalog.
func (c *Catalog) Offer(rule, item string) (dialog.Offer, bool) {
	offer, offered := c.listedOffer(rule, item)
	if price, own := c.testPrice(itemOfTest(rule, item)); own {
		offer.Item = cmp.Or(offer.Item, item)
		offer.Minor = price.Minor
		return offer, true
	}
	return offer, offered
}

// listedOffer lets a rule that the catalog does not know sell anything at StandInPrice.
func (c *Catalog) listedOffer(rule, item string) (dialog.Offer, bool) {
	if !c.hasRule(rule) {
		return dialog.Offer{Item: item, Key: table.Fold(item), Minor: StandInPrice.Minor, MaxQuantity: billing.MaxQuantity}, !c.complete()
	}
	offer, offered := c.terms[rule].Offer(item)
	return dialog.Offer(offer), offered
}

func (c *Catalog) hasRule(name string) bool {
	if c == nil {
		return false
	}
	_, known := c.Rules[name]
	return known
}

// sales compares what the menu prices and charges with what its rules sell.
func (c *check) sales() {
	for _, sale := range c.program.Sales {
		if c.catalog.hasRule(sale.Rule) {
			c.saleItem(sale, c.catalog.terms[sale.Rule])
			c.saleQuantity(sale, max(c.catalog.terms[sale.Rule].MaxQuantity, 1))
		}
	}
}

func (c *check) saleItem(sale menu.Sale, rule billing.Rule) {
	name := yamlfile.Quote(sale.Rule)
	field := cmp.Or(sale.Field, "item")
	switch _, listed := rule.Offer(sale.Item); {
	case sale.HasItem && len(rule.Items) == 0:
		c.report(menu.Error, sale.Node, field, "the rule %s has no items; have finance give it a price list, or name no item", name)
	case sale.Item != "" && !listed:
		advice := "have finance add it to the price list, or name another"
		if len(c.problems) < maxProblems {
			if nearest := yamlfile.Nearest(sale.Item, rule.ItemCodes()); nearest != "" {
				advice = "did you mean " + yamlfile.Quote(nearest) + "?"
			}
		}
		c.report(menu.Error, sale.Node, field, "the rule %s has no item %s; %s", name, yamlfile.Quote(sale.Item), advice)
	case sale.HasItem || len(rule.Items) == 0:
	case rule.NeedsItem() && sale.Field != "":
		c.report(menu.Error, sale.Node, field, "the rule %s has a price for each item; name the item too, as in price(%q, product.code)", name, sale.Rule)
	case rule.NeedsItem():
		c.report(menu.Error, sale.Node, field, "the rule %s has a price for each item; say which item is bought", name)
	case sale.Field == "":
		c.report(menu.Warning, sale.Node, field, "the rule %s has items, but this names none and so takes %s; say which item is bought", name, rule.Price)
	}
}

func (c *check) saleQuantity(sale menu.Sale, most int) {
	name := yamlfile.Quote(sale.Rule)
	switch {
	case sale.Quantity > int64(most):
		c.report(menu.Error, sale.Node, "quantity", "the rule %s sells at most %d at a time; lower this, or have finance raise its largest quantity", name, most)
	case sale.QuantityVaries && most == 1:
		c.report(menu.Warning, sale.Node, "quantity", "the rule %s sells one at a time, so any other quantity fails; have finance raise its largest quantity", name)
	default:
		for _, question := range sale.Questions {
			if input, is := c.doc.Steps[question.Index].Body.(*menu.Input); is && !keepsWithin(input.Expect, most) {
				c.report(menu.Warning, question, "expect",
					"this answer is a quantity, and the rule %s sells only from 1 to %d; ask for a number with those bounds and 0 decimals", name, most)
			}
		}
	}
}

// keepsWithin reports whether a question takes only whole numbers from 1 to most. A pattern is taken on trust.
func keepsWithin(expect menu.Expect, most int) bool {
	if expect.Kind != "number" && expect.Kind != "money" {
		return expect.Kind == "pattern"
	}
	low, lowErr := strconv.ParseFloat(formula.Text(expect.Min.Data()), 64)
	high, highErr := strconv.ParseFloat(formula.Text(expect.Max.Data()), 64)
	whole := expect.Decimals != nil && *expect.Decimals == 0
	return whole && lowErr == nil && highErr == nil && low > 0 && high < float64(most+1)
}
