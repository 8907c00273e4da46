package store

import (
	"context"
	"time"

	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/table"
)

// SaveDefinition gives a table a definition that its rows already fit.
func (tx *Tx) SaveDefinition(ctx context.Context, t Table, d table.Definition) error {
	if err := tx.holdShape(ctx, t); err != nil {
		return err
	}
	// An import may have added columns since t was read.
	if now, err := tx.Tables.Table(ctx, t.Name); err != nil {
		return err
	} else if len(now.Columns) != len(t.Columns) {
		return invalid.New("", "the columns of %s have just changed; try again", t.Name)
	}
	err := tx.onTable(ctx, t, "UPDATE tables SET key = $1, columns = $2, retention_days = $3 WHERE id = {table}", d.Key, d.Columns, d.RetentionDays)
	if err != nil {
		return err
	}
	return tx.touchTable(ctx, t)
}

// DeleteTable removes a table with its rows, imports and draws.
func (tx *Tx) DeleteTable(ctx context.Context, t Table) error {
	if err := tx.holdAlone(ctx, t); err != nil {
		return err
	}
	if _, err := tx.raw.Exec(ctx, "DELETE FROM table_imports WHERE table_name = $1", t.Name); err != nil {
		return err
	}
	return tx.onTable(ctx, t, `DROP TABLE IF EXISTS {rows}, {next}, {previous}; DROP SEQUENCE {ids};
		DELETE FROM table_changes WHERE table_id = {table}; DELETE FROM tables WHERE id = {table}`)
}

// Reshape is a change of definition that rewrites a table's rows.
type Reshape struct {
	To table.Definition
	// From is the old name of the column that is renamed As, if any.
	From, As string
	// Convert returns a row's cells by To. It may refuse them.
	Convert func(table.Row) ([]string, error)
}

// Reshape rewrites a table's rows while its traffic waits. The last import can then no longer be undone.
func (tx *Tx) Reshape(ctx context.Context, t Table, change Reshape) error {
	if count, err := tx.Tables.Count(ctx, t); err != nil {
		return err
	} else if count > table.MaxHeld {
		return invalid.New("", "columns and the key can be changed in a table of up to %d rows, and %s has %d; export it, and import that as a new table",
			table.MaxHeld, t.Name, count)
	}
	if err := tx.holdAlone(ctx, t); err != nil {
		return err
	}
	if err := tx.SaveDefinition(ctx, t, change.To); err != nil {
		return err
	}
	if err := tx.endUndo(ctx, t); err != nil {
		return err
	}
	if err := tx.reshapeWinners(ctx, t, change); err != nil {
		return err
	}
	for after := int64(0); ; {
		rows, err := tx.Tables.rows(ctx, t, time.UTC, "SELECT "+rowColumns+" FROM {rows} WHERE id > $1 ORDER BY id LIMIT 2000", after)
		if err != nil || len(rows) == 0 {
			return err
		}
		if after == 0 {
			// The old keys could clash with the new.
			if err := tx.onTable(ctx, t, "UPDATE {rows} SET key = NULL WHERE key IS NOT NULL"); err != nil {
				return err
			}
		}
		if err := tx.reshapeRows(ctx, t, change, rows); err != nil {
			return err
		}
		after = rows[len(rows)-1].ID
	}
}

func (tx *Tx) reshapeRows(ctx context.Context, t Table, change Reshape, rows []table.Row) error {
	var batch rowBatch
	for _, row := range rows {
		cells, err := change.Convert(row)
		if err != nil {
			return err
		}
		batch.add(&change.To, row.ID, cells)
	}
	names := each(change.To.Columns, func(column table.Column) string { return column.Name })
	err := tx.onTable(ctx, t, `UPDATE {rows} r SET key = nullif(b.key, ''), cells = b.cells, matches = b.matches,
		written = nullif(ARRAY(SELECT c FROM unnest(array_replace(r.written, $5::text, $6::text)) c WHERE c = ANY ($7)), '{}')
		FROM `+fromBatch+" WHERE r.id = b.id", append(batch.args(), change.From, change.As, names)...)
	if hasCode(err, uniqueViolation) {
		return invalid.New("key", "two rows would have the same %s, so it cannot be the key", change.To.Key)
	}
	return err
}

// reshapeWinners converts the rows that draws have kept. A winner that does not fit is shown with empty cells.
func (tx *Tx) reshapeWinners(ctx context.Context, t Table, change Reshape) error {
	draws, err := tx.Tables.Draws(ctx, t, time.UTC)
	if err != nil {
		return err
	}
	const mark = "jsonb_strip_nulls(jsonb_build_object(" + erasedMark + ", w.matches->" + erasedMark + "))"
	for _, draw := range draws {
		var batch rowBatch
		for _, winner := range draw.Winners {
			cells, err := change.Convert(winner)
			if err != nil {
				cells = make([]string, len(change.To.Columns))
			}
			batch.add(&change.To, winner.ID, cells)
		}
		err := tx.onTable(ctx, t, "UPDATE table_winners w SET cells = b.cells, matches = b.matches || "+mark+" FROM "+fromBatch+
			" WHERE draw_id = $5 AND row_id = b.id", append(batch.args(), draw.ID)...)
		if err != nil {
			return err
		}
	}
	return nil
}

// endUndo drops the copy from before a table's last import.
func (tx *Tx) endUndo(ctx context.Context, t Table) error {
	if err := tx.onTable(ctx, t, "DROP TABLE IF EXISTS {previous}"); err != nil {
		return err
	}
	_, err := tx.raw.Exec(ctx, `UPDATE table_imports SET state = 'final', turn = turn + 1, details = '{}'
		WHERE table_name = $1 AND state IN ('applied', 'undoing')`, t.Name)
	return err
}
