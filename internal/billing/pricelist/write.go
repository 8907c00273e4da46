package pricelist

import (
	"io"

	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/lib/sheet"
)

// Write writes a rule's price list as a file that Read takes.
func Write(w io.Writer, rule billing.Rule, options sheet.Options) error {
	out, err := sheet.NewWriter(w, options, "item", "price", "currency")
	if err != nil {
		return err
	}
	for _, item := range rule.SortedItems() {
		if err := out.Row(sheet.Text(item.Code), sheet.Number(rule.Money(item.Minor).Decimal()), sheet.Text(rule.Price.Currency)); err != nil {
			return err
		}
	}
	return out.Close()
}
