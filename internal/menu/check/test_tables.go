package check

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/starhash/starhash/internal/lib/yamlfile"
	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/dialog"
	"github.com/starhash/starhash/internal/table"
)

// WithRows returns a catalog whose tables have only the rows of a saved test. It reports what it cannot read
// at a field below the test's tables.
func (c *Catalog) WithRows(tables map[string]menu.TestTable, report func(severity menu.Severity, field, message string)) *Catalog {
	own := Catalog{Partial: true}
	if c != nil {
		own = *c
	}
	own.Rows, own.Sample = nil, nil
	for _, name := range slices.Sorted(maps.Keys(tables)) {
		definition := own.Tables[name]
		if definition == nil {
			definition = tables[name].Definition(name)
		}
		if definition == nil {
			continue
		}
		if err := definition.Validate(); err != nil {
			report(menu.Error, name, err.Error())
			continue
		}
		var rows []table.Row
		for i, cells := range tables[name].Rows {
			row := readRow(definition, cells, func(severity menu.Severity, column, message string) {
				report(severity, name+".rows."+strconv.Itoa(i)+"."+column, message)
			})
			row.ID = int64(i + 1)
			rows = append(rows, row)
		}
		own.AddTable(table.NewMemory(definition, rows))
	}
	return &own
}

func readRow(definition *table.Definition, cells menu.Cells, report func(severity menu.Severity, column, message string)) table.Row {
	row := table.Row{Cells: make([]string, len(definition.Columns))}
	for _, column := range slices.Sorted(maps.Keys(cells)) {
		of, known := definition.TypeOf(column)
		if !known {
			// A column that no menu uses may have been deleted since the test was saved.
			report(menu.Warning, column, noSuchColumn(definition, column))
			continue
		}
		cell, err := readCell(of, cells[column])
		switch {
		case err != nil:
			report(menu.Error, column, err.Error())
		case cell == "":
		case column == table.ClaimedAt:
			row.ClaimedAt, _ = time.Parse(time.DateOnly, cell)
		case column == table.ClaimedBy:
			row.ClaimedBy = cell
		default:
			row.Cells[definition.Index(column)] = cell
		}
	}
	if row.ClaimedBy != "" && !row.Claimed() {
		row.ClaimedAt = standInTime
	}
	return row
}

// readCell also takes a phone number that is made up or masked, as a test's may be.
func readCell(of table.Type, text string) (string, error) {
	if digits := strings.TrimPrefix(text, "+"); of == table.Phone && strings.Trim(digits, "0123456789*") == "" {
		return digits, nil
	}
	return of.Parse(text, "")
}

// readTables gives the test its own rows in place of the real ones.
func (t *testRun) readTables() {
	t.rows = t.catalog.WithRows(t.Tables, func(severity menu.Severity, field, message string) {
		t.failed = t.failed || severity == menu.Error
		t.report(severity, nil, t.path+".tables."+field, "test %s: %s", yamlfile.Quote(t.name), message)
	})
	for _, name := range slices.Sorted(maps.Keys(t.Tables)) {
		if len(t.program.Submenus) == 0 && !slices.Contains(t.program.Tables, name) {
			t.report(menu.Warning, nil, t.path+".tables."+name, "test %s: the menu uses no table %s; remove these rows, or correct the name",
				yamlfile.Quote(t.name), yamlfile.Quote(name))
		}
	}
}

func (t *testRun) Table(name string) (*table.Definition, *table.Memory) { return t.rows.Table(name) }

func (t *testRun) Read(r table.Request) (table.Outcome, error) { return t.rows.Read(r) }

// missingTable returns the table of a mistake's step, if that is only not at hand.
func (t *testRun) missingTable(mistake dialog.Event) string {
	node := t.stepOf(mistake)
	if node == nil || node.Table == nil || t.catalog.complete() || t.rows.Tables[node.Table.Name] != nil {
		return ""
	}
	return node.Table.Name
}

// matchWrites compares the rows that a turn has recorded or claimed with what the test expects, if it expects anything.
func (t *testRun) matchWrites(field string, turn Turn, action table.Action, want map[string]menu.Cells) {
	if want == nil {
		return
	}
	matched := map[string]bool{}
	var words []string
	for _, effect := range turn.Writes(action) {
		definition := effect.Table.Table
		cells, expected := want[definition.Name]
		matched[definition.Name] = matched[definition.Name] || expected && hasCells(definition, effect.Outcome.Rows[0], cells)
		words = append(words, describeRow(definition, effect.Outcome.Rows[0]))
	}
	if len(matched) != len(want) || slices.Contains(slices.Collect(maps.Values(matched)), false) {
		t.failf(field, "the rows differ: this turn %ss %s; fix the menu or the test", action, cmp.Or(strings.Join(words, " and "), "nothing"))
	}
}

func hasCells(definition *table.Definition, row table.Row, cells menu.Cells) bool {
	for column, text := range cells {
		of, known := definition.TypeOf(column)
		cell, err := readCell(of, text)
		if !known || err != nil || of.Match(cell) != of.Match(definition.Cell(row, column)) {
			return false
		}
	}
	return true
}

func describeRow(definition *table.Definition, row table.Row) string {
	var cells []string
	for i, column := range definition.Columns {
		if row.Cells[i] != "" {
			cells = append(cells, column.Name+": "+yamlfile.Quote(row.Cells[i]))
		}
	}
	return "{" + strings.Join(cells, ", ") + "} in " + definition.Name
}
