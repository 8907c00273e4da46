package tables

import (
	"cmp"
	"io"
	"strconv"
	"strings"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/ui"
)

const pastedName = "Pasted rows"

func importPath(id int64, parts ...any) string {
	return pathOf("_uploads", append([]any{id}, parts...)...)
}

// withImport loads the upload, or the batch of codes, that the address names.
func withImport(handle func(*page.Request, admin.Import) error) func(*page.Request) error {
	return func(r *page.Request) error {
		id, err := idOf(r)
		if err != nil {
			return err
		}
		i, err := r.Admin.Tables.Import(r.Context(), r.Actor, id)
		if err != nil {
			return err
		}
		return handle(r, i)
	}
}

func showUpload(r *page.Request, t admin.TableSummary, form ui.Form) error {
	imports, err := r.Admin.Tables.Imports(r.Context(), r.Actor, t.Name)
	if err != nil {
		return err
	}
	return render(r, t.Name, uploadView(t, form, imports))
}

func uploadAgain(r *page.Request, t admin.TableSummary) error {
	return again(r, beginUpload(r, t.Name), formPage(showUpload).of(r, t), "file", "pasted")
}

// beginUpload keeps the form's file or pasted rows, and leads to their preview.
func beginUpload(r *page.Request, name string) error {
	// Spaces are kept, since a tab at the start is an empty cell.
	var content io.Reader = strings.NewReader(r.Form.Get("pasted"))
	fileName := pastedName
	file, header, err := r.FormFile("file")
	if err == nil {
		defer file.Close()
		content = file
		fileName = header.Filename
	}
	switch pasted := r.Field("pasted") != ""; {
	case err != nil && !pasted:
		return invalid.New("file", "choose a file, or paste rows")
	case err == nil && pasted:
		return invalid.New("pasted", "give a file or pasted rows, not both")
	}
	id, err := r.Admin.Tables.Upload(r.Context(), r.Actor, name, fileName, content, admin.ImportOptions{Mode: admin.ImportMode(r.Field("mode"))})
	if err != nil {
		return err
	}
	return r.Redirect(importPath(id), "")
}

func showImport(r *page.Request, i admin.Import) error {
	if i.Codes == nil && (i.State == admin.ImportReady || i.State == admin.ImportFailed) {
		return showPreview(r, i, ui.Form{Values: previewValues(i)})
	}
	return render(r, i.Table, importView(i))
}

// renewImport renews the progress, or moves on once the work has ended.
func renewImport(r *page.Request, i admin.Import) error {
	if i.Busy() {
		return r.Fragment(progressView(i))
	}
	return afterApplying(r, i.ID)
}

// afterApplying leads to the rows if an upload is in the table, and otherwise to the upload.
func afterApplying(r *page.Request, id int64) error {
	i, err := r.Admin.Tables.Import(r.Context(), r.Actor, id)
	switch {
	case err != nil:
		return err
	case i.State == admin.ImportFinal:
		return r.Redirect(pathOf(i.Table), sourceOf(i)+": "+outcomeOf(i.Report)+".")
	case i.State == admin.ImportApplied && i.Problem == "":
		return r.Redirect(keeping(pathOf(i.Table), nil, "applied", strconv.FormatInt(id, 10)), "")
	case i.State == admin.ImportUndone:
		return r.Redirect(placeOf(r, i), "Undone: "+sourceOf(i)+".")
	}
	return r.Redirect(importPath(id), "")
}

// placeOf returns the path of an upload's table, or of the list if there is no such table.
func placeOf(r *page.Request, i admin.Import) string {
	if _, err := r.Admin.Tables.Get(r.Context(), r.Actor, i.Table); err != nil {
		return back.Path
	}
	return pathOf(i.Table)
}

func discard(r *page.Request, i admin.Import) error {
	if err := r.Admin.Tables.DiscardImport(r.Context(), r.Actor, i.ID); err != nil {
		return err
	}
	return r.Redirect(placeOf(r, i), "Discarded the upload. Nothing has changed.")
}

func askToUndo(r *page.Request, i admin.Import) error {
	if i.State != admin.ImportApplied {
		return r.Redirect(importPath(i.ID), "")
	}
	preview, err := r.Admin.Tables.PreviewUndo(r.Context(), r.Actor, i.ID)
	if err != nil {
		return err
	}
	return render(r, "Undo", undoView(i, preview))
}

func undo(r *page.Request, i admin.Import) error {
	if err := r.Admin.Tables.UndoImport(r.Context(), r.Actor, i.ID); err != nil {
		return err
	}
	return afterApplying(r, i.ID)
}

func sourceOf(i admin.Import) string {
	if i.Codes != nil {
		return counted(i.Codes.Count, "generated code")
	}
	return cmp.Or(i.FileName, "An upload")
}

// outcomeOf says what an upload did, such as "3 added, 1 changed".
func outcomeOf(report admin.ImportReport) string {
	var parts []string
	add := func(n int64, what string) {
		if n > 0 {
			parts = append(parts, ui.Count(n)+" "+what)
		}
	}
	add(report.Added, "added")
	add(report.Changed, "changed")
	add(report.Removed, "removed")
	add(report.Rejected, "rejected")
	return cmp.Or(strings.Join(parts, ", "), "no row changed")
}
