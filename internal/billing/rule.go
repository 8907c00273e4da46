package billing

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/ussd"
)

// Rule is a price, and how a gateway is to bill it.
type Rule struct {
	Name string
	// Price is the default, which PriceFor may replace with one of Prices.
	Price    Money
	Type     ussd.ChargeType
	Location ussd.ChargeLocation
	Source   string
	// LedgerOnly records the charge, and sends nothing to the gateway.
	LedgerOnly bool
	Prices     []Price
	// Items is the price list, by the codes as table.Fold gives them. MaxQuantity is 0 for one at a time.
	Items       map[string]Item
	MaxQuantity int
	// Exempt is sorted.
	Exempt []string
	// DailyCap is in minor units; 0 is none.
	DailyCap int64
	// Codes are the service codes whose sessions pay the rule, as Per says.
	Codes   []string
	Per     Per
	Seconds int
}

// RuleSpec is a rule as people write it, in a file, a form or the API.
type RuleSpec struct {
	Name     string `json:"name"`
	Amount   string `json:"amount,omitempty"`
	Currency string `json:"currency"`
	// Decimals is nil for the currency's usual number.
	Decimals *int   `json:"decimals,omitempty"`
	Type     string `json:"type"`
	Location string `json:"location"`
	Source   string `json:"source,omitempty"`

	LedgerOnly bool        `json:"ledger_only,omitempty"`
	Prices     []PriceSpec `json:"prices,omitempty"`
	Exempt     []string    `json:"exempt,omitempty"`
	DailyCap   string      `json:"daily_cap,omitempty"`
	Codes      []string    `json:"codes,omitempty"`
	Per        string      `json:"per,omitempty"`
	Seconds    int         `json:"seconds,omitempty"`

	// Items holds amounts by the items' codes. With any, Amount may be left out.
	Items       map[string]string `json:"items,omitempty"`
	MaxQuantity *int              `json:"max_quantity,omitempty"`
}

var (
	chargeTypes     = []ussd.ChargeType{ussd.Free, ussd.PerMessage, ussd.Monthly, ussd.MonthlyDownlink}
	chargeLocations = []ussd.ChargeLocation{ussd.AtBoth, ussd.AtGateway, ussd.AtPlatform}
	currencyPattern = regexp.MustCompile(`^[A-Z]{3}$`)
	sourcePattern   = regexp.MustCompile(`^[ -~]*$`)
)

// Rule checks the spec and fills in its defaults.
func (s RuleSpec) Rule() (Rule, error) {
	var faults invalid.Fields
	faults.CheckName("name", s.Name)
	rule := Rule{
		Name:       s.Name,
		Price:      s.price(&faults),
		Type:       cmp.Or(ussd.ChargeType(s.Type), ussd.PerMessage),
		Location:   cmp.Or(ussd.ChargeLocation(s.Location), ussd.AtBoth),
		Source:     s.Source,
		LedgerOnly: s.LedgerOnly,
	}
	hasCurrency := faults.For("currency") == "" && faults.For("decimals") == ""
	if hasCurrency {
		s.readPrices(&rule, &faults)
	}
	s.readExempt(&rule, &faults)
	s.readCodes(&rule, &faults)
	if hasCurrency {
		s.readQuantity(&rule, &faults)
		s.readItems(&rule, &faults)
	}
	if !slices.Contains(chargeTypes, rule.Type) {
		faults.Add("type", "choose free, per-message, monthly or monthly-downlink, not %q", s.Type)
	}
	if rule.Type == ussd.Free && rule.Price.Minor != 0 {
		faults.Add("amount", "a free rule's amount is 0")
	}
	if !slices.Contains(chargeLocations, rule.Location) {
		faults.Add("location", "choose both, gateway or platform, not %q", s.Location)
	}
	if len(s.Source) > ussd.MaxChargeSource || !sourcePattern.MatchString(s.Source) {
		faults.Add("source", "a source is at most %d ASCII characters", ussd.MaxChargeSource)
	}
	return rule, faults.Err()
}

func (s RuleSpec) price(faults *invalid.Fields) Money {
	price := Money{Currency: strings.ToUpper(s.Currency)}
	decimals, known := CurrencyDecimals(price.Currency)
	if s.Decimals != nil {
		decimals = *s.Decimals
	}
	price.Decimals = decimals
	switch {
	case !currencyPattern.MatchString(price.Currency):
		faults.Add("currency", "a currency is a three-letter code, such as KES")
	case !known && s.Decimals == nil:
		faults.Add("currency", "%s is not a known currency: check the code, or give its decimals", price.Currency)
	case decimals != 0 && decimals != 2 && decimals != 3:
		faults.Add("decimals", "a currency has 0, 2 or 3 decimals")
	case s.Amount != "" || len(s.Items) == 0:
		price.Minor = readAmount("amount", s.Amount, price, faults)
	}
	return price
}

// readAmount reads an amount in the currency of like.
func readAmount(field, text string, like Money, faults *invalid.Fields) int64 {
	minor, err := ParseAmount(text, like.Decimals)
	if err != nil {
		faults.Add(field, "%v", err)
	} else if minor > math.MaxUint32 {
		faults.Add(field, "a gateway can bill at most %s", Money{math.MaxUint32, like.Decimals, like.Currency})
	}
	return minor
}

// Monthly reports whether the rule is a fee that is taken once in a calendar month.
func (r Rule) Monthly() bool { return r.Type == ussd.Monthly || r.Type == ussd.MonthlyDownlink }

// Spec returns the rule as people write it.
func (r Rule) Spec() RuleSpec {
	spec := RuleSpec{
		Name: r.Name, Amount: r.Price.Decimal(), Currency: r.Price.Currency, Decimals: &r.Price.Decimals,
		Type: string(r.Type), Location: string(r.Location), Source: r.Source, LedgerOnly: r.LedgerOnly,
		Exempt: slices.Clone(r.Exempt), Codes: slices.Clone(r.Codes), Per: string(r.Per), Seconds: r.Seconds,
	}
	spec.Items = r.itemSpecs()
	if r.MaxQuantity > 1 {
		spec.MaxQuantity = &r.MaxQuantity
	}
	if r.DailyCap > 0 {
		spec.DailyCap = r.Money(r.DailyCap).Decimal()
	}
	for _, price := range r.Prices {
		spec.Prices = append(spec.Prices, PriceSpec{price.Account, price.From, r.Money(price.Minor).Decimal()})
	}
	return spec
}

// Money gives minor units in the rule's currency.
func (r Rule) Money(minor int64) Money { return Money{minor, r.Price.Decimals, r.Price.Currency} }
