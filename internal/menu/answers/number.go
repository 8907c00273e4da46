package answers

import (
	"cmp"
	"encoding/json"
	"math/big"
	"regexp"
	"strings"
)

const (
	maxDecimals = 6
	// maxDigits is what a float64 holds exactly.
	maxDigits = 15
)

var (
	// ambiguous is 1,500 or 1.500: one and a half in some countries, and fifteen hundred in others.
	ambiguous = regexp.MustCompile(`^[1-9][0-9]{0,2}[.,][0-9]{3}$`)
	spellings = []*regexp.Regexp{
		regexp.MustCompile(`^([0-9]+)(?:[.,]([0-9]+))?$`),
		regexp.MustCompile(`^([1-9][0-9]{0,2}(?: [0-9]{3})+)(?:[.,]([0-9]+))?$`),
		regexp.MustCompile(`^([1-9][0-9]{0,2}(?:,[0-9]{3})+)(?:\.([0-9]+))?$`),
		regexp.MustCompile(`^([1-9][0-9]{0,2}(?:\.[0-9]{3})+)(?:,([0-9]+))?$`),
		regexp.MustCompile(`^([1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3})(?:\.([0-9]+))?$`),
	}
	arabicMarks = strings.NewReplacer("٫", ".", "٬", " ")
	groupMarks  = strings.NewReplacer(" ", "", ",", "", ".", "")
	plainBound  = regexp.MustCompile(`^-?[0-9]{1,15}(\.[0-9]{1,6})?$`)
)

// splitNumber returns the digits on each side of the decimal mark, without leading or trailing zeros.
func splitNumber(text string, decimals int) (whole, fraction string, ok bool) {
	// Where three decimals are the rule, as with dinars, 1.500 is how amounts are written.
	if ambiguous.MatchString(text) && (decimals != 3 || strings.Contains(text, ",")) {
		// With no decimals allowed, the mark can only group thousands.
		return groupMarks.Replace(text), "", decimals == 0
	}
	text = arabicMarks.Replace(text)
	for _, spelling := range spellings {
		if parts := spelling.FindStringSubmatch(text); parts != nil {
			// 1000,000 may be a million with a mark left out, so its zeros are not dropped.
			if written := len(parts[2]); written >= 3 && written > decimals {
				return "", "", false
			}
			whole = cmp.Or(strings.TrimLeft(groupMarks.Replace(parts[1]), "0"), "0")
			fraction = strings.TrimRight(parts[2], "0")
			return whole, fraction, len(fraction) <= decimals && len(whole)+len(fraction) <= maxDigits
		}
	}
	return "", "", false
}

func numberReader(spec Spec, complain Complain) Reader {
	isMoney := spec.Kind == "money"
	decimals := maxDecimals
	if isMoney {
		decimals = 2
	}
	if spec.Decimals != nil {
		decimals = min(max(*spec.Decimals, 0), maxDecimals)
		if decimals != *spec.Decimals {
			complain("decimals", "write a number from 0 to 6")
		}
	}
	bound := func(key, text string) *big.Rat {
		if !plainBound.MatchString(text) {
			if text != "" {
				complain(key, "write a plain number, such as 5000 or 0.50")
			}
			return nil
		}
		value, _ := new(big.Rat).SetString(text)
		return value
	}
	least, most := bound("min", spec.Min), bound("max", spec.Max)
	if least == nil && (most == nil || most.Sign() >= 0) {
		least = new(big.Rat)
	}
	if least != nil && most != nil && most.Cmp(least) < 0 {
		complain("max", Crossed)
	}
	if spec.Currency != "" && !currencyCode.MatchString(spec.Currency) {
		complain("currency", "write a currency's three letters, such as KES")
	}
	return func(answer string, context Context) (any, bool) {
		unsigned, negative := strings.CutPrefix(Tidy(answer), "-")
		if isMoney {
			unsigned = withoutCurrency(unsigned, spec.Currency, context)
		}
		text, fraction, ok := splitNumber(unsigned, decimals)
		if !ok {
			return nil, false
		}
		if negative && text+fraction != "0" {
			text = "-" + text
		}
		if isMoney {
			fraction += strings.Repeat("0", decimals-len(fraction))
		}
		if fraction != "" {
			text += "." + fraction
		}
		value, _ := new(big.Rat).SetString(text)
		return json.Number(text), (least == nil || value.Cmp(least) >= 0) && (most == nil || value.Cmp(most) <= 0)
	}
}
