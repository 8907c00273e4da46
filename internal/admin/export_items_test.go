package admin_test

import (
	"strings"
	"testing"
	"time"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/dev/testenv/rig"
	"github.com/starhash/starhash/internal/lib/sheet"
	"github.com/starhash/starhash/internal/store"
)

func TestExportsGainItemsAndClosedPeriodsKeepTheirBytes(t *testing.T) {
	r := rig.Open(t)
	export := func(filter store.ChargeFilter) string {
		var file strings.Builder
		r.Must(r.Admin.Ledger.Export(t.Context(), auth.CommandLine, filter, sheet.Options{Format: sheet.CSV}, &file))
		return file.String()
	}
	closeOn := func(day string) store.ChargeFilter {
		closed, err := r.Admin.Ledger.ClosePeriod(t.Context(), auth.CommandLine, day)
		r.Must(err)
		return store.ChargeFilter{Closed: closed.Name}
	}
	saveNews(r, ledgerCharge(time.Date(2025, 3, 5, 12, 0, 0, 0, time.UTC), "", ""), 1, billing.Confirmed, billing.Delivered)
	march := closeOn("2025-03-31")
	before := export(march)
	if open := export(store.ChargeFilter{}); !strings.Contains(open, ",author\r\n") {
		t.Errorf("with no items the export is %q", open)
	}

	r.Apply(`{format: 1, rules: [{name: shop, currency: KES, items: {"=D1": 1}, max_quantity: 3}]}`)
	bought := ledgerCharge(time.Date(2025, 4, 5, 12, 0, 0, 0, time.UTC), "", "")
	bought.Purchase = billing.Purchase{Item: "=D1", Quantity: 3}
	saveNews(r, bought, 1, billing.Confirmed, billing.Delivered)
	april := closeOn("2025-04-30")
	r.Must(r.Admin.Ledger.Correct(t.Context(), auth.CommandLine, bought.ID, billing.GiveCredit, "returned"))
	r.Must(admin.Rules.Delete(t.Context(), r.Admin, auth.CommandLine, "shop"))

	if after := export(march); after != before {
		t.Errorf("March changed from %q to %q", before, after)
	}
	if got := export(april); !strings.HasSuffix(got, ",'=D1,3\r\n") {
		t.Errorf("April is %q", got)
	}
	lines := strings.Split(export(store.ChargeFilter{}), "\r\n")
	for i, want := range []string{",author,item,quantity", ",charge,,,,", ",'=D1,3", ",'=D1,-3"} {
		if !strings.HasSuffix(lines[i], want) {
			t.Errorf("line %d is %q", i+1, lines[i])
		}
	}
}
