// Package sessions owns the pages that show what happened: past sessions, and the wire trace.
package sessions

import (
	"io"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/lib/sheet"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/ui"
)

// Section declares the routes.
func Section() page.Section {
	return page.Section{Group: page.Operate, Title: "Sessions", Icon: "chat", Routes: []page.Route{
		page.Get("/sessions", auth.ViewSessions, list),
		page.Get("/sessions/export.csv", auth.ViewSessions, export(sheet.CSV)),
		page.Get("/sessions/export.xlsx", auth.ViewSessions, export(sheet.XLSX)),
		page.Get("/sessions/{id}", auth.ViewSessions, show),
	}}
}

func filterOf(r *page.Request) (admin.SessionFilter, error) {
	return r.Admin.Sessions.Filter(r.Context(), r.Actor, admin.SessionSearch{
		From: r.Field("from"), To: r.Field("to"), Number: r.Field("number"), Account: r.Field("account"),
		Code: r.Field("code"), Menu: r.Field("menu"), Outcome: r.Field("outcome"), Detail: r.Field("detail"),
	})
}

func list(r *page.Request) error {
	menus, err := r.MenuChoices()
	if err != nil {
		return err
	}
	accounts, err := r.AccountChoices()
	if err != nil {
		return err
	}
	paging := ui.PagingOf(r.URL)
	filter, err := filterOf(r)
	form, refused := r.Refused(err)
	if refused {
		return r.Show("Sessions", listView(r.Actor, form, menus, accounts, nil, paging))
	}
	if err != nil {
		return err
	}
	records, err := r.Admin.Sessions.Search(r.Context(), r.Actor, filter, paging.Skip(), paging.Most())
	if err != nil {
		return err
	}
	return r.Show("Sessions", listView(r.Actor, form, menus, accounts, ui.Shown(paging, records), paging))
}

func export(format sheet.Format) func(*page.Request) error {
	return func(r *page.Request) error {
		filter, err := filterOf(r)
		if err != nil {
			return err
		}
		return r.Download("sessions."+string(format), format.ContentType(), func(w io.Writer) error {
			return r.Admin.Sessions.Export(r.Context(), r.Actor, filter, sheet.Options{Format: format, BOM: true}, w)
		})
	}
}
