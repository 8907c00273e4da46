package store

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/starhash/starhash/internal/store/db"
)

const checkViolation = "23514"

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

// partitions makes partitions, outside any transaction that is about to use them.
type partitions struct {
	pool *pgxpool.Pool
	// known holds the names of those that are known to exist.
	known sync.Map
}

// makeRoom creates whichever partitions the rows need.
func makeRoom[Row any](ctx context.Context, s *partitions, p partitioned, rows []Row, when func(Row) time.Time) error {
	var name string
	var from, until time.Time
	for _, row := range rows {
		if t := when(row); t.Before(from) || !t.Before(until) {
			name, from, until = p.around(t)
			if _, known := s.known.Load(name); known {
				continue
			}
			if err := s.add(ctx, p, name, from, until); err != nil {
				return fmt.Errorf("adding partition %s: %w", name, err)
			}
			s.known.Store(name, true)
		}
	}
	return nil
}

// mending runs a write that calls makeRoom and may be repeated. A partition that was known
// to exist can be gone, as after a failover: the write is then run again, and looks for each anew.
func (s *partitions) mending(write func() error) error {
	err := write()
	// A row that has no partition violates a check that has no name.
	if failure, ok := errors.AsType[*pgconn.PgError](err); !ok || failure.Code != checkViolation || failure.ConstraintName != "" {
		return err
	}
	s.known.Clear()
	return write()
}

// add attaches a table, because CREATE ... PARTITION OF would wait
// for every running export, and make all writers wait behind it.
func (s *partitions) add(ctx context.Context, p partitioned, name string, from, until time.Time) error {
	return pgx.BeginTxFunc(ctx, s.pool, pgx.TxOptions{IsoLevel: pgx.ReadCommitted}, func(tx pgx.Tx) error {
		if _, err := tx.Exec(ctx, "SELECT pg_advisory_xact_lock($1)", lockPartitions); err != nil {
			return err
		}
		const query = `SELECT inhrelid IS NOT NULL, coalesce(inhdetachpending, false)
			FROM pg_class LEFT JOIN pg_inherits ON inhrelid = oid
			WHERE relname = $1 AND relnamespace = (SELECT oid FROM pg_namespace WHERE nspname = current_schema)`
		var attached, detaching bool
		var statements string
		switch err := tx.QueryRow(ctx, query, name).Scan(&attached, &detaching); {
		case errors.Is(err, pgx.ErrNoRows):
			statements = p.create(name)
		case err != nil || attached && !detaching:
			return err
		default:
			if statements, err = p.prepareDetached(ctx, tx, name, detaching); err != nil {
				return err
			}
		}
		statements += fmt.Sprintf("ALTER TABLE %s ATTACH PARTITION %s FOR VALUES FROM ('%s') TO ('%s')",
			p.table, name, from.Format(time.RFC3339), until.Format(time.RFC3339))
		_, err := tx.Exec(ctx, statements)
		return err
	})
}

func (p partitioned) create(name string) string {
	const statement = "CREATE TABLE %s (LIKE %s INCLUDING DEFAULTS INCLUDING CONSTRAINTS INCLUDING GENERATED) WITH (fillfactor = %d);"
	return fmt.Sprintf(statement, name, p.table, 100-p.spare)
}

// prepareDetached returns the statements that come before a table with a partition's name is attached.
// One that has rows is kept, since they may be fees that are paid. An empty one is made again, whatever its columns.
func (p partitioned) prepareDetached(ctx context.Context, tx pgx.Tx, name string, detaching bool) (statements string, err error) {
	if p == chargesByMonth {
		// A batch that looked for fees while the table was detached must fail, and not write to it once it is back.
		if err := db.New(tx).LockLedger(ctx, lockLimits); err != nil {
			return "", err
		}
	}
	if detaching {
		// DETACH CONCURRENTLY was interrupted.
		return fmt.Sprintf("ALTER TABLE %s DETACH PARTITION %s FINALIZE;", p.table, name), nil
	}
	if _, err := tx.Exec(ctx, "LOCK TABLE "+name+" IN SHARE MODE"); err != nil {
		return "", err
	}
	var hasRows bool
	if err := tx.QueryRow(ctx, "SELECT EXISTS (SELECT FROM "+name+")").Scan(&hasRows); err != nil || hasRows {
		return "", err
	}
	return "DROP TABLE " + name + ";" + p.create(name), nil
}
