package store

import (
	"context"
	"fmt"

	"github.com/starhash/starhash/internal/table"
)

// UndoChanges counts what undoing a table's last import does to its rows.
type UndoChanges struct {
	Removed, Restored, Changed int64
	// Kept counts the rows that were not there before the import, and stay because subscribers have used them.
	Kept int64
}

func undoing(t Table) Merge {
	return Merge{Table: t, Columns: each(t.Columns, func(column table.Column) string { return column.Name }), undo: true}
}

// Undo is Rebuild from the copy that the table's last import kept.
// It removes those of the spare columns that are then empty.
func (s *Staging) Undo(ctx context.Context, t Table, spare []string, finish func(*Tx) error) error {
	m := undoing(t)
	m.spare = spare
	return s.Rebuild(ctx, m, finish)
}

// CompareUndo returns what Undo would do now. It gives ErrNotFound if no copy is kept.
func (s *Store) CompareUndo(ctx context.Context, t Table) (c UndoChanges, err error) {
	m := undoing(t)
	query := fmt.Sprintf(`SELECT count(*) FILTER (WHERE NOT %[1]s), count(*) FILTER (WHERE r.id IS NULL),
		count(*) FILTER (WHERE r.id IS NOT NULL AND (%[2]s <> r.cells OR NOT %[3]s AND r.claimed_at IS DISTINCT FROM s.claimed_at)),
		count(*) FILTER (WHERE s.n IS NULL AND %[1]s) %[4]s`, m.survives(), m.merged("cells", writtenCells), m.ownClaim(), m.from("true", "true"))
	err = s.totals.QueryRow(ctx, tableSQL(t.ID, query)).Scan(&c.Removed, &c.Restored, &c.Changed, &c.Kept)
	if hasCode(err, undefinedTable) {
		return c, ErrNotFound
	}
	return c, err
}
