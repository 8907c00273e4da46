package billing

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/starhash/starhash/internal/invalid"
	"github.com/starhash/starhash/internal/ussd"
)

// Rule is a price, and how a gateway is to bill it.
type Rule struct {
	Name     string
	Price    Money
	Type     ussd.ChargeType
	Location ussd.ChargeLocation
	Source   string
}

// RuleSpec is a rule as people write it, in a file, a form or the API.
type RuleSpec struct {
	Name     string `json:"name"`
	Amount   string `json:"amount"`
	Currency string `json:"currency"`
	// Decimals is nil for the currency's usual number.
	Decimals *int   `json:"decimals,omitempty"`
	Type     string `json:"type"`
	Location string `json:"location"`
	Source   string `json:"source,omitempty"`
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
		Name:     s.Name,
		Price:    s.price(&faults),
		Type:     cmp.Or(ussd.ChargeType(s.Type), ussd.PerMessage),
		Location: cmp.Or(ussd.ChargeLocation(s.Location), ussd.AtBoth),
		Source:   s.Source,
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
	var err error
	switch {
	case !currencyPattern.MatchString(price.Currency):
		faults.Add("currency", "a currency is a three-letter code, such as KES")
	case !known && s.Decimals == nil:
		faults.Add("currency", "%s is not a known currency: check the code, or give its decimals", price.Currency)
	case decimals != 0 && decimals != 2 && decimals != 3:
		faults.Add("decimals", "a currency has 0, 2 or 3 decimals")
	default:
		if price.Minor, err = ParseAmount(s.Amount, decimals); err != nil {
			faults.Add("amount", "%v", err)
		} else if price.Minor > math.MaxUint32 {
			faults.Add("amount", "a gateway can bill at most %s", Money{math.MaxUint32, decimals, price.Currency})
		}
	}
	return price
}

// Spec returns the rule as people write it.
func (r Rule) Spec() RuleSpec {
	return RuleSpec{
		Name: r.Name, Amount: r.Price.Decimal(), Currency: r.Price.Currency, Decimals: &r.Price.Decimals,
		Type: string(r.Type), Location: string(r.Location), Source: r.Source,
	}
}
