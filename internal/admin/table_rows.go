package admin

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/lib/yamlfile"
	"github.com/starhash/starhash/internal/store"
	"github.com/starhash/starhash/internal/table"
	"github.com/starhash/starhash/internal/table/upload"
	"github.com/starhash/starhash/internal/ussd/msisdn"
)

// rowWriter is a change to one table's rows.
type rowWriter struct {
	*change
	table   Table
	country string
}

func (a Tables) writeRows(ctx context.Context, by auth.Actor, name string, steps func(rowWriter) error) error {
	return a.doAlongside(ctx, by, auth.EditMenus, func(c *change) error {
		installation, err := c.tx.Config.Installation(ctx)
		if err != nil {
			return err
		}
		t, err := c.tx.TableToWrite(ctx, name)
		if err != nil {
			return err
		}
		return steps(rowWriter{c, t, installation.Country})
	})
}

// AddRow adds a row, whose cells are given by column.
func (a Tables) AddRow(ctx context.Context, by auth.Actor, name string, cells map[string]string) (id int64, err error) {
	err = a.writeRows(ctx, by, name, func(w rowWriter) error {
		row, err := readCells(&w.table.Definition, nil, cells, w.country)
		if err != nil {
			return err
		}
		if !slices.ContainsFunc(row, func(cell string) bool { return cell != "" }) {
			return invalid.New("", "the row is empty; fill in a cell")
		}
		ids, err := w.tx.WriteRows(ctx, w.table, [][]string{row}, nil)
		if err != nil {
			return err
		}
		id = ids[0]
		return w.audit("added", "row", w.subject(id), nil, w.audited(row, nil))
	})
	return id, err
}

// EditRow sets cells of a row. Shown, if it is not nil, has the cells that the person began from. Only those
// which they changed are then written, and it is refused if one of those has changed meanwhile, as a counter may.
func (a Tables) EditRow(ctx context.Context, by auth.Actor, name string, id int64, shown, cells map[string]string) error {
	return a.writeRows(ctx, by, name, func(w rowWriter) error {
		d := &w.table.Definition
		row, err := w.tx.LockRow(ctx, w.table, id)
		if err != nil {
			return err
		}
		var refused invalid.Fields
		edited := maps.Clone(cells)
		for _, column := range d.Columns {
			was, known := shown[column.Name]
			typed, given := cells[column.Name]
			switch now := d.Cell(rowFor(by, d, row), column.Name); {
			case !known || !given:
			case sameLines(typed, was):
				delete(edited, column.Name)
			case !sameLines(now, was):
				refused.Add(column.Name, "this has changed to %q since you opened the row; open it again", now)
			}
		}
		if len(refused) > 0 {
			return refused
		}
		after, err := readCells(d, row.Cells, edited, w.country)
		if err != nil || slices.Equal(after, row.Cells) {
			return err
		}
		if _, err := w.tx.WriteRows(ctx, w.table, nil, []store.RowEdit{{Row: row, Cells: after}}); err != nil {
			return err
		}
		return w.audit("changed", "row", w.subject(id), w.audited(row.Cells, after), w.audited(after, row.Cells))
	})
}

// sameLines overlooks the line ends that a browser gives a form.
func sameLines(a, b string) bool {
	return strings.ReplaceAll(a, "\r\n", "\n") == strings.ReplaceAll(b, "\r\n", "\n")
}

// DeleteRow removes a row, even one that a subscriber has used.
func (a Tables) DeleteRow(ctx context.Context, by auth.Actor, name string, id int64) error {
	return a.writeRows(ctx, by, name, func(w rowWriter) error {
		row, err := w.tx.LockRow(ctx, w.table, id)
		if err != nil {
			return err
		}
		if err := w.tx.DeleteRow(ctx, w.table, row); err != nil {
			return err
		}
		kind := "row"
		if row.Claimed() {
			kind = "claimed row"
		}
		return w.audit("deleted", kind, w.subject(id), w.audited(row.Cells, nil), nil)
	})
}

// PutRows adds rows, or sets the given cells of those that have their keys, at once or not at all.
// Like an edit, and unlike an import, it overwrites what subscribers have written.
func (a Tables) PutRows(ctx context.Context, by auth.Actor, name string, rows []map[string]string) (changes TableChanges, err error) {
	err = a.writeRows(ctx, by, name, func(w rowWriter) error {
		if len(rows) > MaxRowsAtOnce {
			return invalid.New("rows", "up to %d rows can be sent at once; send more as a sheet", MaxRowsAtOnce)
		}
		d := &w.table.Definition
		read, err := readRows(d, rows, w.country)
		if err != nil {
			return err
		}
		keys := make([]string, len(read))
		for i, cells := range read {
			keys[i] = d.KeyOf(cells)
		}
		locked, err := w.tx.LockKeys(ctx, w.table, keys)
		if err != nil {
			return err
		}
		stored := map[string]table.Row{}
		for _, row := range locked {
			stored[d.KeyOf(row.Cells)] = row
		}
		var added [][]string
		var edits []store.RowEdit
		for i, cells := range read {
			row, known := stored[keys[i]]
			if !known {
				added = append(added, cells)
			} else if cells, err = readCells(d, row.Cells, rows[i], w.country); err != nil {
				return err
			} else if !slices.Equal(cells, row.Cells) {
				edits = append(edits, store.RowEdit{Row: row, Cells: cells})
			}
		}
		changes = TableChanges{Added: int64(len(added)), Changed: int64(len(edits)), Unchanged: int64(len(rows) - len(added) - len(edits))}
		if len(added)+len(edits) == 0 {
			return nil
		}
		if _, err := w.tx.WriteRows(ctx, w.table, added, edits); err != nil {
			return err
		}
		return w.audit("changed", "rows", name, nil, changes)
	})
	return changes, err
}

func (w rowWriter) subject(id int64) string { return fmt.Sprintf("%s, row %d", w.table.Name, id) }

// audited returns, by column, the cells that differ from other, which may be nil. The log outlives
// erasures, so whatever could be a phone number is masked, and a table of people gives no text at all.
func (w rowWriter) audited(cells, other []string) map[string]string {
	ofPeople := slices.ContainsFunc(w.table.Columns, func(column table.Column) bool { return column.Type == table.Phone })
	named := map[string]string{}
	for i, column := range w.table.Columns {
		switch cell := cells[i]; {
		case other == nil && cell == "", other != nil && cell == other[i]:
		case column.Type == table.Phone:
			named[column.Name] = msisdn.Mask(cell)
		case ofPeople && column.Type != table.Number && cell != "":
			named[column.Name] = "(not logged)"
		default:
			named[column.Name] = answerFor(auth.Actor{}, cell)
		}
	}
	return named
}

// readRows reads new rows, and refuses two with one key.
func readRows(d *table.Definition, rows []map[string]string, country string) ([][]string, error) {
	var refused invalid.Fields
	read := make([][]string, len(rows))
	first := map[string]int{}
	for i := 0; i < len(rows) && len(refused) < listedRejections; i++ {
		cells, err := readCells(d, nil, rows[i], country)
		faults, _ := errors.AsType[invalid.Fields](err)
		for _, fault := range faults {
			refused.Add(fmt.Sprintf("rows.%d.%s", i, fault.Name), "%s", fault.Message)
		}
		key := d.KeyOf(cells)
		if earlier, repeated := first[key]; repeated && key != "" {
			refused.Add(fmt.Sprintf("rows.%d.%s", i, d.Key), "rows.%d has the same %s", earlier, d.Key)
		}
		first[key] = i
		read[i] = cells
	}
	return read, refused.Err()
}

// readCells returns a row's cells, which are nil for a new one, with what a person typed in their place.
func readCells(d *table.Definition, before []string, typed map[string]string, country string) ([]string, error) {
	var refused invalid.Fields
	cells := make([]string, len(d.Columns))
	copy(cells, before)
	for _, name := range slices.Sorted(maps.Keys(typed)) {
		i := d.Index(name)
		switch {
		case name == table.ClaimedBy || name == table.ClaimedAt:
			refused.Add(name, "only a menu's claim fills this column")
		case i < 0:
			refused.Add(name, "there is no such column; %s", yamlfile.Suggest(name, columnNames(d.Columns)))
		case d.Columns[i].Type == table.Phone && typed[name] == msisdn.Mask(cells[i]):
			// The number is as it was shown.
		default:
			var err error
			if cells[i], err = upload.Cell(d.Columns[i].Type, strings.ReplaceAll(typed[name], "\r\n", "\n"), country); err != nil {
				refused.Add(name, "%v", err)
			}
		}
	}
	if err := checkKey(d, cells); err != nil && refused.For(d.Key) == "" {
		refused.Add(d.Key, "%v", err)
	}
	return cells, refused.Err()
}

func checkKey(d *table.Definition, cells []string) error {
	switch {
	case d.Key == "":
	case d.KeyOf(cells) == "":
		return errors.New("this is the key, and every row needs one")
	case utf8.RuneCountInString(cells[d.Index(d.Key)]) > table.MaxKey:
		return fmt.Errorf("a key holds up to %d characters", table.MaxKey)
	}
	return nil
}
