// Package tables owns the pages on which a marketer keeps the tables that menus read and write.
package tables

import (
	"fmt"
	"net/url"
	"slices"
	"strconv"

	"github.com/a-h/templ"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/lib/sheet"
	"github.com/starhash/starhash/internal/table/upload"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/ui"
)

const title = "Tables"

var back = ui.NavLink{Title: title, Path: "/tables"}

// Section declares the routes.
func Section() page.Section {
	const maxUpload = upload.MaxFileSize + 1<<16
	view, edit := auth.ViewMenus, auth.EditMenus
	return page.Section{Group: page.Build, Title: title, Icon: "table", Routes: []page.Route{
		page.Get("/tables", view, list),
		page.Get("/tables/_new", edit, func(r *page.Request) error { return showNew(r, ui.Form{Values: r.Form}) }),
		page.Post("/tables/_new", edit, uploadNew).Accepting(maxUpload),
		page.Get("/tables/_empty", edit, func(r *page.Request) error { return showEmpty(r, ui.Form{Values: r.Form}) }),
		page.Post("/tables/_empty", edit, createEmpty),
		page.Get("/tables/_codes", edit, func(r *page.Request) error { return showNewCodes(r, ui.Form{Values: r.Form}) }),
		page.Post("/tables/_codes", edit, generateNew),

		page.Get("/tables/_uploads/{id}", edit, withImport(showImport)),
		page.Get("/tables/_uploads/{id}/live", edit, withImport(renewImport)),
		page.Post("/tables/_uploads/{id}", edit, withImport(decide)),
		page.Post("/tables/_uploads/{id}/discard", edit, withImport(discard)),
		page.Get("/tables/_uploads/{id}/undo", edit, withImport(askToUndo)),
		page.Post("/tables/_uploads/{id}/undo", edit, withImport(undo)),

		page.Get("/tables/{name}", view, with(showRows)),
		page.Get("/tables/{name}/export.csv", view, with(export(sheet.CSV))),
		page.Get("/tables/{name}/export.xlsx", view, with(export(sheet.XLSX))),
		page.Get("/tables/{name}/rows/_new", edit, with(opening(showNewRow))),
		page.Post("/tables/{name}/rows/_new", edit, with(addRow)),
		page.Get("/tables/{name}/rows/{id}", edit, with(openRow)),
		page.Post("/tables/{name}/rows/{id}", edit, with(saveRow)),
		page.Post("/tables/{name}/rows/{id}/delete", edit, with(deleteRow)),

		page.Get("/tables/{name}/upload", edit, with(opening(showUpload))),
		page.Post("/tables/{name}/upload", edit, with(uploadAgain)).Accepting(maxUpload),
		page.Get("/tables/{name}/codes", edit, with(opening(showCodes))),
		page.Post("/tables/{name}/codes", edit, with(generateMore)),

		page.Get("/tables/{name}/draws", view, with(opening(showDraws))),
		page.Post("/tables/{name}/draws", edit, with(draw)),
		page.Get("/tables/{name}/draws/{id}", view, with(showDraw)),

		page.Get("/tables/{name}/settings", view, with(opening(showSettings))),
		page.Post("/tables/{name}/columns", edit, with(addColumn)),
		page.Get("/tables/{name}/columns/{column}", edit, with(opening(showColumn))),
		page.Post("/tables/{name}/columns/{column}", edit, with(changeColumn)),
		page.Post("/tables/{name}/columns/{column}/delete", edit, with(deleteColumn)),
		page.Post("/tables/{name}/key", edit, with(setKey)),
		page.Post("/tables/{name}/retention", edit, with(setRetention)),
		page.Post("/tables/{name}/delete", edit, with(remove)),
	}}
}

type (
	handler  func(*page.Request, admin.TableSummary) error
	formPage func(*page.Request, admin.TableSummary, ui.Form) error
)

// with loads the table that the address names.
func with(handle handler) func(*page.Request) error {
	return func(r *page.Request) error {
		t, err := r.Admin.Tables.Get(r.Context(), r.Actor, r.Param("name"))
		if err != nil {
			return err
		}
		return handle(r, t)
	}
}

// opening shows a form with what the address gives it.
func opening(show formPage) handler {
	return func(r *page.Request, t admin.TableSummary) error { return show(r, t, ui.Form{Values: r.Form}) }
}

// again shows a form with the reasons why it was refused, or returns any other error.
// A refusal of something that is not among the form's fields goes to its top.
func again(r *page.Request, err error, show func(ui.Form) error, fields ...string) error {
	form, refused := r.Refused(err)
	if !refused {
		return err
	}
	for i, fault := range form.Faults {
		if !slices.Contains(fields, fault.Name) {
			form.Faults[i].Name = ""
		}
	}
	return show(form)
}

func (show formPage) of(r *page.Request, t admin.TableSummary) func(ui.Form) error {
	return func(form ui.Form) error { return show(r, t, form) }
}

func idOf(r *page.Request) (int64, error) {
	id, err := strconv.ParseInt(r.Param("id"), 10, 64)
	if err != nil {
		return 0, admin.ErrNotFound
	}
	return id, nil
}

func pathOf(name string, parts ...any) string {
	path := "/tables/" + url.PathEscape(name)
	for _, part := range parts {
		path += "/" + url.PathEscape(fmt.Sprint(part))
	}
	return path
}

func backTo(name string) ui.NavLink { return ui.NavLink{Title: name, Path: pathOf(name)} }

func render(r *page.Request, title string, body templ.Component) error {
	return r.ShowPage(ui.Page{Title: title, Styles: []string{"css/tables.css"}}, body)
}

func list(r *page.Request) error {
	all, err := r.Admin.Tables.List(r.Context(), r.Actor)
	if err != nil {
		return err
	}
	unfinished, err := r.Admin.Tables.ImportsOfNewTables(r.Context(), r.Actor)
	if err != nil {
		return err
	}
	form := ui.Form{Values: r.Form}
	paging := ui.PagingOf(r.URL)
	found := ui.Matching(form, all, func(t admin.TableSummary) string { return t.Name })
	return render(r, title, listView(form, len(all), ui.PageOf(paging, found), paging, unfinished, r.Actor.Can(auth.EditMenus)))
}
