package table

import (
	"encoding/json"
	"slices"
	"time"
)

// Row is one row of a table.
type Row struct {
	// ID numbers a table's rows in the order in which they were added.
	ID int64
	// Cells has a stored cell for each of the definition's columns.
	Cells []string
	// ClaimedAt is zero while the row is free. ClaimedBy is also empty once its subscriber has been erased.
	ClaimedBy string
	ClaimedAt time.Time
}

// Claimed reports whether the row has been given to someone.
func (r Row) Claimed() bool { return !r.ClaimedAt.IsZero() }

// Cell returns a row's cell in a column, which may be ClaimedBy or ClaimedAt.
func (d *Definition) Cell(row Row, column string) string {
	switch i := d.Index(column); {
	case i >= 0:
		return row.Cells[i]
	case column == ClaimedBy:
		return row.ClaimedBy
	case column == ClaimedAt && row.Claimed():
		return row.ClaimedAt.Format(time.DateOnly)
	}
	return ""
}

// KeyOf returns what tells a row from the others, or "" if the table has no key.
func (d *Definition) KeyOf(cells []string) string {
	if i := d.Index(d.Key); i >= 0 {
		return d.Columns[i].Type.Match(cells[i])
	}
	return ""
}

// Record returns a row as a menu's value. An empty cell is nil, or 0 in a column of numbers that is among the counters.
func (d *Definition) Record(row Row, counters ...string) map[string]any {
	record := make(map[string]any, len(d.Columns))
	for i, column := range d.Columns {
		switch cell := row.Cells[i]; {
		case cell == "" && column.Type == Number && slices.Contains(counters, column.Name):
			record[column.Name] = json.Number("0")
		case cell == "":
			record[column.Name] = nil
		case column.Type == Number:
			record[column.Name] = json.Number(cell)
		default:
			record[column.Name] = cell
		}
	}
	if row.Claimed() {
		record[ClaimedBy] = row.ClaimedBy
		record[ClaimedAt] = d.Cell(row, ClaimedAt)
	}
	return record
}
