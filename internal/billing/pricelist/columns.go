package pricelist

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/lib/sheet"
)

// The usual names of the two columns, the likeliest first.
var (
	codeNames  = []string{"item code", "product code", "code", "sku", "item", "item id", "product id", "id", "product", "bundle", "name"}
	priceNames = []string{"price", "amount", "unit price", "prix", "precio", "preço", "preis", "bei", "harga"}
)

var currencyInName = regexp.MustCompile(`\b[A-Z]{3}\b`)

// findColumns guesses the columns that were not chosen, where the sheet leaves no doubt.
func (f *File) findColumns() error {
	f.Code = cmp.Or(f.Code, f.Column(codeNames...)+1)
	f.Price = cmp.Or(f.Price, f.priceColumn())
	if used := f.usedColumns(); len(used) == 2 {
		if f.Price == 0 {
			f.Price = otherOf(used, cmp.Or(f.Code, used[0]))
		}
		f.Code = cmp.Or(f.Code, otherOf(used, f.Price))
	}
	var faults invalid.Fields
	if f.Code < 1 || f.Code > f.Width {
		faults.Add("code", "choose the column that holds the items' codes")
	}
	switch {
	case f.Price < 1 || f.Price > f.Width:
		faults.Add("price", "choose the column that holds the prices")
	case f.Price == f.Code:
		faults.Add("price", "the code and the price cannot be the same column")
	case f.Header != nil:
		if named := currencyInName.FindString(f.Header[f.Price-1]); isOtherCurrency(named, f.rule.Price.Currency) {
			faults.Add("price", "this column is in %s, and the rule is in %s", named, f.rule.Price.Currency)
		}
	}
	return faults.Err()
}

// priceColumn gives 0 unless exactly one name speaks of a price: a sheet may have an old price and a new one.
func (f *File) priceColumn() int {
	for _, word := range priceNames {
		var found []int
		for i, name := range f.Header {
			words := strings.FieldsFunc(strings.ToLower(name), func(r rune) bool { return !unicode.IsLetter(r) })
			if slices.Contains(words, word) {
				found = append(found, i+1)
			}
		}
		if len(found) == 1 {
			return found[0]
		} else if len(found) > 1 {
			return 0
		}
	}
	return f.Column(priceNames...) + 1
}

// usedColumns lists the columns that have something in the first rows.
func (f *File) usedColumns() (used []int) {
	for i := range f.Width {
		if slices.ContainsFunc(f.Preview, func(row sheet.Row) bool { return row.Cell(i) != "" }) {
			used = append(used, i+1)
		}
	}
	return used
}

func otherOf(pair []int, one int) int {
	if pair[0] == one {
		return pair[1]
	}
	return pair[0]
}
