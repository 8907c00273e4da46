package tables

import (
	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/lib/sheet"
	"github.com/starhash/starhash/internal/table"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/ui"
)

func showNewCodes(r *page.Request, form ui.Form) error {
	return render(r, "New table", newCodesView(form))
}

func generateNew(r *page.Request) error {
	name, err := newName(r, "")
	if err == nil {
		err = generate(r, table.Definition{Name: name})
	}
	return again(r, err, func(form ui.Form) error { return showNewCodes(r, form) }, "name", "count", "length")
}

func showCodes(r *page.Request, t admin.TableSummary, form ui.Form) error {
	return render(r, "Generate codes", codesView(t, form))
}

func generateMore(r *page.Request, t admin.TableSummary) error {
	err := aboutCells(generate(r, t.Definition), t.Definition, "count", "length")
	return again(r, err, formPage(showCodes).of(r, t), append(cellFields(t.Definition), "count", "length")...)
}

func generate(r *page.Request, t table.Definition) error {
	form := ui.Form{Values: r.Form}
	batch := admin.CodeBatch{Count: wholeNumber(&form, "count"), Length: form.Int("length"), Digits: r.Field("digits") == "true"}
	if err := form.Faults.Err(); err != nil {
		return err
	}
	var err error
	if batch.Cells, err = typedCells(r, t); err != nil {
		return err
	}
	id, err := r.Admin.Tables.GenerateCodes(r.Context(), r.Actor, t.Name, batch)
	if err != nil {
		return err
	}
	return afterApplying(r, id)
}

// wholeNumber reads a count, which people write as 100,000 or 100 000 too.
func wholeNumber(form *ui.Form, name string) int {
	n, err := sheet.ParseMinor(sheet.Value{Text: form.Values.Get(name)}, sheet.DecimalPoint, 0)
	if err != nil || n < 1 || n > table.MaxRows {
		form.Faults.Add(name, "write a whole number from 1 to %s", ui.Count(table.MaxRows))
	}
	return int(n)
}
