package billing

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/ussd"
)

const (
	maxPrices  = 200
	maxExempt  = 10_000
	maxSeconds = 3600
)

// Per says what a rule on a service code counts.
type Per string

// What can be counted.
const (
	PerSession Per = "session"
	PerScreen  Per = "screen"
	PerSeconds Per = "seconds"
)

// Price replaces a rule's default for an account, from a day, or both.
type Price struct {
	Account, From string
	Minor         int64
}

// PriceSpec is a Price as people write it. From is a day such as 2027-01-31.
type PriceSpec struct {
	Account string `json:"account,omitempty"`
	From    string `json:"from,omitempty"`
	Amount  string `json:"amount"`
}

// PriceFor returns the price on an account at a local time. An account's own
// price comes before one for all accounts, and a later one before an earlier.
func (r Rule) PriceFor(account string, at time.Time) Money {
	if len(r.Prices) > 0 {
		today := at.Format(time.DateOnly)
		for _, price := range slices.Backward(r.Prices) {
			if (price.Account == account || price.Account == "") && price.From <= today {
				return r.Money(price.Minor)
			}
		}
	}
	return r.Price
}

// Exempts reports whether a number never pays the rule.
func (r Rule) Exempts(msisdn string) bool {
	_, found := slices.BinarySearch(r.Exempt, msisdn)
	return found
}

func (s RuleSpec) readPrices(rule *Rule, faults *invalid.Fields) {
	if len(s.Prices) > maxPrices {
		faults.Add("prices", "a rule has at most %d prices", maxPrices)
		return
	}
	highest := rule.Price.Minor
	for i, spec := range s.Prices {
		field := fmt.Sprintf("prices.%d.", i)
		price := Price{spec.Account, spec.From, readAmount(field+"amount", spec.Amount, rule.Price, faults)}
		_, err := time.Parse(time.DateOnly, spec.From)
		switch {
		case spec.From == "" && spec.Account == "":
			faults.Add(field+"from", "give this price an account, a first day, or both")
		case spec.From != "" && err != nil:
			faults.Add(field+"from", "%q is not a day such as 2027-01-31", spec.From)
		case slices.ContainsFunc(rule.Prices, func(p Price) bool { return comparePrices(p, price) == 0 }):
			faults.Add(field+"from", "another price has the same account and first day")
		case rule.Type == ussd.Free && price.Minor != 0:
			faults.Add(field+"amount", "a free rule's amount is 0")
		}
		rule.Prices = append(rule.Prices, price)
		highest = max(highest, price.Minor)
	}
	slices.SortFunc(rule.Prices, comparePrices)
	if s.DailyCap != "" {
		rule.DailyCap = readAmount("daily_cap", s.DailyCap, rule.Price, faults)
		if rule.DailyCap < max(highest, 1) && faults.For("daily_cap") == "" {
			faults.Add("daily_cap", "a cap below %s would let nobody pay; leave it empty for no cap", rule.Money(max(highest, 1)))
		}
	}
}

func comparePrices(a, b Price) int {
	return cmp.Or(cmp.Compare(a.Account, b.Account), cmp.Compare(a.From, b.From))
}

func (s RuleSpec) readExempt(rule *Rule, faults *invalid.Fields) {
	if len(s.Exempt) > maxExempt {
		faults.Add("exempt", "a rule exempts at most %d numbers", maxExempt)
	}
	rule.Exempt = slices.Compact(slices.Sorted(slices.Values(s.Exempt)))
}

func (s RuleSpec) readCodes(rule *Rule, faults *invalid.Fields) {
	for _, code := range s.Codes {
		dial, err := ussd.ParseDial(code)
		if err != nil || slices.ContainsFunc(dial.Parts, func(part string) bool { return !ussd.IsDigits(part) }) {
			faults.Add("codes", "%q is not a service code such as *123#", code)
		} else if !slices.Contains(rule.Codes, dial.String()) {
			rule.Codes = append(rule.Codes, dial.String())
		}
	}
	rule.Per, rule.Seconds = Per(s.Per), s.Seconds
	switch {
	case s.Per == "" && len(s.Codes) > 0:
		faults.Add("per", "say how these codes are charged: per session, screen or seconds")
	case !slices.Contains([]Per{"", PerSession, PerScreen, PerSeconds}, rule.Per):
		faults.Add("per", "choose session, screen or seconds, not %q", s.Per)
	case s.Per != "" && len(s.Codes) == 0:
		faults.Add("codes", "name the service codes that are charged per %s", s.Per)
	case rule.Monthly() && (rule.Per == PerScreen || rule.Per == PerSeconds):
		faults.Add("per", "a monthly fee on a service code is checked per session")
	case rule.Per == PerSeconds && (s.Seconds < 1 || s.Seconds > maxSeconds):
		faults.Add("seconds", "give a number of seconds from 1 to %d", maxSeconds)
	case rule.Per != PerSeconds && s.Seconds != 0:
		faults.Add("seconds", "only a rule that is charged per seconds has this")
	}
}
