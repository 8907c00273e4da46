package admin_test

import (
	"maps"
	"strings"
	"testing"
	"time"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/dev/testenv/rig"
	"github.com/starhash/starhash/internal/lib/sheet"
	"github.com/starhash/starhash/internal/store"
)

func TestTotalsByDayAgreeWithTheExport(t *testing.T) {
	t.Parallel()
	r, ctx := rig.Open(t), t.Context()
	var charges []billing.Charge
	// Clocks change on these days in one zone or another.
	for _, day := range []string{"2021-10-28", "2025-03-30", "2025-07-01", "2025-09-07", "2025-10-26", "2025-11-02"} {
		start, _ := time.Parse(time.DateOnly, day)
		for half := range 96 {
			charges = append(charges, ledgerCharge(start.Add(time.Duration(half)*30*time.Minute), billing.Confirmed, billing.Delivered))
		}
	}
	r.Must(r.Store.Live.SaveCharges(ctx, charges))

	check := func(zone *time.Location, want map[string]int) {
		t.Helper()
		totals, err := r.Store.Ledger.ChargeTotals(ctx, store.ChargeFilter{}, "day", zone, 0, 100)
		got := map[string]int{}
		for _, total := range totals {
			got[total.Key] = total.Charges
		}
		if err != nil || !maps.Equal(got, want) {
			t.Errorf("%s: the totals are %v, %v; want %v", zone, got, err, want)
		}
	}
	for _, name := range []string{"CET", "EET", "WET", "MET", "EST", "America/Santiago", "America/Havana", "Asia/Amman", "Asia/Kathmandu"} {
		r.Apply("format: 1\ntimezone: " + name)
		var file strings.Builder
		r.Must(r.Admin.Ledger.Export(ctx, auth.CommandLine, store.ChargeFilter{}, sheet.Options{Format: sheet.CSV}, &file))
		exported := map[string]int{}
		for _, line := range strings.Split(strings.TrimSpace(file.String()), "\n")[1:] {
			exported[strings.Split(line, ",")[1][:len(time.DateOnly)]]++
		}
		zone, err := r.Store.Config.Zone(ctx)
		r.Must(err)
		check(zone, exported)
		for day, want := range exported {
			period, err := store.ParsePeriod(day, day, zone)
			r.Must(err)
			if count, err := r.Store.Ledger.CountCharges(ctx, store.ChargeFilter{Period: period}); err != nil || count != want {
				t.Errorf("%s: a search of %s finds %d charges, %v; want %d", name, day, count, err, want)
			}
		}
	}

	unknownToPostgres, want := time.FixedZone("Nowhere/New", 3*3600), map[string]int{}
	for _, charge := range charges {
		want[charge.Time.In(unknownToPostgres).Format(time.DateOnly)]++
	}
	check(unknownToPostgres, want)
}
