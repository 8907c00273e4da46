package store

import (
	"context"
	"errors"
	"io"
	"iter"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/starhash/starhash/internal/table"
)

// importsAtOnce is how many connections one process opens for imports.
const importsAtOnce = 4

// Staging is a connection of its own, on which a file's rows wait in a temporary table to be compared with
// a table and merged into it. If its process dies, PostgreSQL drops the rows and frees its locks.
type Staging struct {
	store *Store
	conn  *pgx.Conn
	// staged counts the rows that have been given to Stage.
	staged int64
}

// Staging runs fn on a new connection.
func (s *Store) Staging(ctx context.Context, fn func(*Staging) error) error {
	return inTurn(ctx, s.importing, func() error {
		conn, err := pgx.ConnectConfig(ctx, s.pool.Config().ConnConfig)
		if err != nil {
			return err
		}
		defer func() {
			last, cancel := context.WithTimeout(context.WithoutCancel(ctx), time.Second)
			defer cancel()
			// The locks would go with the connection, but a moment after the caller has moved on.
			_, _ = conn.Exec(last, "SELECT pg_advisory_unlock_all()")
			_ = conn.Close(last)
		}()
		// The time-outs end the work of a process that freezes or vanishes.
		// Pages go to disk as they are written, because gigabytes that went together would hold up every commit.
		_, err = conn.Exec(ctx, `SET work_mem = '64MB'; SET maintenance_work_mem = '256MB'; SET jit = off; SET statement_timeout = 0;
			SET plan_cache_mode = force_custom_plan; SET idle_in_transaction_session_timeout = '5s'; SET idle_session_timeout = '1h';
			SET tcp_keepalives_idle = 30; SET tcp_keepalives_interval = 10; SET tcp_keepalives_count = 3; SET backend_flush_after = '1MB';
			CREATE TEMP TABLE no_rows (`+rowLayout+`);
			CREATE TEMP TABLE staged (n bigint, claimed_at timestamptz, line integer, rejected boolean, key text COLLATE "C",
				cells jsonb, matches jsonb, claimed_by text COLLATE "C", skipped jsonb, id bigint)`)
		if err != nil {
			return err
		}
		compressLog(ctx, conn)
		return fn(&Staging{store: s, conn: conn})
	})
}

// Lost reports whether the connection has failed.
func (s *Staging) Lost() bool { return s.conn.IsClosed() }

// StagedRow is a row of a file.
type StagedRow struct {
	// Row has cells by the columns of the file, and no id.
	table.Row
	Line int
	// Skipped names the columns whose cells the file does not give, such as masked numbers.
	Skipped []string
	// Rejected rows are staged for their keys, so that replacing does not remove the rows which they stand for.
	Rejected bool
}

// Stage takes rows whose cells follow d.
func (s *Staging) Stage(ctx context.Context, d *table.Definition, rows iter.Seq2[StagedRow, error]) error {
	const batchSize = 1 << 20
	batch := newCopyRows()
	defer func() { batch.free() }()
	send := func() error {
		return batch.into(ctx, s.conn.PgConn(), "staged (n, claimed_at, line, rejected, key, cells, matches, claimed_by, skipped)")
	}
	for row, err := range rows {
		if err != nil {
			return err
		}
		s.staged++
		batch.stagedRow(d, s.staged, row)
		if len(batch.data) > batchSize {
			if err := send(); err != nil {
				return err
			}
			batch.free()
			batch = newCopyRows()
		}
	}
	return send()
}

func (c *copyRows) stagedRow(d *table.Definition, n int64, row StagedRow) {
	const null, jsonbVersion = -1, 1
	textOrNull := func(text string) {
		if text == "" {
			c.length(null)
		} else {
			c.text(text)
		}
	}
	c.row(9)
	c.int64(n)
	if row.Claimed() {
		c.time(row.ClaimedAt)
	} else {
		c.length(null)
	}
	c.int32(row.Line)
	c.bool(row.Rejected)
	textOrNull(d.KeyOf(row.Cells))
	for _, matches := range []bool{false, true} {
		c.written(func(out []byte) []byte { return appendCells(append(out, jsonbVersion), d.Columns, row.Cells, matches) })
	}
	textOrNull(row.ClaimedBy)
	if len(row.Skipped) == 0 {
		c.length(null)
		return
	}
	c.written(func(out []byte) []byte {
		out = append(out, jsonbVersion, '[')
		for _, column := range row.Skipped {
			out = append(appendJSONString(out, column), ',')
		}
		return append(out[:len(out)-1], ']')
	})
}

// Repeat is a line whose key an earlier line has.
type Repeat struct{ Line, First int }

// DropRepeats removes each staged row whose key an earlier one has. It counts them, and lists up to limit.
func (s *Staging) DropRepeats(ctx context.Context, limit int) (count int64, repeats []Repeat, err error) {
	const index = "CREATE UNIQUE INDEX ON staged (key)"
	if _, err = s.conn.Exec(ctx, index); !hasCode(err, uniqueViolation) {
		return 0, nil, err
	}
	rows, _ := s.conn.Query(ctx, `WITH gone AS (DELETE FROM staged s USING (`+repeated+`) r WHERE s.n = r.n RETURNING s.line, r.first, s.rejected)
		SELECT line, first, count(*) OVER () FROM gone WHERE NOT rejected ORDER BY line LIMIT $1`, limit)
	repeats, err = pgx.CollectRows(rows, func(row pgx.CollectableRow) (r Repeat, err error) {
		err = row.Scan(&r.Line, &r.First, &count)
		return r, err
	})
	if err == nil {
		_, err = s.conn.Exec(ctx, index)
	}
	return count, repeats, err
}

const repeated = `SELECT * FROM (SELECT n, first_value(line) OVER same AS first, row_number() OVER same AS place FROM staged
	WINDOW same AS (PARTITION BY key ORDER BY rejected, n)) ranked WHERE place > 1`

// DropKnown removes the staged rows whose keys an earlier one has, or the table has, and counts them.
func (s *Staging) DropKnown(ctx context.Context, t Table) (int64, error) {
	repeats, err := s.conn.Exec(ctx, "DELETE FROM staged s USING ("+repeated+") r WHERE s.n = r.n")
	if err != nil {
		return 0, err
	}
	known, err := s.conn.Exec(ctx, "DELETE FROM staged s USING "+rowsOrNone(t)+" r WHERE r.key = s.key")
	return repeats.RowsAffected() + known.RowsAffected(), err
}

// rowsOrNone is rowsOf for a table that may not be stored yet.
func rowsOrNone(t Table) string {
	if t.ID == 0 {
		return "no_rows"
	}
	return rowsOf(t.ID)
}

// TakeImport reports whether nobody else is working on an import, and if so keeps others off it.
func (s *Staging) TakeImport(ctx context.Context, id int64) (taken bool, err error) {
	err = s.conn.QueryRow(ctx, "SELECT pg_try_advisory_lock($1, $2)", lockImport, id).Scan(&taken)
	return taken, err
}

// TakeTable waits for a table's other imports, and returns it with columns that nobody else can now change.
func (s *Staging) TakeTable(ctx context.Context, name string) (Table, error) {
	t, err := s.store.Tables.Table(ctx, name)
	if err != nil {
		return t, err
	}
	// A statement that waited for the lock would keep its snapshot, and so hold up vacuuming and the building of indexes.
	err = patiently(ctx, func() error {
		var taken bool
		if err := s.conn.QueryRow(ctx, "SELECT pg_try_advisory_lock($1, $2)", lockShape, t.ID).Scan(&taken); err != nil || taken {
			return err
		}
		return errTableBusy
	})
	if err != nil {
		return t, err
	}
	return s.store.Tables.Table(ctx, name)
}

// patiently calls try until the table is not busy.
func patiently(ctx context.Context, try func() error) error {
	for {
		if err := try(); !errors.Is(err, errTableBusy) {
			return err
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(500 * time.Millisecond):
		}
	}
}

// CopyFile writes an import's file to w.
func (s *Staging) CopyFile(ctx context.Context, id int64, w io.Writer) error {
	var piece []byte
	rows, _ := s.conn.Query(ctx, "SELECT content FROM table_import_pieces WHERE import_id = $1 ORDER BY position", id)
	_, err := pgx.ForEachRow(rows, []any{&piece}, func() error {
		_, err := w.Write(piece)
		return err
	})
	return err
}
