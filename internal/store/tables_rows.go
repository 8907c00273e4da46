package store

import (
	"context"
	"errors"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/table"
)

// People's changes to rows are also made to the copy from before the last import, so that undoing it keeps them.

// rowBatch holds rows for fromBatch.
type rowBatch struct {
	ids                  []int64
	keys, cells, matches []string
}

const fromBatch = "unnest($1::bigint[], $2::text[], $3::jsonb[], $4::jsonb[]) WITH ORDINALITY b (id, key, cells, matches, place)"

func (b *rowBatch) add(d *table.Definition, id int64, cells []string) {
	b.ids = append(b.ids, id)
	b.keys = append(b.keys, d.KeyOf(cells))
	b.cells = append(b.cells, string(appendCells(nil, d.Columns, cells, false)))
	b.matches = append(b.matches, string(appendCells(nil, d.Columns, cells, true)))
}

func (b *rowBatch) args() []any { return []any{b.ids, b.keys, b.cells, b.matches} }

// Row returns one row.
func (s Tables) Row(ctx context.Context, t Table, id int64, zone *time.Location) (table.Row, error) {
	return onlyRow(s.rows(ctx, t, zone, "SELECT "+rowColumns+" FROM {rows} WHERE id = $1", id))
}

// LockRow returns one row, which nobody else can change until the transaction ends.
func (tx *Tx) LockRow(ctx context.Context, t Table, id int64) (table.Row, error) {
	return onlyRow(tx.Tables.rows(ctx, t, time.UTC, "SELECT "+rowColumns+" FROM {rows} WHERE id = $1 FOR UPDATE", id))
}

// LockKeys is LockRow for the rows that have these keys.
func (tx *Tx) LockKeys(ctx context.Context, t Table, keys []string) ([]table.Row, error) {
	return tx.Tables.rows(ctx, t, time.UTC, "SELECT "+rowColumns+" FROM {rows} WHERE key = ANY ($1) ORDER BY key FOR UPDATE", keys)
}

func onlyRow(rows []table.Row, err error) (table.Row, error) {
	if err != nil || len(rows) > 0 {
		return append(rows, table.Row{})[0], err
	}
	return table.Row{}, ErrNotFound
}

// RowEdit is a locked row, and the cells that it is to have.
type RowEdit struct {
	Row   table.Row
	Cells []string
}

// WriteRows adds and edits rows of a TableToWrite, and returns the ids of those added.
func (tx *Tx) WriteRows(ctx context.Context, t Table, added [][]string, edits []RowEdit) ([]int64, error) {
	previous, err := tx.hasPrevious(ctx, t)
	if err != nil {
		return nil, err
	}
	ids, err := tx.addRows(ctx, t, added, previous)
	if err == nil && len(edits) > 0 {
		err = tx.editRows(ctx, t, edits, previous)
	}
	if hasCode(err, uniqueViolation) {
		return nil, invalid.New(t.Key, "another row has this %s", t.Key)
	} else if err != nil {
		return nil, err
	}
	return ids, tx.touchTable(ctx, t)
}

func (tx *Tx) addRows(ctx context.Context, t Table, added [][]string, previous bool) ([]int64, error) {
	if len(added) == 0 {
		return nil, nil
	}
	if count, err := tx.Tables.Count(ctx, t); err != nil {
		return nil, err
	} else if err := CheckTableSize(count + int64(len(added))); err != nil {
		return nil, err
	}
	var batch rowBatch
	for _, cells := range added {
		batch.add(&t.Definition, 0, cells)
	}
	rows, _ := tx.raw.Query(ctx, tableSQL(t.ID, "INSERT INTO {rows} (key, cells, matches) SELECT nullif(key, ''), cells, matches FROM "+
		fromBatch+" ORDER BY place RETURNING id"), batch.args()...)
	ids, err := pgx.CollectRows(rows, pgx.RowTo[int64])
	if err != nil || !previous {
		return ids, err
	}
	if err := tx.onTable(ctx, t, "DELETE FROM {previous} WHERE key = ANY ($1)", batch.keys); err != nil {
		return nil, err
	}
	return ids, tx.onTable(ctx, t, "INSERT INTO {previous} SELECT * FROM {rows} WHERE id = ANY ($1)", ids)
}

func (tx *Tx) editRows(ctx context.Context, t Table, edits []RowEdit, previous bool) error {
	// The batch has only the cells that change, and null for each that is emptied.
	var batch rowBatch
	var emptied []map[string]any
	for _, edit := range edits {
		changed := make([]string, len(edit.Cells))
		nulls := map[string]any{}
		for i, cell := range edit.Cells {
			if cell != edit.Row.Cells[i] {
				changed[i] = cell
				nulls[t.Columns[i].Name] = nil
			}
		}
		batch.add(&t.Definition, edit.Row.ID, changed)
		emptied = append(emptied, nulls)
	}
	const set = ` r SET key = coalesce(nullif(b.key, ''), r.key),
		cells = jsonb_strip_nulls(r.cells || ($5::jsonb -> (place::int - 1)) || b.cells),
		matches = jsonb_strip_nulls(r.matches || ($5::jsonb -> (place::int - 1)) || b.matches) FROM ` + fromBatch + " WHERE r.id = b.id"
	args := append(batch.args(), emptied)
	if err := tx.onTable(ctx, t, "UPDATE {rows}"+set, args...); err != nil || !previous {
		return err
	}
	if err := tx.onTable(ctx, t, "DELETE FROM {previous} r USING "+fromBatch+" WHERE r.key = b.key AND r.id <> b.id", batch.args()...); err != nil {
		return err
	}
	return tx.onTable(ctx, t, "UPDATE {previous}"+set, args...)
}

// DeleteRow removes a locked row of a TableToWrite.
func (tx *Tx) DeleteRow(ctx context.Context, t Table, row table.Row) error {
	previous, err := tx.hasPrevious(ctx, t)
	if err == nil && previous {
		err = tx.onTable(ctx, t, "DELETE FROM {previous} WHERE id = $1 OR key = $2", row.ID, t.KeyOf(row.Cells))
	}
	if err = errors.Join(err, tx.onTable(ctx, t, "DELETE FROM {rows} WHERE id = $1", row.ID)); err != nil {
		return err
	}
	return tx.touchTable(ctx, t, row.ID)
}

// CheckTableSize refuses more rows than a table can have.
func CheckTableSize(rows int64) error {
	if rows > table.MaxRows {
		return invalid.New("", "a table holds up to %d rows, and this would have more", table.MaxRows)
	}
	return nil
}
