package charges

import (
	"testing"

	"github.com/starhash/starhash/internal/billing"
)

func TestTheLedgerNamesAQuantityOnlyWhereItSaysSomething(t *testing.T) {
	for purchase, want := range map[billing.Purchase]string{
		{}: "", {Quantity: 1}: "", {Quantity: 3}: "Quantity 3", {Item: "D1", Quantity: 2}: "D1 × 2",
	} {
		if got := boughtIn(purchase); got != want {
			t.Errorf("%+v is shown as %q, not %q", purchase, got, want)
		}
	}
}
