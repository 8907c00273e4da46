package store

import (
	"encoding/json"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/starhash/starhash/internal/table"
)

// rowLayout is the columns of the PostgreSQL table that holds one table's rows. What is stored must keep opening.
//
//   - key is Definition.KeyOf, or null if the table has no key.
//   - cells has each cell that is not empty, as a string under its column's name. matches has Type.Match of each.
//   - written names the columns that menus have set or added to, and written_at is a menu's last record or claim.
//   - recorded says that a menu added the row.
const rowLayout = `id bigint NOT NULL, claimed_at timestamptz, written_at timestamptz,
	recorded boolean NOT NULL DEFAULT false, key text COLLATE "C", cells jsonb NOT NULL, matches jsonb NOT NULL,
	claimed_by text COLLATE "C", written text[]`

// numberRows has a table's new rows take the next id.
const numberRows = "ALTER TABLE {rows} ALTER id SET DEFAULT nextval('{ids}')"

// rowIndexes are the indexes that every table has. Those that its menus need come later.
const rowIndexes = `
	CREATE UNIQUE INDEX {rows}_id ON {rows} (id);
	CREATE UNIQUE INDEX {rows}_key ON {rows} (key);
	CREATE INDEX {rows}_free ON {rows} (id) WHERE claimed_at IS NULL;
	CREATE INDEX {rows}_claimer ON {rows} (claimed_by) WHERE claimed_by IS NOT NULL`

// rowColumns is what scanRow reads.
const rowColumns = "id, cells, claimed_by, claimed_at"

// rowsOf names the PostgreSQL table that holds a table's rows. An import puts another under the same name.
func rowsOf(id int64) string { return "table_rows_" + strconv.FormatInt(id, 10) }

// tableSQL fills in a table's names: {rows}; {ids}, the sequence of its rows' ids; {next}, the copy
// that an import is making; and {previous}, the copy from before the last import. {table} is its id.
func tableSQL(id int64, sql string) string {
	n := strconv.FormatInt(id, 10)
	return strings.NewReplacer("{rows}", rowsOf(id), "{ids}", "table_ids_"+n, "{next}", "table_next_"+n,
		"{previous}", "table_previous_"+n, "{table}", n).Replace(sql)
}

// quoted returns a column's name as a string in SQL.
func quoted(column string) string { return "'" + strings.ReplaceAll(column, "'", "''") + "'" }

// matchOf returns the SQL for Type.Match of a row's cell, which is null if the cell is empty.
func matchOf(column string) string {
	return fmt.Sprintf(`(matches->>%s) COLLATE "C"`, quoted(column))
}

// appendCells appends the JSON of a row's cells, or of their matches.
func appendCells(out []byte, columns []table.Column, cells []string, matches bool) []byte {
	out = append(out, '{')
	start := len(out)
	for i, cell := range cells {
		if cell == "" {
			continue
		}
		if matches {
			cell = columns[i].Type.Match(cell)
		}
		if len(out) > start {
			out = append(out, ',')
		}
		out = append(appendJSONString(out, columns[i].Name), ':')
		out = appendJSONString(out, cell)
	}
	return append(out, '}')
}

// scanRow reads rowColumns, and any further columns into more. The time of a claim is in zone.
func scanRow(from pgx.Row, d *table.Definition, zone *time.Location, more ...any) (row table.Row, err error) {
	var cells []byte
	var claimedBy *string
	var claimedAt *time.Time
	if err := from.Scan(append([]any{&row.ID, &cells, &claimedBy, &claimedAt}, more...)...); err != nil {
		return row, err
	}
	if claimedBy != nil {
		row.ClaimedBy = *claimedBy
	}
	if claimedAt != nil {
		row.ClaimedAt = claimedAt.In(zone)
	}
	row.Cells, err = decodeCells(d, cells)
	return row, err
}

// decodeCells puts the JSON of a row's cells in the order of a definition's columns.
func decodeCells(d *table.Definition, data []byte) ([]string, error) {
	var named map[string]string
	err := json.Unmarshal(data, &named)
	return each(d.Columns, func(column table.Column) string { return named[column.Name] }), err
}
