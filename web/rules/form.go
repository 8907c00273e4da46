package rules

import (
	"fmt"
	"maps"
	"net/url"
	"strconv"
	"strings"

	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/ui"
)

// spareRows are the empty rows below a rule's prices.
const spareRows = 2

func priceField(row int, name string) string { return fmt.Sprintf("prices.%d.%s", row, name) }

// items splits a list that was typed or pasted.
func items(text string) (list []string) {
	for item := range strings.FieldsFuncSeq(text, func(r rune) bool { return strings.ContainsRune(",;\t\r\n", r) }) {
		item = strings.TrimSpace(item)
		if item != "" {
			list = append(list, item)
		}
	}
	return list
}

func pricesOf(values url.Values) (prices []billing.PriceSpec) {
	for row := 0; values.Has(priceField(row, "amount")); row++ {
		get := func(name string) string { return strings.TrimSpace(values.Get(priceField(row, name))) }
		if price := (billing.PriceSpec{Account: get("account"), From: get("from"), Amount: get("amount")}); price != (billing.PriceSpec{}) {
			prices = append(prices, price)
		}
	}
	return prices
}

func setPrices(values url.Values, prices []billing.PriceSpec) {
	maps.DeleteFunc(values, func(name string, _ []string) bool { return strings.HasPrefix(name, "prices.") })
	for row, price := range prices {
		values.Set(priceField(row, "account"), price.Account)
		values.Set(priceField(row, "from"), price.From)
		values.Set(priceField(row, "amount"), price.Amount)
	}
}

func specOf(r *page.Request) (billing.RuleSpec, error) {
	var faults invalid.Fields
	number := func(field string) int {
		n, err := strconv.Atoi(r.Field(field))
		if err != nil {
			faults.Add(field, "give a whole number")
		}
		return n
	}
	spec := billing.RuleSpec{
		Name: r.Field("name"), Amount: r.Field("amount"), Currency: r.Field("currency"), Type: r.Field("type"),
		Location: r.Field("location"), Source: r.Field("source"), LedgerOnly: r.Field("ledger_only") == "true",
		Prices: pricesOf(r.Form), Exempt: items(r.Field("exempt")), DailyCap: r.Field("daily_cap"),
		Codes: items(strings.ReplaceAll(r.Field("codes"), " ", ",")), Per: r.Field("per"),
	}
	if r.Field("decimals") != "" {
		spec.Decimals = new(number("decimals"))
	}
	if r.Field("max_quantity") != "" {
		spec.MaxQuantity = new(number("max_quantity"))
	}
	if spec.Per == string(billing.PerSeconds) {
		spec.Seconds = number("seconds")
	}
	return spec, faults.Err()
}

func valuesOf(spec billing.RuleSpec) url.Values {
	values := url.Values{
		"amount": {spec.Amount}, "currency": {spec.Currency}, "type": {spec.Type}, "location": {spec.Location}, "source": {spec.Source},
		"ledger_only": {strconv.FormatBool(spec.LedgerOnly)}, "exempt": {strings.Join(spec.Exempt, "\n")},
		"daily_cap": {spec.DailyCap}, "codes": {strings.Join(spec.Codes, ", ")}, "per": {spec.Per},
	}
	if usual, known := billing.CurrencyDecimals(spec.Currency); !known || usual != *spec.Decimals {
		values.Set("decimals", strconv.Itoa(*spec.Decimals))
	}
	if spec.MaxQuantity != nil {
		values.Set("max_quantity", strconv.Itoa(*spec.MaxQuantity))
	}
	if spec.Seconds > 0 {
		values.Set("seconds", strconv.Itoa(spec.Seconds))
	}
	setPrices(values, spec.Prices)
	return values
}

// withItemFaults moves what the terms would break in the price list, which has no field here, to the top of the form.
func withItemFaults(form ui.Form) ui.Form {
	for i, fault := range form.Faults {
		if fault.Name == "items" {
			form.Faults[i] = invalid.Field{Message: "this rule has a price list, and " + fault.Message}
		} else if code, isItem := strings.CutPrefix(fault.Name, "items."); isItem {
			form.Faults[i] = invalid.Field{Message: "item " + code + ": " + fault.Message}
		}
	}
	return form
}
