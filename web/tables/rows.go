package tables

import (
	"errors"
	"io"
	"slices"
	"strconv"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/lib/sheet"
	"github.com/starhash/starhash/internal/table"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/ui"
)

// listing is one page of a table's rows.
type listing struct {
	admin.RowPage
	form ui.Form
	// matching is the number of rows on all pages, or -1 if counting them takes too long.
	matching   int64
	narrowed   bool
	searchable []string
	// latest is an upload that is under way, or has just been applied.
	latest  *admin.Import
	canEdit bool
}

func showRows(r *page.Request, t admin.TableSummary) error {
	search := searchOf(r)
	l := listing{form: ui.Form{Values: r.Form}, matching: t.Rows, narrowed: narrows(search), canEdit: r.Actor.Can(auth.EditMenus)}
	l.searchable = searchable(r, t.Definition)
	var err error
	if l.latest, err = latestImport(r, t); err != nil {
		return err
	}
	paged := search
	paged.After = r.Field("after")
	paged.Limit = ui.PageSize
	if l.RowPage, err = r.Admin.Tables.Rows(r.Context(), r.Actor, t.Name, paged); err != nil {
		return again(r, err, func(form ui.Form) error {
			l.form = form
			return render(r, t.Name, rowsView(t, l))
		})
	}
	switch {
	case l.Next == "" && paged.After == "":
		l.matching = int64(len(l.Rows))
	case l.narrowed:
		l.matching, err = r.Admin.Tables.CountRows(r.Context(), r.Actor, t.Name, search)
		if _, tooSlow := errors.AsType[invalid.Fields](err); tooSlow {
			l.matching = -1
		} else if err != nil {
			return err
		}
	}
	return render(r, t.Name, rowsView(t, l))
}

func latestImport(r *page.Request, t admin.TableSummary) (*admin.Import, error) {
	if !r.Actor.Can(auth.EditMenus) {
		return nil, nil
	}
	imports, err := r.Admin.Tables.Imports(r.Context(), r.Actor, t.Name)
	for _, i := range imports {
		if i.Busy() || i.State == admin.ImportApplied && strconv.FormatInt(i.ID, 10) == r.Field("applied") {
			return &i, nil
		}
	}
	return nil, err
}

func anyClaimed(rows []table.Row) bool { return slices.ContainsFunc(rows, table.Row.Claimed) }

func export(format sheet.Format) handler {
	return func(r *page.Request, t admin.TableSummary) error {
		return r.Download(t.Name+"."+string(format), format.ContentType(), func(w io.Writer) error {
			return r.Admin.Tables.Export(r.Context(), r.Actor, t.Name, searchOf(r), sheet.Options{Format: format, BOM: true, Zone: r.Zone()}, w)
		})
	}
}
