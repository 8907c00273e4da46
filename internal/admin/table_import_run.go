package admin

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sync/atomic"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/store"
	"github.com/starhash/starhash/internal/table"
	"github.com/starhash/starhash/internal/table/upload"
)

// importRun is one turn of work on an import: its rows are staged, compared with the table, and perhaps applied.
type importRun struct {
	Tables
	ctx     context.Context
	staging *store.Staging
	by      auth.Actor
	// record has no ID if the import is stored only once it is applied.
	record Import
	// table is the destination as it is.
	table  Table
	target upload.Target

	rows     int64
	progress atomic.Pointer[ImportProgress]
}

// The shares of the work that are done when each stage begins.
const (
	beforeStaging   = 0.15
	beforeComparing = 0.45
	beforeApplying  = 0.6
)

func (r *importRun) reach(stage string, done float64) {
	r.progress.Store(&ImportProgress{Stage: stage, Rows: r.rows, Done: done})
}

// count notes one more row, which is at a share of all that are to be staged.
func (r *importRun) count(share float64) {
	if r.rows++; r.rows%4096 == 0 {
		r.reach("Reading rows", beforeStaging+share*(beforeComparing-beforeStaging))
	}
}

// open finds the table. To change it, the run first waits for its other imports.
func (r *importRun) open(toChange bool) (err error) {
	if r.table, r.target, err = r.destination(r.ctx, r.by, r.record.Table); err != nil || !toChange || r.table.ID == 0 {
		return err
	}
	r.reach("Waiting for another import", 0)
	r.table, err = r.staging.TakeTable(r.ctx, r.record.Table)
	r.target.Table = r.table.Definition
	return err
}

func (r *importRun) survey(file upload.File) error {
	const stage = "Looking at the columns"
	r.reach(stage, 0)
	target := r.target
	target.Progress = func(share float64) { r.reach(stage, share*beforeStaging) }
	plan, err := upload.Survey(r.ctx, file, target, r.record.Options.Reading)
	if err != nil {
		return err
	}
	r.record.Report = ImportReport{Sheet: plan}
	r.describe(plan.Table)
	return nil
}

// describe reports the table as it will be.
func (r *importRun) describe(after table.Definition) {
	report := &r.record.Report
	report.Definition = after
	report.NewTable = r.table.ID == 0
	report.NewColumns = columnNames(after.Columns[len(r.table.Columns):])
}

// stageFile stages a file that has been surveyed.
func (r *importRun) stageFile(file upload.File) (store.Merge, error) {
	report := &r.record.Report
	plan := report.Sheet
	err := r.staging.Stage(r.ctx, &plan.Table, func(yield func(store.StagedRow, error) bool) {
		for row, err := range plan.Rows(r.ctx, file, r.target) {
			r.count(float64(r.rows) / float64(max(plan.Count, 1)))
			staged := store.StagedRow{Row: row.Row, Line: row.Line, Rejected: row.Rejected != ""}
			for _, place := range row.Masked {
				staged.Skipped = append(staged.Skipped, plan.Table.Columns[place].Name)
			}
			if staged.Rejected {
				if report.Rejected++; report.Rejected <= listedRejections {
					report.Rejections = append(report.Rejections, Rejection{row.Sheet, row.Line, row.Rejected})
				}
				if row.Key == "" {
					continue
				}
			}
			if !yield(staged, err) {
				return
			}
		}
	})
	if err == nil && plan.Table.Key != "" {
		err = r.rejectRepeats()
	}
	if err == nil && report.Rejected == int64(plan.Count) && r.record.Options.Mode == ImportReplace && r.table.ID != 0 {
		err = errNoRows
		if report.Rejected > 0 {
			first := maskNumbers(report.Rejections[0].String())
			err = invalid.New("", "every row is rejected, so replacing would empty the table; the first is %s", first)
		}
	}
	return r.mergeOf(plan.Table, plan.Gives), err
}

var errNoRows = invalid.New("", "there are no rows, so replacing would empty the table; nothing was changed")

func (r *importRun) rejectRepeats() error {
	r.reach("Looking for repeated keys", beforeComparing)
	report := &r.record.Report
	count, repeats, err := r.staging.DropRepeats(r.ctx, listedRejections)
	report.Rejected += count
	for _, repeat := range repeats {
		reason := fmt.Sprintf("it has the same %s as line %d", report.Definition.Key, repeat.First)
		report.Rejections = append(report.Rejections, Rejection{Line: repeat.Line, Reason: reason})
	}
	slices.SortStableFunc(report.Rejections, func(a, b Rejection) int { return cmp.Compare(a.Line, b.Line) })
	report.Rejections = report.Rejections[:min(len(report.Rejections), listedRejections)]
	return err
}

// stageRows stages rows whose cells are given by column.
func (r *importRun) stageRows(rows []map[string]string) (store.Merge, error) {
	if r.table.ID == 0 {
		return store.Merge{}, ErrNotFound
	}
	if len(rows) == 0 {
		return store.Merge{}, errNoRows
	}
	d := &r.table.Definition
	read, err := readRows(d, rows, r.target.Country)
	if err != nil {
		return store.Merge{}, err
	}
	given := map[string]bool{}
	err = r.staging.Stage(r.ctx, d, func(yield func(store.StagedRow, error) bool) {
		for i, cells := range read {
			staged := store.StagedRow{Row: table.Row{Cells: cells}}
			for _, column := range d.Columns {
				if _, has := rows[i][column.Name]; has {
					given[column.Name] = true
				} else {
					staged.Skipped = append(staged.Skipped, column.Name)
				}
			}
			if !yield(staged, nil) {
				return
			}
		}
	})
	return r.mergeOf(*d, func(column string) bool { return given[column] }), err
}

// mergeOf says how the staged rows, which give some of the columns, go into the table.
func (r *importRun) mergeOf(after table.Definition, gives func(column string) bool) store.Merge {
	mode := r.record.Options.Mode
	merge := store.Merge{Table: r.table, Replace: mode == ImportReplace}
	merge.Table.Definition = after
	for _, column := range after.Columns {
		if !gives(column.Name) {
			continue
		}
		merge.Columns = append(merge.Columns, column.Name)
		if r.table.Index(column.Name) >= 0 && mode != ImportAppend {
			merge.Alike = append(merge.Alike, column.Name)
		}
	}
	return merge
}

func (r *importRun) compare(merge store.Merge) (err error) {
	r.reach("Comparing with the table", beforeComparing)
	r.describe(merge.Table.Definition)
	r.record.Report.TableChanges, err = r.staging.Compare(r.ctx, merge)
	return err
}

// compareAndApply takes the results of staging.
func (r *importRun) compareAndApply(merge store.Merge, err error) error {
	if err != nil {
		return err
	}
	if err := r.compare(merge); err != nil {
		return err
	}
	r.reach("Storing rows", beforeApplying)
	report := r.record.Report
	if report.changesNothing() {
		// The import before it can still be undone.
		return r.store.Write(r.ctx, r.finish(ImportFinal))
	}
	if report.NewTable {
		if err := r.Create(r.ctx, r.by, merge.Table.Definition); err != nil {
			return err
		}
		if merge.Table, err = r.staging.TakeTable(r.ctx, r.record.Table); err != nil {
			return err
		}
	}
	return r.staging.Rebuild(r.ctx, merge, r.finish(ImportApplied))
}

// finish returns the steps that record the end of a run, in the transaction that makes its change.
func (r *importRun) finish(state ImportState) func(*store.Tx) error {
	return func(tx *store.Tx) (err error) {
		i := r.record
		i.State = state
		stored := i.toStore()
		if state != ImportApplied {
			stored.Details = []byte("{}")
		}
		if i.ID == 0 {
			_, err = tx.AddImport(r.ctx, stored, nil)
		} else if err = tx.Tables.SaveImport(r.ctx, stored); err == nil {
			err = tx.Tables.DropFile(r.ctx, i.ID)
		}
		if err != nil {
			return err
		}
		c := change{ctx: r.ctx, tx: tx, by: r.by}
		entry := struct {
			File       string     `json:"file,omitempty"`
			Mode       ImportMode `json:"mode,omitempty"`
			NewColumns []string   `json:"new_columns,omitempty"`
			Rejected   int64      `json:"rejected"`
			TableChanges
		}{maskNumbers(i.FileName), i.Options.Mode, i.Report.NewColumns, i.Report.Rejected, i.Report.TableChanges}
		switch {
		case state == ImportUndone:
			return c.audit("undid", "import", i.Table, entry, nil)
		case i.Codes != nil:
			return c.audit("generated", "codes", i.Table, nil, CodeBatch{Count: i.Codes.Count, Length: i.Codes.Length, Digits: i.Codes.Digits})
		}
		return c.audit("imported", "rows", i.Table, nil, entry)
	}
}

// undo brings back the rows from before the import. The columns that it added go too, unless they are in use.
func (r *importRun) undo() error {
	r.reach("Bringing back the rows", beforeStaging)
	report := r.record.Report
	var spare []string
	for _, column := range report.NewColumns {
		menus, err := r.store.Menus.MenusUsingColumn(r.ctx, &r.table.Definition, column)
		if err != nil {
			return err
		}
		if len(menus) == 0 && !report.NewTable {
			spare = append(spare, column)
		}
	}
	return r.staging.Undo(r.ctx, r.table, spare, r.finish(ImportUndone))
}
