package admin_test

import (
	"bytes"
	"io"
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

func TestAWrongExportCannotPassForARightOne(t *testing.T) {
	r := rig.Open(t)
	saveNews(r, ledgerCharge(time.Date(2025, 3, 5, 12, 0, 0, 0, time.UTC), "", ""), 1, billing.Confirmed, billing.Delivered)
	export := func(filter store.ChargeFilter, format sheet.Format, w io.Writer) error {
		return r.Admin.Ledger.Export(t.Context(), auth.CommandLine, filter, sheet.Options{Format: format}, w)
	}

	// The rule is in the ledger alone, as a deleted one is.
	r.Must(export(store.ChargeFilter{Rule: "day"}, sheet.CSV, io.Discard))
	for field, filter := range map[string]store.ChargeFilter{"account": {Account: "suoth"}, "code": {Code: "*123"}, "rule": {Rule: "dya"}} {
		if err := export(filter, sheet.CSV, io.Discard); err == nil || !strings.Contains(err.Error(), "there is no "+field) {
			t.Errorf("a mistyped %s gives %v", field, err)
		}
	}

	closed, err := r.Admin.Ledger.ClosePeriod(t.Context(), auth.CommandLine, "2025-03-31")
	r.Must(err)
	var book bytes.Buffer
	r.Must(export(store.ChargeFilter{Closed: closed.Name}, sheet.XLSX, &book))
	_, err = sheet.OpenBytes(book.Bytes(), sheet.ReadOptions{})
	r.Must(err)
	_, err = r.SQL().Exec(t.Context(), "UPDATE charges SET amount = 1")
	r.Must(err)
	for _, format := range []sheet.Format{sheet.CSV, sheet.XLSX} {
		if err := export(store.ChargeFilter{Closed: closed.Name}, format, io.Discard); err == nil || !strings.Contains(err.Error(), "changed outside") {
			t.Errorf("the %s of a changed period gives %v", format, err)
		}
	}
}

func TestASearchFindsANumberAsItWasRecorded(t *testing.T) {
	r := rig.Open(t)
	r.Apply("format: 1\ncountry: KE")
	local := ledgerCharge(time.Now(), "", "")
	local.MSISDN = "0712000001"
	saveNews(r, local, 1, billing.Confirmed, billing.Delivered)
	for typed, want := range map[string]string{"0712000001": "0712000001", "0712 000 002": "254712000002"} {
		filter, err := r.Admin.Ledger.Filter(t.Context(), auth.CommandLine, admin.ChargeSearch{Number: typed})
		if err != nil || filter.MSISDN != want {
			t.Errorf("%q is searched for as %q (%v); want %q", typed, filter.MSISDN, err, want)
		}
	}
}
