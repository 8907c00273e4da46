package store

import (
	"context"
	"errors"
	"time"

	"github.com/starhash/starhash/internal/lib/invalid"
)

// undoFor is how long an import can be undone, and how long an upload waits to be applied.
const undoFor = 7 * 24 * time.Hour

// tidyRebuild removes what an unfinished rebuild has left. It needs the table to itself.
const tidyRebuild = `DROP TRIGGER IF EXISTS note_change ON {rows}; DROP TRIGGER IF EXISTS note_change ON {previous};
	DROP TABLE IF EXISTS {next}; DELETE FROM table_changes WHERE table_id = {table}`

// TidyTables drops, as of now, old guesses, uploads that were never applied, copies that are
// too old to bring back, and whatever an interrupted import has left.
func (s *Store) TidyTables(ctx context.Context, now time.Time) error {
	_, err := s.pool.Exec(ctx, `WITH guesses AS (DELETE FROM table_guesses WHERE day < $1::timestamptz::date - 1),
		writers AS (DELETE FROM table_writers WHERE at < $1::timestamptz - interval '1 day')
		DELETE FROM table_imports WHERE state IN ('ready', 'failed') AND changed_at < $2
			OR state IN ('final', 'undone') AND changed_at < $1::timestamptz - interval '90 days'`, now, now.Add(-undoFor))
	if err != nil {
		return err
	}
	tables, err := s.Tables.Tables(ctx)
	for _, t := range tables {
		failure := s.Write(ctx, func(tx *Tx) error { return tx.tidyTable(ctx, t, now) })
		// A table that is busy waits for the next time.
		if _, busy := errors.AsType[invalid.Fields](failure); !busy && !errors.Is(failure, ErrNotFound) {
			err = errors.Join(err, failure)
		}
	}
	return err
}

func (tx *Tx) tidyTable(ctx context.Context, t Table, now time.Time) error {
	var expired, interrupted bool
	look := func() error {
		return tx.raw.QueryRow(ctx, tableSQL(t.ID, `SELECT EXISTS (SELECT FROM table_imports WHERE table_name = $1 AND state = 'applied' AND changed_at < $2),
			EXISTS (SELECT FROM pg_trigger WHERE tgrelid = to_regclass('{rows}') AND tgname = 'note_change')`),
			t.Name, now.Add(-undoFor)).Scan(&expired, &interrupted)
	}
	if err := look(); err != nil || !expired && !interrupted {
		return err
	}
	if err := tx.holdAlone(ctx, t); err != nil {
		return err
	}
	// An import may have finished since the first look.
	if err := look(); err != nil {
		return err
	}
	if err := tx.onTable(ctx, t, tidyRebuild); err != nil || !expired {
		return err
	}
	return tx.endUndo(ctx, t)
}
