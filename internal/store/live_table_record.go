package store

import (
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/jackc/pgx/v5"

	"github.com/starhash/starhash/internal/table"
)

var (
	errTableFull = fmt.Errorf("the table is full, with %d rows", table.MaxRows)
	errBadKey    = fmt.Errorf("a row needs a key of 1 to %d characters", table.MaxKey)
)

// recording is the transaction of a batch of records. Each row is written once, however many of them add to it.
type recording struct {
	table *LiveTable
	all   []*asked
	// byKey holds the rows as they now are. One that is not stored yet has no id.
	byKey map[string]*table.Row
	// room is how many rows can be added, as far as it matters to this batch.
	room int
	// changed holds the rows to write, in order, and answers the outcomes that show each.
	changed []*table.Row
	answers map[*table.Row][]*table.Row
}

func newRecording(t *LiveTable, all []*asked) tableChange {
	return &recording{table: t, all: all, answers: map[*table.Row][]*table.Row{}}
}

func (c *recording) read(reads *pgx.Batch) {
	first := c.all[0].Request
	if first.Table.Key != "" {
		keys := each(c.all, func(a *asked) string { return keyIn(a.Table, a.Set) })
		slices.Sort(keys)
		reads.Queue(c.table.sql(selectByKeys+" FOR UPDATE"), slices.Compact(keys)).Query(func(rows pgx.Rows) (err error) {
			c.byKey, err = collectByKey(rows, first)
			return err
		})
	}
	// A table has no more rows than its highest id, so only one that may be nearly full is counted.
	const room = `SELECT $2::bigint - CASE WHEN coalesce((SELECT max(id) FROM {rows}), 0) + $3::bigint <= $2 THEN $2 - $3
		ELSE counted + (SELECT count(*) FROM {rows} r WHERE r.id > counted_to) END FROM tables WHERE id = $1`
	reads.Queue(c.table.sql(room), c.table.id, table.MaxRows, len(c.all)).QueryRow(func(row pgx.Row) error { return row.Scan(&c.room) })
}

func (c *recording) decide(a *asked) (table.Outcome, error) {
	key := keyIn(a.Table, a.Set)
	if a.Table.Key != "" && (key == "" || utf8.RuneCountInString(key) > table.MaxKey) {
		return table.Outcome{}, errBadKey
	}
	row := c.byKey[key]
	isNew := row == nil
	if isNew {
		if c.room <= 0 {
			return table.Outcome{}, errTableFull
		}
		row = &table.Row{Cells: make([]string, len(a.Table.Columns))}
	}
	cells, err := recorded(a.Request, row.Cells)
	if err != nil {
		return table.Outcome{}, err
	}
	row.Cells = cells
	if isNew {
		c.room--
	}
	if isNew && key != "" {
		c.byKey[key] = row
	}
	if c.answers[row] == nil {
		c.changed = append(c.changed, row)
	}
	outcome := table.Outcome{Status: table.Done, Rows: []table.Row{*row}}
	c.answers[row] = append(c.answers[row], &outcome.Rows[0])
	return outcome, nil
}

// recorded returns a row's cells as a request leaves them.
func recorded(r *table.Request, before []string) ([]string, error) {
	cells := slices.Clone(before)
	for _, value := range r.Set {
		// A row keeps the spelling of its key.
		if cell := &cells[r.Table.Index(value.Column)]; value.Column != r.Table.Key || *cell == "" {
			*cell = value.Cell
		}
	}
	for _, value := range r.Add {
		cell := &cells[r.Table.Index(value.Column)]
		*cell = table.Sum(*cell, value.Cell)
		if _, err := table.Number.Parse(*cell, ""); err != nil {
			return nil, fmt.Errorf("the sum in %s is too large", value.Column)
		}
	}
	return cells, nil
}

func (c *recording) write(writes *pgx.Batch) {
	first := c.all[0].Request
	d := first.Table
	written := []string{}
	for _, value := range slices.Concat(first.Set, first.Add) {
		if value.Column != d.Key && !slices.Contains(written, value.Column) {
			written = append(written, value.Column)
		}
	}
	insert := c.table.sql(`INSERT INTO {rows} (key, cells, matches, written, written_at, recorded)
		VALUES (nullif($1, ''), $2, $3, $4, now(), true) RETURNING id`)
	// Only the written cells are replaced, since the table may have columns that these sessions do not know of.
	update := c.table.sql(`UPDATE {rows} SET cells = cells - $4::text[] || $2, matches = matches - $4 || $3, written_at = now(),
		written = CASE WHEN written @> $4 THEN written ELSE ARRAY(SELECT DISTINCT unnest(written || $4)) END WHERE id = $1`)
	for _, row := range c.changed {
		if row.ID != 0 {
			cells := make([]string, len(d.Columns))
			for _, column := range written {
				cells[d.Index(column)] = row.Cells[d.Index(column)]
			}
			writes.Queue(update, row.ID, appendCells(nil, d.Columns, cells, false), appendCells(nil, d.Columns, cells, true), written)
			continue
		}
		cells := appendCells(nil, d.Columns, row.Cells, false)
		matches := appendCells(nil, d.Columns, row.Cells, true)
		writes.Queue(insert, d.KeyOf(row.Cells), cells, matches, written).QueryRow(func(inserted pgx.Row) error {
			err := inserted.Scan(&row.ID)
			for _, answer := range c.answers[row] {
				answer.ID = row.ID
			}
			return err
		})
	}
}
