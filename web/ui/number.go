package ui

import (
	"fmt"
	"strings"

	"github.com/starhash/starhash/internal/billing"
)

// Count shows a number of things, such as "12,345". Ids and row numbers stay ungrouped.
func Count[N int | int32 | int64 | uint32 | uint64](n N) string { return grouped(fmt.Sprint(n)) }

// Money shows an amount, such as "KES 12,345.50". Fields and exports stay ungrouped.
func Money(m billing.Money) string { return m.Currency + " " + grouped(m.Decimal()) }

// grouped works on digits, because a float cannot hold every amount.
func grouped(decimal string) string {
	whole, _, _ := strings.Cut(decimal, ".")
	first := strings.Count(whole, "-")
	for i := len(whole) - 3; i > first; i -= 3 {
		decimal = decimal[:i] + "," + decimal[i:]
	}
	return decimal
}
