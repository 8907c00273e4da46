// Package charges owns the pages of the ledger: its records, totals and exports.
package charges

import (
	"io"
	"time"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/lib/sheet"
	"github.com/starhash/starhash/web/page"
)

// Section declares the routes.
func Section() page.Section {
	return page.Section{Group: page.Finance, Title: "Charges", Icon: "coin", Routes: []page.Route{
		page.Get("/charges", auth.ViewCharges, list),
		page.Get("/charges/export.csv", auth.ViewCharges, export(sheet.CSV)),
		page.Get("/charges/export.xlsx", auth.ViewCharges, export(sheet.XLSX)),
		page.Get("/charges/{id}", auth.ViewCharges, show),
		page.Post("/charges/{id}", auth.ManageCharges, correct),
	}}
}

func export(format sheet.Format) func(*page.Request) error {
	return func(r *page.Request) error {
		filter, err := filterOf(r)
		if err != nil {
			return err
		}
		name := "charges-" + time.Now().In(r.Zone()).Format("2006-01-02T1504")
		if filter.Closed != "" {
			name = "charges-" + filter.Closed
		}
		return r.Download(name+"."+string(format), format.ContentType(), func(w io.Writer) error {
			return r.Admin.Ledger.Export(r.Context(), r.Actor, filter, sheet.Options{Format: format, BOM: true}, w)
		})
	}
}
