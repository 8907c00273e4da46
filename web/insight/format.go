package insight

import (
	"fmt"

	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/web/ui"
)

func ratio(part, whole int64) float64 { return float64(part) / float64(max(whole, 1)) }

func percent(part, whole int64) string {
	if whole == 0 {
		return "–"
	}
	return fmt.Sprintf("%.1f%%", 100*ratio(part, whole))
}

func money(thousandths int64, currency string) string {
	decimals, _ := billing.CurrencyDecimals(currency)
	return ui.Money(billing.FromThousandths(thousandths, min(decimals, 3), currency))
}
