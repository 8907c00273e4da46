package store

import (
	"context"
	"fmt"
	"time"

	"github.com/jackc/pgx/v5"
)

// DropOldSessions drops each day of sessions that lies wholly beyond the retention.
func (s *Store) DropOldSessions(ctx context.Context) error {
	installation, err := s.Installation(ctx)
	if err != nil {
		return err
	}
	oldestKept, _, _ := sessionsByDay.around(time.Now().UTC().AddDate(0, 0, -installation.RetentionDays))
	rows, _ := s.pool.Query(ctx, `SELECT relname::text FROM pg_inherits JOIN pg_class ON oid = inhrelid
		WHERE inhparent = 'sessions'::regclass AND relname ~ '^sessions_\d{4}_\d\d_\d\d$' AND relname < $1 ORDER BY relname`, oldestKept)
	names, err := pgx.CollectRows(rows, pgx.RowTo[string])
	if err != nil {
		return err
	}
	for _, name := range names {
		// Writers queue behind a DROP that waits for an export, so it gives up until the next time.
		if _, err := s.pool.Exec(ctx, "SET LOCAL lock_timeout = '2s'; DROP TABLE IF EXISTS "+name); err != nil {
			return fmt.Errorf("dropping %s: %w", name, err)
		}
		s.partitions.Delete(name)
	}
	return nil
}
