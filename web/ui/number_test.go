package ui

import (
	"math"
	"testing"

	"github.com/starhash/starhash/internal/billing"
)

func TestNumbersAreGroupedInThrees(t *testing.T) {
	for want, got := range map[string]string{
		"0":                             Count(0),
		"999":                           Count(999),
		"1,000":                         Count(1000),
		"18,446,744,073,709,551,615":    Count(uint64(math.MaxUint64)),
		"KES 0.05":                      Money(billing.Money{Minor: 5, Decimals: 2, Currency: "KES"}),
		"KES -150.00":                   Money(billing.Money{Minor: -15000, Decimals: 2, Currency: "KES"}),
		"KWD -1,234.567":                Money(billing.Money{Minor: -1234567, Decimals: 3, Currency: "KWD"}),
		"UGX 250,000":                   Money(billing.Money{Minor: 250000, Currency: "UGX"}),
		"KES 92,233,720,368,547,758.07": Money(billing.Money{Minor: math.MaxInt64, Decimals: 2, Currency: "KES"}),
	} {
		if got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
