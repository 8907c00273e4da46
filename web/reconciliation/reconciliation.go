// Package reconciliation owns the pages on which finance sets an operator's
// billing file against the ledger.
package reconciliation

import (
	"io"
	"strconv"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/billing/reconcile"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/lib/sheet"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/ui"
)

// Section declares the routes.
func Section() page.Section {
	return page.Section{Group: page.Finance, Title: "Reconciliation", Icon: "compare", Routes: []page.Route{
		page.Get("/reconciliation", auth.ViewCharges, func(r *page.Request) error { return list(r, ui.Form{}) }),
		page.Post("/reconciliation", auth.ManageCharges, upload).Accepting(reconcile.MaxFileSize + 1<<14),
		page.Get("/reconciliation/{id}", auth.ViewCharges, with(show)),
		page.Get("/reconciliation/{id}/export.csv", auth.ViewCharges, export(sheet.CSV)),
		page.Get("/reconciliation/{id}/export.xlsx", auth.ViewCharges, export(sheet.XLSX)),
		page.Get("/reconciliation/{id}/columns", auth.ManageCharges, with(editColumns)),
		page.Post("/reconciliation/{id}/columns", auth.ManageCharges, with(saveColumns)),
		page.Post("/reconciliation/{id}/settle", auth.ManageCharges, with(settle)),
		page.Post("/reconciliation/{id}/delete", auth.ManageCharges, with(remove)),
	}}
}

// with loads the billing file that the address names.
func with(handle func(*page.Request, admin.Statement) error) func(*page.Request) error {
	return func(r *page.Request) error {
		id, err := idOf(r)
		if err != nil {
			return err
		}
		statement, err := r.Admin.Ledger.Statement(r.Context(), r.Actor, id)
		if err != nil {
			return err
		}
		return handle(r, statement)
	}
}

func idOf(r *page.Request) (int64, error) {
	id, err := strconv.ParseInt(r.Param("id"), 10, 64)
	if err != nil {
		return 0, admin.ErrNotFound
	}
	return id, nil
}

func pathOf(id int64) string { return "/reconciliation/" + strconv.FormatInt(id, 10) }

func list(r *page.Request, form ui.Form) error {
	paging := ui.PagingOf(r.URL)
	statements, err := r.Admin.Ledger.Statements(r.Context(), r.Actor, paging.Skip(), paging.Most())
	if err != nil {
		return err
	}
	return r.Show("Reconciliation", listView(form, ui.Shown(paging, statements), paging))
}

func upload(r *page.Request) error {
	id, err := keep(r)
	if form, refused := r.Refused(err); refused {
		return list(r, form)
	} else if err != nil {
		return err
	}
	return r.Redirect(pathOf(id), "")
}

func keep(r *page.Request) (int64, error) {
	file, header, err := r.FormFile("file")
	if err != nil {
		return 0, invalid.New("file", "choose a file")
	}
	defer file.Close()
	content, err := io.ReadAll(file)
	if err != nil {
		return 0, err
	}
	return r.Admin.Ledger.UploadStatement(r.Context(), r.Actor, header.Filename, content)
}

func remove(r *page.Request, statement admin.Statement) error {
	if err := r.Admin.Ledger.DeleteStatement(r.Context(), r.Actor, statement.ID); err != nil {
		return err
	}
	return r.Redirect("/reconciliation", "Deleted "+statement.Name+".")
}
