package insight

import (
	"fmt"
	"strconv"

	"github.com/starhash/starhash/internal/billing"
)

// number groups a count's digits in threes.
func number(n int64) string {
	text := strconv.FormatInt(n, 10)
	for i := len(text) - 3; i > 0; i -= 3 {
		text = text[:i] + "," + text[i:]
	}
	return text
}

func ratio(part, whole int64) float64 { return float64(part) / float64(max(whole, 1)) }

func percent(part, whole int64) string {
	if whole == 0 {
		return "–"
	}
	return fmt.Sprintf("%.1f%%", 100*ratio(part, whole))
}

func money(thousandths int64, currency string) string {
	decimals, _ := billing.CurrencyDecimals(currency)
	return billing.FromThousandths(thousandths, min(decimals, 3), currency).String()
}
