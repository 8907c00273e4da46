// Package audit owns the page that shows who changed or exported what.
package audit

import (
	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/ui"
)

// Section declares the routes.
func Section() page.Section {
	return page.Section{Group: page.Administer, Title: "Audit log", Icon: "book", Routes: []page.Route{
		page.Get("/audit", auth.Administer, list),
	}}
}

func list(r *page.Request) error {
	paging := ui.PagingOf(r.URL)
	period, err := admin.ParsePeriod(r.Field("from"), r.Field("to"), r.Zone())
	form, refused := r.Refused(err)
	var entries []admin.AuditEntry
	if !refused {
		filter := admin.AuditFilter{Period: period, Actor: r.Field("actor"), Words: r.Field("q")}
		if entries, err = r.Admin.SearchAudit(r.Context(), r.Actor, filter, paging.Skip(), paging.Most()); err != nil {
			return err
		}
	}
	return r.ShowPage(ui.Page{Title: "Audit log", Styles: []string{"css/audit.css"}}, listView(form, ui.Shown(paging, entries), paging))
}
