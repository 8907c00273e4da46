package api

import (
	"cmp"
	"net/http"
	"reflect"
	"slices"
	"strings"
	"time"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/lib/sheet"
	"github.com/starhash/starhash/internal/table/upload"
	"github.com/starhash/starhash/web/page"
)

// importReport is what an import did, or with dry_run would do.
type importReport struct {
	admin.TableChanges
	NewColumns []string          `json:"new_columns,omitempty"`
	Rejected   int64             `json:"rejected"`
	Rejections []admin.Rejection `json:"rejections,omitempty"`
	Notes      []string          `json:"notes,omitempty"`
}

func reportOf(from admin.ImportReport) importReport {
	report := importReport{TableChanges: from.TableChanges, NewColumns: from.NewColumns, Rejected: from.Rejected, Rejections: from.Rejections}
	if from.Sheet != nil {
		report.Notes = from.Sheet.Notes
	}
	return report
}

type tableImport struct {
	ID        int64                `json:"id"`
	State     admin.ImportState    `json:"state"`
	File      string               `json:"file,omitempty"`
	Actor     string               `json:"actor"`
	ChangedAt time.Time            `json:"changed_at"`
	Progress  admin.ImportProgress `json:"progress,omitzero"`
	Problem   string               `json:"problem,omitempty"`
	Report    importReport         `json:"report"`
}

func importOf(i admin.Import) tableImport {
	return tableImport{i.ID, i.State, i.FileName, i.Actor, i.ChangedAt.UTC(), i.Progress, i.Problem, reportOf(i.Report)}
}

func init() {
	begun := answers{http.StatusAccepted: reflect.TypeFor[tableImport]()}
	yes := oneOf("true", "false")
	register(endpoint{
		ID: "importSheet", Method: http.MethodPost, Path: "/tables/{name}/imports",
		Summary: "Add and update rows from a sheet, at once or not at all. It makes the table if there is none.",
		Need:    auth.EditMenus, Body: reflect.TypeFor[spreadsheet](), MaxBody: upload.MaxFileSize,
		Answers: answers{http.StatusOK: reflect.TypeFor[importReport]()}, Handle: importSheet,
		Query: []parameter{
			{"mode", "Also remove the rows that the sheet lacks; or, with no key, add every row.", oneOf(admin.ImportReplace, admin.ImportAppend)},
			{"skip_rejected", "Import the other rows of a sheet that has rejected ones.", yes},
			{"dry_run", "Only report what would change.", yes},
			{Name: "key", Description: "The key of a new table, or - for none."},
			{Name: "key_from", Description: "The sheet's column that has the key, if its heading is another."},
			{Name: "sheet", Description: "The sheet of a workbook, or * for all that have the same headings."},
			{"header_line", "The line of the headings, or -1 for none.", object{"type": "integer"}},
			{Name: "encoding", Description: "A code page, such as windows-1256."},
			{"decimal_mark", "For numbers that leave it in doubt.", oneOf(sheet.DecimalPoint, sheet.DecimalComma)},
			{"date_order", "For dates that leave it in doubt.", oneOf(sheet.DayFirst, sheet.MonthFirst, sheet.YearFirst)},
			{"blanks", "Whether an empty cell means the one above it.", oneOf(upload.StayEmpty, upload.FillDown)},
		},
	}, endpoint{
		ID: "listImports", Method: http.MethodGet, Path: "/tables/{name}/imports", Summary: "List a table's latest imports, the newest first.",
		Need: auth.ViewMenus, Query: pagingParameters, Answers: answers{http.StatusOK: reflect.TypeFor[list[tableImport]]()}, Handle: listImports,
	}, endpoint{
		ID: "undoImport", Method: http.MethodPost, Path: "/tables/{name}/imports/{id}/undo", Summary: "Begin to undo a table's last import.",
		Need: auth.EditMenus, Answers: begun, Handle: undoImport,
	}, endpoint{
		ID: "generateCodes", Method: http.MethodPost, Path: "/tables/{name}/codes", Summary: "Begin an import of random codes.",
		Need: auth.EditMenus, Body: reflect.TypeFor[admin.CodeBatch](), Answers: begun, Handle: generateCodes,
	})
}

func importSheet(r *page.Request) error {
	var faults invalid.Fields
	flag := func(name string) bool {
		if !slices.Contains([]string{"", "true", "false"}, r.Field(name)) {
			faults.Add(name, "write true or false")
		}
		return r.Field(name) == "true"
	}
	terms := admin.ImportTerms{FileName: "a sheet sent to the API", SkipRejected: flag("skip_rejected"), DryRun: flag("dry_run")}
	terms.Mode = admin.ImportMode(r.Field("mode"))
	terms.Reading = upload.Options{
		Key: r.Field("key"), KeyFrom: r.Field("key_from"), Sheet: r.Field("sheet"), Encoding: r.Field("encoding"),
		HeaderLine: wholeNumber(r, &faults, "header_line", 0, sheet.NoHeader, maxOffset),
		Style: upload.Style{
			DecimalMark: sheet.DecimalMark(r.Field("decimal_mark")),
			DateOrder:   sheet.DateOrder(r.Field("date_order")),
			Blanks:      upload.Blanks(r.Field("blanks")),
		},
	}
	if kind := r.Header.Get("Content-Type"); strings.HasPrefix(kind, "multipart/") || strings.HasPrefix(kind, "application/json") {
		faults.Add("", "send the sheet itself as the body, as curl --data-binary @FILE does")
	}
	if faults != nil {
		return faults
	}
	report, err := r.Admin.Tables.ImportFile(r.Context(), r.Actor, r.Param("name"), r.Body, terms)
	if err != nil {
		return err
	}
	return r.JSON(http.StatusOK, reportOf(report))
}

func listImports(r *page.Request) error {
	imports, err := r.Admin.Tables.Imports(r.Context(), r.Actor, r.Param("name"))
	if err == nil && len(imports) == 0 {
		_, err = admin.TableDefinitions.Get(r.Context(), r.Admin, r.Actor, r.Param("name"))
	}
	if err != nil {
		return err
	}
	return sendPageOf(r, convert(imports, importOf))
}

func undoImport(r *page.Request) error {
	i, err := r.Admin.Tables.Import(r.Context(), r.Actor, serialOf(r))
	if err != nil || i.Table != r.Param("name") {
		return cmp.Or(err, admin.ErrNotFound)
	}
	if err := r.Admin.Tables.UndoImport(r.Context(), r.Actor, i.ID); err != nil {
		return err
	}
	return sendImport(r, i.ID)
}

func generateCodes(r *page.Request) error {
	var batch admin.CodeBatch
	if err := decode(r, &batch); err != nil {
		return err
	}
	id, err := r.Admin.Tables.GenerateCodes(r.Context(), r.Actor, r.Param("name"), batch)
	if err != nil {
		return err
	}
	return sendImport(r, id)
}

func sendImport(r *page.Request, id int64) error {
	i, err := r.Admin.Tables.Import(r.Context(), r.Actor, id)
	if err != nil {
		return err
	}
	return r.JSON(http.StatusAccepted, importOf(i))
}
