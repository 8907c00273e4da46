// Package billing owns money: charging rules, the ledger's records, and the
// charger, which writes a charge before it is sent and never sends it twice.
package billing

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"golang.org/x/text/currency"

	"github.com/starhash/starhash/internal/ussd"
)

// Money is an exact amount of one currency.
type Money struct {
	// Minor is the amount in minor units, of which 10^Decimals make one unit.
	Minor    int64
	Decimals int
	Currency string
}

// Decimal gives the amount alone, such as "1.50".
func (m Money) Decimal() string {
	digits, negative := strings.CutPrefix(strconv.FormatInt(m.Minor, 10), "-")
	if m.Decimals > 0 {
		digits = strings.Repeat("0", max(0, m.Decimals+1-len(digits))) + digits
		digits = digits[:len(digits)-m.Decimals] + "." + digits[len(digits)-m.Decimals:]
	}
	if negative {
		return "-" + digits
	}
	return digits
}

func (m Money) String() string { return m.Currency + " " + m.Decimal() }

// Thousandths gives the amount in a unit that does not depend on Decimals.
func (m Money) Thousandths() int64 { return m.Minor * scale(m.Decimals) }

// FromThousandths returns an amount with at least so many decimals, and more if it needs them.
func FromThousandths(amount int64, decimals int, currency string) Money {
	for amount%scale(decimals) != 0 {
		decimals++
	}
	return Money{amount / scale(decimals), decimals, currency}
}

func scale(decimals int) int64 { return [...]int64{1000, 100, 10, 1}[decimals] }

// ParseAmount reads a decimal such as "1.50" into minor units, without rounding.
func ParseAmount(text string, decimals int) (int64, error) {
	whole, fraction, pointed := strings.Cut(strings.TrimSpace(text), ".")
	if !ussd.IsDigits(whole) || pointed && !ussd.IsDigits(fraction) {
		return 0, fmt.Errorf("%q is not an amount: write digits with an optional decimal point, such as 1.50", text)
	}
	fraction = strings.TrimRight(fraction, "0")
	if len(fraction) > decimals {
		return 0, fmt.Errorf("%s has more decimals than this currency's %d", text, decimals)
	}
	minor, err := strconv.ParseInt(whole+fraction+strings.Repeat("0", decimals-len(fraction)), 10, 64)
	if err != nil {
		return 0, errors.New("the amount is too large")
	}
	return minor, nil
}

// CurrencyDecimals returns the usual number of decimals of an ISO 4217 currency.
func CurrencyDecimals(code string) (decimals int, known bool) {
	unit, err := currency.ParseISO(code)
	if err != nil {
		return 0, false
	}
	decimals, _ = currency.Standard.Rounding(unit)
	return decimals, true
}
