package store

import (
	"context"
	"fmt"
	"time"

	"github.com/jackc/pgx/v5"
)

// partitioned is a table that is split by time, in UTC.
type partitioned struct {
	table   string
	monthly bool
	// spare is the percentage of each page that is left for its rows' next versions.
	spare int
}

var (
	sessionsByDay  = partitioned{table: "sessions"}
	chargesByMonth = partitioned{table: "charges", monthly: true, spare: 50}
)

// around returns the partition that holds t.
func (p partitioned) around(t time.Time) (name string, from, until time.Time) {
	year, month, day := t.UTC().Date()
	if p.monthly {
		from = time.Date(year, month, 1, 0, 0, 0, 0, time.UTC)
		return p.table + from.Format("_2006_01"), from, from.AddDate(0, 1, 0)
	}
	from = time.Date(year, month, day, 0, 0, 0, 0, time.UTC)
	return p.table + from.Format("_2006_01_02"), from, from.AddDate(0, 0, 1)
}

// makeRoom creates whichever partitions the rows need.
func makeRoom[Row any](ctx context.Context, s *Store, p partitioned, rows []Row, when func(Row) time.Time) error {
	var name string
	var from, until time.Time
	for _, row := range rows {
		if t := when(row); t.Before(from) || !t.Before(until) {
			name, from, until = p.around(t)
			if _, known := s.partitions.Load(name); known {
				continue
			}
			if err := s.addPartition(ctx, p, name, from, until); err != nil {
				return fmt.Errorf("adding partition %s: %w", name, err)
			}
			s.partitions.Store(name, true)
		}
	}
	return nil
}

// addPartition attaches a new table, because CREATE ... PARTITION OF would wait
// for every running export, and make all writers wait behind it.
func (s *Store) addPartition(ctx context.Context, p partitioned, name string, from, until time.Time) error {
	return pgx.BeginFunc(ctx, s.traffic, func(tx pgx.Tx) error {
		if _, err := tx.Exec(ctx, "SELECT pg_advisory_xact_lock($1)", lockPartitions); err != nil {
			return err
		}
		var exists bool
		const query = "SELECT EXISTS (SELECT FROM pg_tables WHERE schemaname = current_schema AND tablename = $1)"
		if err := tx.QueryRow(ctx, query, name).Scan(&exists); err != nil || exists {
			return err
		}
		_, err := tx.Exec(ctx, fmt.Sprintf(
			"CREATE TABLE %[2]s (LIKE %[1]s INCLUDING DEFAULTS INCLUDING CONSTRAINTS INCLUDING GENERATED) WITH (fillfactor = %[5]d);"+
				"ALTER TABLE %[1]s ATTACH PARTITION %[2]s FOR VALUES FROM ('%[3]s') TO ('%[4]s')",
			p.table, name, from.Format(time.RFC3339), until.Format(time.RFC3339), 100-p.spare))
		return err
	})
}
