package store

import (
	"context"
	"fmt"
	"time"

	"github.com/jackc/pgx/v5"
)

// DropOldSessions drops each day of sessions that lies wholly beyond the retention.
func (s Upkeep) DropOldSessions(ctx context.Context) error { return s.dropOldDays(ctx, sessionsByDay) }

func (s Upkeep) dropOldDays(ctx context.Context, p partitioned) error {
	installation, err := s.all.Config.Installation(ctx)
	if err != nil {
		return err
	}
	oldestKept, _, _ := p.around(time.Now().UTC().AddDate(0, 0, -installation.RetentionDays))
	rows, _ := s.pool.Query(ctx, `SELECT relname::text FROM pg_inherits JOIN pg_class ON oid = inhrelid
		WHERE inhparent = $1::text::regclass AND relname ~ ('^' || $1 || '_\d{4}_\d\d_\d\d$') AND relname < $2 ORDER BY relname`, p.table, oldestKept)
	names, err := pgx.CollectRows(rows, pgx.RowTo[string])
	if err != nil {
		return err
	}
	for _, name := range names {
		// Writers queue behind a DROP that waits for an export, so it gives up until the next time.
		if _, err := s.pool.Exec(ctx, "SET LOCAL lock_timeout = '2s'; DROP TABLE IF EXISTS "+name); err != nil {
			return fmt.Errorf("dropping %s: %w", name, err)
		}
		s.partitions.known.Delete(name)
	}
	return nil
}
