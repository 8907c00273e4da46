package answers

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/currency"
	"golang.org/x/text/language"

	"github.com/starhash/starhash/internal/ussd/msisdn"
)

// localWords adds to a currency's code and sign what people write for it, in lower case.
var localWords = map[string]string{
	"KES": "ksh kshs sh shs shilling shillings shilingi bob /= /-",
	"TZS": "tsh tshs sh shs shilling shillings shilingi /= /-",
	"UGX": "ush ushs sh shs shilling shillings /= /-",
	"NGN": "n naira",
	"GHS": "gh₵ gh¢ ghc ₵ ¢ cedi cedis",
	"ZAR": "rand",
	"ZMW": "k kwacha",
	"MWK": "k mk kwacha",
	"RWF": "frw franc francs",
	"XOF": "f cfa fcfa franc francs",
	"XAF": "f cfa fcfa franc francs",
	"CDF": "fc franc francs",
	"ETB": "br birr ብር",
	"MZN": "mt metical meticais",
	"BWP": "pula",
	"EGP": "le pound pounds جنيه",
	"MAD": "dh dirham dirhams درهم",
	"INR": "rs rupee rupees /-",
	"PKR": "rupee rupees /-",
	"BDT": "tk taka টাকা /-",
	"PHP": "p peso pesos",
	"USD": "us$ dollar dollars",
	"EUR": "euro euros",
}

var (
	abbreviation = regexp.MustCompile(`^[a-z]{2,}$`)
	currencyCode = regexp.MustCompile(`^[A-Za-z]{3}$`)
)

// withoutCurrency drops a currency's word or sign from before or after an amount, or both.
// code is empty for the subscriber's own currency. Any other word stays, and so is refused.
func withoutCurrency(answer, code string, context Context) string {
	first := strings.IndexFunc(answer, unicode.IsDigit)
	last := strings.LastIndexFunc(answer, unicode.IsDigit) + 1
	if first < 0 || first == 0 && last == len(answer) {
		return answer
	}
	before := strings.ToLower(strings.ReplaceAll(answer[:first], " ", ""))
	after := strings.ToLower(strings.ReplaceAll(answer[last:], " ", ""))
	// Ksh.50 is fifty, but $.50 and R.50 may be a half.
	if word, dotted := strings.CutSuffix(before, "."); dotted && abbreviation.MatchString(word) {
		before = word
	}
	words := append(currencyWords(code, context), "")
	// 5K and 5M may be thousands and millions.
	if !slices.Contains(words, before) || !slices.Contains(words, after) || after == "k" || after == "m" {
		return answer
	}
	return answer[first:last]
}

func currencyWords(code string, context Context) []string {
	unit, err := currency.ParseISO(code)
	known := err == nil
	if code == "" {
		region, _ := language.ParseRegion(msisdn.Country(context.MSISDN()))
		unit, known = currency.FromRegion(region)
	}
	if !known {
		return strings.Fields(strings.ToLower(code))
	}
	return strings.Fields(strings.ToLower(fmt.Sprintf("%v %v %s", unit, currency.NarrowSymbol(unit), localWords[unit.String()])))
}
