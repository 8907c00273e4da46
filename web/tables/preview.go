package tables

import (
	"cmp"
	"errors"
	"maps"
	"net/url"
	"slices"
	"strconv"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/lib/sheet"
	"github.com/starhash/starhash/internal/table/upload"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/ui"
)

// The fields of a file's column are these, followed by its ID.
const (
	namePrefix  = "name."
	typePrefix  = "type."
	stylePrefix = "style."
)

// leaveOut stands in the list of types for a column that is not to be read.
const leaveOut = "-"

// preview is an upload that has not been applied. Its plan is nil if the file could not be read.
type preview struct {
	admin.Import
	plan *upload.Plan
	form ui.Form
	// existing is the table as it is. It has no columns if it is new.
	existing admin.TableSummary
}

func (p preview) isNew() bool { return len(p.existing.Columns) == 0 }

func (p preview) ready() bool {
	return p.State == admin.ImportReady && p.plan != nil && len(p.plan.Questions) == 0
}

// rejects also knows of repeated keys, which the plan does not.
func (p preview) rejects(row upload.Row) bool {
	return slices.ContainsFunc(p.Report.Rejections, func(r admin.Rejection) bool { return r.Line == row.Line && r.Sheet == row.Sheet })
}

// needsMatching reports whether the file's columns are not plainly the table's.
func (p preview) needsMatching() bool {
	return !p.isNew() && slices.ContainsFunc(p.plan.Columns, func(c upload.Column) bool { return c.New && !c.Skip })
}

func showPreview(r *page.Request, i admin.Import, form ui.Form) error {
	existing, err := r.Admin.Tables.Get(r.Context(), r.Actor, i.Table)
	if err != nil && !errors.Is(err, admin.ErrNotFound) {
		return err
	}
	p := preview{Import: i, plan: i.Report.Sheet, form: form, existing: existing}
	return render(r, "Preview of "+i.Table, previewView(p))
}

// previewValues fills the form with how the file is being read.
func previewValues(i admin.Import) url.Values {
	reading := i.Options.Reading
	values := url.Values{"mode": {string(i.Options.Mode)}, "sheet": {reading.Sheet}, "encoding": {reading.Encoding}, "header_line": {""}}
	switch {
	case reading.HeaderLine == sheet.NoHeader:
		values.Set("header_line", "0")
	case reading.HeaderLine > 0:
		values.Set("header_line", strconv.Itoa(reading.HeaderLine))
	}
	plan := i.Report.Sheet
	if plan == nil {
		return values
	}
	values.Set("key", upload.NoKey)
	for _, column := range plan.Columns {
		values.Set(namePrefix+column.ID, column.Name)
		values.Set(typePrefix+column.ID, string(column.Type))
		values.Set(stylePrefix+column.ID, styleOf(column))
		if column.Skip {
			values.Set(typePrefix+column.ID, leaveOut)
		} else if column.Name == plan.Table.Key {
			values.Set("key", column.ID)
		}
	}
	return values
}

func styleOf(column upload.Column) string {
	return cmp.Or(string(column.DecimalMark), string(column.DateOrder), string(column.Blanks))
}

// styleChoices returns the other ways to read a column, if the way matters.
func styleChoices(column upload.Column) []ui.Choice {
	switch {
	case column.DecimalMark != "":
		return answerChoices(sheet.DecimalPoint, sheet.DecimalComma)
	case column.DateOrder != "":
		return answerChoices(sheet.DayFirst, sheet.MonthFirst, sheet.YearFirst)
	case column.Blanks != "":
		return answerChoices(upload.FillDown, upload.StayEmpty)
	}
	return nil
}

// fieldOf names the field that answers a question.
func fieldOf(question upload.Question) string {
	if question.Column != "" {
		return stylePrefix + question.Column
	}
	return "answer." + question.Option
}

// decide applies an upload, but only as it was previewed: any correction leads to a new preview first.
func decide(r *page.Request, i admin.Import) error {
	options, corrected, err := corrections(r, i)
	applying := r.Field("apply") != ""
	notice := ""
	switch {
	case err != nil:
	case applying && !corrected:
		if err = r.Admin.Tables.ApplyImport(r.Context(), r.Actor, i.ID); err == nil {
			return afterApplying(r, i.ID)
		}
	case applying:
		notice = "The preview now has your choices. Check it, then go on."
		fallthrough
	default:
		if err = r.Admin.Tables.Revise(r.Context(), r.Actor, i.ID, options); err == nil {
			return r.Redirect(importPath(i.ID), notice)
		}
	}
	show := func(form ui.Form) error { return showPreview(r, i, form) }
	return again(r, err, show, slices.Collect(maps.Keys(r.PostForm))...)
}
