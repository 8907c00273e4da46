package admin

import (
	"encoding/json"
	"errors"
	"regexp"
	"slices"
	"time"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/store"
	"github.com/starhash/starhash/internal/table"
	"github.com/starhash/starhash/internal/table/upload"
)

// ImportMode says what an import does about the rows that a table has.
type ImportMode string

// The modes. None loses what subscribers have done.
const (
	// ImportUpdate adds rows and updates them by key. In a table with no key, it adds those that are not there yet.
	ImportUpdate ImportMode = ""
	// ImportReplace also removes the rows that the file lacks.
	ImportReplace ImportMode = "replace"
	// ImportAppend adds every row to a table with no key. With a key it is ImportUpdate.
	ImportAppend ImportMode = "append"
)

// ImportOptions say how a file is read, and what is done with it.
type ImportOptions struct {
	Mode    ImportMode     `json:"mode,omitempty"`
	Reading upload.Options `json:"reading"`
}

// Import is an upload, or a batch of generated codes.
type Import struct {
	ID    int64
	Table string
	State ImportState
	importRequest
	// Actor is who last moved it on.
	Actor                string
	CreatedAt, ChangedAt time.Time
	Progress             ImportProgress
	// Problem says why the last thing that was asked of it failed.
	Problem string
	Report  ImportReport

	stored store.TableImport
}

type importRequest struct {
	FileName string        `json:"file_name,omitempty"`
	Options  ImportOptions `json:"options"`
	// Codes is nil for an upload.
	Codes *CodeBatch `json:"codes,omitempty"`
}

// Busy reports whether the import is being worked on, or waits to be.
func (i Import) Busy() bool { return i.State.Busy() }

// ImportProgress is how far the work on an import has come.
type ImportProgress struct {
	// Stage says in words what is being done.
	Stage string `json:"stage"`
	// Rows counts those read so far, and Done is a rough share of the whole work, from 0 to 1.
	Rows int64   `json:"rows"`
	Done float64 `json:"done"`
}

// listedRejections is how many rejected rows a report lists.
const listedRejections = 100

// ImportReport says what an import would do, or did.
type ImportReport struct {
	// Sheet is how the file is read, or nil if there is none or it has been forgotten.
	// While it has questions, nothing has been counted and the import cannot be applied.
	Sheet *upload.Plan `json:"-"`
	// Definition is the table as it is afterwards.
	Definition table.Definition `json:"definition"`
	NewTable   bool             `json:"new_table,omitempty"`
	NewColumns []string         `json:"new_columns,omitempty"`
	// Rejected counts the rows that are left out, and Rejections lists the first of them.
	Rejected   int64       `json:"rejected"`
	Rejections []Rejection `json:"-"`
	TableChanges
}

// Rejection is a row of a file that cannot be stored.
type Rejection struct {
	// Sheet is set if the row is not on the first sheet that is read.
	Sheet  string `json:"sheet,omitempty"`
	Line   int    `json:"line"`
	Reason string `json:"reason"`
}

func (r Rejection) String() string {
	return upload.Row{Sheet: r.Sheet, Line: r.Line}.Where() + ": " + r.Reason
}

// changesNothing reports whether the table would stay as it is.
func (r ImportReport) changesNothing() bool {
	return !r.NewTable && len(r.NewColumns) == 0 && r.Added+r.Changed+r.Removed == 0
}

// importDetails points to the parts of a report that quote rows.
type importDetails struct {
	Sheet      **upload.Plan `json:"sheet"`
	Rejections *[]Rejection  `json:"rejections"`
	Examples   *[]RowChange  `json:"examples"`
}

func (r *ImportReport) details() *importDetails {
	return &importDetails{&r.Sheet, &r.Rejections, &r.Examples}
}

func importOf(s store.TableImport) (Import, error) {
	i := Import{ID: s.ID, Table: s.Table, State: s.State, Actor: s.Actor, CreatedAt: s.CreatedAt, ChangedAt: s.ChangedAt, Problem: s.Problem, stored: s}
	err := errors.Join(json.Unmarshal(s.Request, &i.importRequest), json.Unmarshal(s.Progress, &i.Progress),
		json.Unmarshal(s.Report, &i.Report), json.Unmarshal(s.Details, i.Report.details()))
	return i, err
}

// toStore returns the import as it is to be stored.
func (i Import) toStore() store.TableImport {
	s := i.stored
	s.Table = i.Table
	s.State = i.State
	s.Actor = i.Actor
	s.Problem = i.Problem
	s.Request = storableJSON(i.importRequest)
	s.Report = storableJSON(i.Report)
	s.Details = storableJSON(i.Report.details())
	s.Personal = i.Codes == nil && (i.Report.Sheet == nil || slices.ContainsFunc(i.Report.Sheet.Columns, isPersonal))
	return s
}

// nulEscape finds NUL in JSON, after any backslashes that are themselves escaped.
var nulEscape = regexp.MustCompile(`(\\\\)|\\u0000`)

// storableJSON leaves out the character NUL, which a file may hold and PostgreSQL cannot.
func storableJSON(value any) json.RawMessage {
	// These values are plain data, which always has a JSON form.
	data, _ := json.Marshal(value)
	return nulEscape.ReplaceAll(data, []byte("$1"))
}

func isPersonal(column upload.Column) bool {
	return column.Type == table.Phone || column.Name == table.ClaimedBy
}

// reportFor masks, in place, what an actor may not see of a report.
func reportFor(by auth.Actor, r ImportReport) ImportReport {
	if by.Can(auth.SeeNumbers) {
		return r
	}
	for i, example := range r.Examples {
		r.Examples[i].Before = rowFor(by, &r.Definition, table.Row{Cells: example.Before}).Cells
		r.Examples[i].After = rowFor(by, &r.Definition, table.Row{Cells: example.After}).Cells
	}
	if r.Sheet == nil || !slices.ContainsFunc(r.Sheet.Columns, isPersonal) {
		return r
	}
	for i, rejection := range r.Rejections {
		r.Rejections[i].Reason = maskNumbers(rejection.Reason)
	}
	for _, column := range r.Sheet.Columns {
		if isPersonal(column) {
			allFor(by, column.Examples, textFor)
		}
	}
	for i, row := range r.Sheet.Sample {
		// The key of a row may be a number too.
		r.Sheet.Sample[i].Key = ""
		r.Sheet.Sample[i].Row = rowFor(by, &r.Sheet.Table, row.Row)
		r.Sheet.Sample[i].Rejected = maskNumbers(row.Rejected)
	}
	return r
}
