package store

import (
	"context"

	"github.com/starhash/starhash/internal/table"
)

// erasedMark is a key in the matches of a winner whose subscriber has been forgotten. No column can have this name.
const erasedMark = "'subscriber erased'"

// forgetWinners follows the forgetting in a table's rows. The winners w of the draws d that a condition picks lose
// their claimer, what subscribers wrote, and each cell for which alsoGone holds. If the row is gone, all cells go.
func (s *Store) forgetWinners(ctx context.Context, t Table, picked, alsoGone string, args ...any) error {
	_, err := s.pool.Exec(ctx, tableSQL(t.ID, `WITH forgotten AS (
			SELECT w.draw_id, w.place, ARRAY(SELECT cell FROM jsonb_object_keys(w.cells) cell
				WHERE r.id IS NULL OR cell = ANY (`+personalCells(t)+`) OR `+alsoGone+`) AS gone
			FROM table_winners w JOIN table_draws d ON d.id = w.draw_id LEFT JOIN {rows} r ON r.id = w.row_id
			WHERE d.table_id = {table} AND (`+picked+`))
		UPDATE table_winners w SET cells = cells - gone, claimed_by = NULL, matches = (matches - gone) || jsonb_build_object(`+erasedMark+`, true)
		FROM forgotten f WHERE (w.draw_id, w.place) = (f.draw_id, f.place) AND (gone <> '{}' OR claimed_by IS NOT NULL)`), args...)
	if hasCode(err, undefinedTable) {
		return nil
	}
	return err
}

func phoneColumns(t Table) (names []string) {
	for _, column := range t.Columns {
		if column.Type == table.Phone {
			names = append(names, column.Name)
		}
	}
	return names
}
