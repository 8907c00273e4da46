// Package charges owns finance's pages: the ledger and its exports.
package charges

import (
	"io"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/sheet"
	"github.com/starhash/starhash/internal/store"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/ui"
)

// Section declares the routes.
func Section() page.Section {
	return page.Section{Group: page.Finance, Title: "Charges", Icon: "coin", Routes: []page.Route{
		page.Get("/charges", auth.ViewCharges, list),
		page.Get("/charges/export.csv", auth.ViewCharges, export),
	}}
}

func list(r *page.Request) error {
	paging := ui.PagingOf(r.URL)
	period, err := store.ParsePeriod(r.Field("from"), r.Field("to"), r.Zone())
	form, refused := r.Refused(err)
	if refused {
		return r.Show("Charges", listView(form, nil, paging))
	}
	charges, err := r.Store.SearchCharges(r.Context(), store.ChargeFilter{Period: period}, paging.Skip(), paging.Most())
	if err != nil {
		return err
	}
	return r.Show("Charges", listView(form, ui.Shown(paging, charges), paging))
}

func export(r *page.Request) error {
	period, err := store.ParsePeriod(r.Field("from"), r.Field("to"), r.Zone())
	if err != nil {
		return err
	}
	return r.Download("charges.csv", sheet.CSV.ContentType(), func(w io.Writer) error {
		return r.Admin.ExportCharges(r.Context(), r.Actor, store.ChargeFilter{Period: period}, sheet.Options{Format: sheet.CSV, BOM: true}, w)
	})
}
