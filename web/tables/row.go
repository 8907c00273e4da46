package tables

import (
	"errors"
	"net/url"
	"slices"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/table"
	"github.com/starhash/starhash/internal/table/upload"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/ui"
)

// A row's form has a field for each cell. Beside it, an edit keeps what the cell held when the
// form was opened, so that saving it does not take back a vote that came in meanwhile.
const (
	cellPrefix  = "cell."
	shownPrefix = "shown."
)

func cellFields(t table.Definition) (fields []string) {
	for _, column := range t.Columns {
		fields = append(fields, cellPrefix+column.Name)
	}
	return fields
}

// typedCells returns the cells that the form has, with amounts and dates in their plain spelling.
func typedCells(r *page.Request, t table.Definition) (map[string]string, error) {
	cells := map[string]string{}
	var refused invalid.Fields
	for _, column := range t.Columns {
		field := cellPrefix + column.Name
		if !r.Form.Has(field) {
			continue
		}
		cell := r.Field(field)
		if (column.Type == table.Number || column.Type == table.Date) && cell != r.Field(shownPrefix+column.Name) {
			var err error
			if cell, err = upload.Cell(column.Type, cell, ""); err != nil {
				refused.Add(field, "%v", err)
			}
		}
		cells[column.Name] = cell
	}
	return cells, refused.Err()
}

// aboutCells moves refusals of columns to their fields, except those with the names of the form's other fields.
func aboutCells(err error, t table.Definition, others ...string) error {
	faults, refused := errors.AsType[invalid.Fields](err)
	if !refused {
		return err
	}
	for i, fault := range faults {
		if t.Index(fault.Name) >= 0 && !slices.Contains(others, fault.Name) {
			faults[i].Name = cellPrefix + fault.Name
		}
	}
	return faults
}

func showNewRow(r *page.Request, t admin.TableSummary, form ui.Form) error {
	return render(r, "Add a row", newRowView(t, form))
}

func addRow(r *page.Request, t admin.TableSummary) error {
	cells, err := typedCells(r, t.Definition)
	if err == nil {
		_, err = r.Admin.Tables.AddRow(r.Context(), r.Actor, t.Name, cells)
	}
	switch {
	case err != nil:
		return again(r, aboutCells(err, t.Definition), formPage(showNewRow).of(r, t), cellFields(t.Definition)...)
	case r.Field("another") != "":
		return r.Redirect(pathOf(t.Name, "rows", "_new"), "Added the row.")
	}
	return r.Redirect(pathOf(t.Name), "Added the row.")
}

func loadRow(r *page.Request, t admin.TableSummary) (table.Row, error) {
	id, err := idOf(r)
	if err != nil {
		return table.Row{}, err
	}
	return r.Admin.Tables.Row(r.Context(), r.Actor, t.Name, id)
}

func openRow(r *page.Request, t admin.TableSummary) error {
	row, err := loadRow(r, t)
	if err != nil {
		return err
	}
	for i, column := range t.Columns {
		r.Form.Set(cellPrefix+column.Name, row.Cells[i])
		r.Form.Set(shownPrefix+column.Name, row.Cells[i])
	}
	return render(r, "Edit a row", rowView(t, row, ui.Form{Values: r.Form}))
}

func saveRow(r *page.Request, t admin.TableSummary) error {
	row, err := loadRow(r, t)
	if err != nil {
		return err
	}
	cells, err := typedCells(r, t.Definition)
	if err == nil {
		shown := map[string]string{}
		for column := range cells {
			shown[column] = r.Field(shownPrefix + column)
		}
		err = r.Admin.Tables.EditRow(r.Context(), r.Actor, t.Name, row.ID, shown, cells)
	}
	if err != nil {
		show := func(form ui.Form) error { return render(r, "Edit a row", rowView(t, row, form)) }
		return again(r, aboutCells(err, t.Definition), show, cellFields(t.Definition)...)
	}
	return r.Redirect(backToPage(pathOf(t.Name), r.Form), "Saved the row.")
}

func deleteRow(r *page.Request, t admin.TableSummary) error {
	id, err := idOf(r)
	if err != nil {
		return err
	}
	if err := r.Admin.Tables.DeleteRow(r.Context(), r.Actor, t.Name, id); err != nil {
		return err
	}
	return r.Redirect(backToPage(pathOf(t.Name), r.Form), "Deleted the row.")
}

// backToPage carries along the page of rows from which one was opened.
func backToPage(path string, values url.Values) string {
	return keeping(path, values, "after", values.Get("after"))
}
