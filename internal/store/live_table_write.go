package store

import (
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/starhash/starhash/internal/engine"
	"github.com/starhash/starhash/internal/table"
)

// Nodes take turns at writing a table, a batch at a time. A transaction is two trips to the database: one takes
// the turn and reads what the batch is about, and the other writes what was decided and commits.
// So each cap is judged on all that came before, and two nodes cannot deadlock.

const (
	// writesInTurn is the most requests in one transaction.
	writesInTurn = 1000
	// lockTableWrites is the first key of the advisory lock of the node whose turn it is. The second is the table.
	lockTableWrites = 0x5354_5752
	// askAgainAfter spares a database that is starting.
	askAgainAfter = 100 * time.Millisecond
)

// tableChange is the work of one transaction, for requests of one shape.
type tableChange interface {
	// read queues the queries that decide needs.
	read(*pgx.Batch)
	// decide answers one request, given those before it.
	decide(*asked) (table.Outcome, error)
	// write queues what has been decided.
	write(*pgx.Batch)
}

type newTableChange func(*LiveTable, []*asked) tableChange

func (t *LiveTable) writeAll(all []*asked, change newTableChange) {
	for some := range slices.Chunk(all, writesInTurn) {
		ctx, cancel := context.WithTimeout(t.store.open, tableTimeout)
		t.write(ctx, some, change)
		cancel()
	}
}

// write answers requests. It tries again only what is known to have been undone.
func (t *LiveTable) write(ctx context.Context, all []*asked, change newTableChange) {
	all = slices.DeleteFunc(slices.Clone(all), (*asked).isAnswered)
	if len(all) == 0 {
		return
	}
	err := inTurn(ctx, t.writing, func() error { return t.transact(ctx, all, change(t, all)) })
	if err == nil || errors.Is(err, engine.ErrUnconfirmed) {
		t.settle(all, err)
		return
	}
	for _, a := range all {
		a.stage.CompareAndSwap(askWriting, askWaiting)
	}
	switch code := refusalCode(err); {
	case code == lockNotAvailable || code == deadlockFound || code == uniqueViolation:
		// A person was changing the same rows.
		t.write(ctx, all, change)
	case len(all) > 1 && isAboutData(code):
		t.write(ctx, all[:len(all)/2], change)
		t.write(ctx, all[len(all)/2:], change)
	default:
		failAll(all, err)
	}
}

// isAboutData reports whether a code is of the classes that one row's values can cause.
func isAboutData(code string) bool {
	return strings.HasPrefix(code, "22") || strings.HasPrefix(code, "23") || strings.HasPrefix(code, "54")
}

// settle answers the requests of a transaction that has committed, or with doubt may have.
func (t *LiveTable) settle(all []*asked, doubt error) {
	var untold []table.Row
	for _, a := range all {
		var told bool
		switch {
		case a.refusal != nil:
			a.answer(table.Outcome{}, a.refusal)
		case doubt != nil:
			a.answer(table.Outcome{}, doubt)
		default:
			told = a.answer(a.outcome, nil)
		}
		if a.Action == table.Claim && !told {
			untold = append(untold, a.outcome.Rows...)
		}
	}
	if len(untold) > 0 {
		go t.giveBack(untold)
	}
}

// transact returns nil if it committed, and engine.ErrUnconfirmed if that cannot be found out. After any other error nothing is written.
func (t *LiveTable) transact(ctx context.Context, all []*asked, change tableChange) error {
	sent := false
	err := t.withTurn(ctx, func(reads *pgx.Batch) {
		t.checkColumns(reads, all[0].Request)
		change.read(reads)
	}, func(writes *pgx.Batch) {
		for _, a := range all {
			a.outcome, a.refusal = table.Outcome{}, nil
			if a.stage.CompareAndSwap(askWaiting, askWriting) {
				a.outcome, a.refusal = change.decide(a)
			}
		}
		change.write(writes)
		if sent = writes.Len() > 0; sent {
			t.batches++
			writes.Queue(`INSERT INTO table_writers VALUES ($1, $2, now()) ON CONFLICT (id) DO UPDATE SET batch = $2, at = now()`, t.writer, t.batches)
		}
	})
	if err == nil || !sent || refusalCode(err) != "" {
		return err
	}
	switch committed, known := t.findOut(); {
	case !known:
		return engine.ErrUnconfirmed
	case committed:
		return nil
	}
	return err
}

// withTurn runs the two trips of a transaction that has the table's turn.
func (t *LiveTable) withTurn(ctx context.Context, read, write func(*pgx.Batch)) error {
	return t.store.pool.AcquireFunc(ctx, func(conn *pgxpool.Conn) error {
		var reads, writes pgx.Batch
		reads.Queue("BEGIN ISOLATION LEVEL READ COMMITTED")
		// This is shorter than PostgreSQL's wait before it looks for a deadlock, so a person's change is never the one undone.
		reads.Queue("SET LOCAL lock_timeout = '500ms'")
		reads.Queue(t.sql("LOCK TABLE {rows} IN ROW EXCLUSIVE MODE"))
		reads.Queue("SELECT pg_advisory_xact_lock($1, $2)", lockTableWrites, t.id)
		read(&reads)
		err := conn.SendBatch(ctx, &reads).Close()
		if err == nil {
			write(&writes)
			writes.Queue("COMMIT")
			err = conn.SendBatch(ctx, &writes).Close()
		}
		if err != nil {
			// If this fails too, the pool closes the connection.
			_, _ = conn.Exec(ctx, "ROLLBACK")
		}
		return err
	})
}

// checkColumns fails a transaction if its sessions began before a change to the key, or to a column that they use.
func (t *LiveTable) checkColumns(reads *pgx.Batch, r *table.Request) {
	reads.Queue("SELECT key, columns FROM tables WHERE id = $1", t.id).QueryRow(func(row pgx.Row) error {
		var now table.Definition
		if err := row.Scan(&now.Key, &now.Columns); err != nil {
			return found(err)
		}
		changed := func(value table.Value) bool {
			was, _ := r.Table.TypeOf(value.Column)
			is, _ := now.TypeOf(value.Column)
			return was != is
		}
		if now.Key != r.Table.Key || slices.ContainsFunc(slices.Concat(r.Where, r.Set, r.Add), changed) {
			return errTableChanged
		}
		return nil
	})
}

// findOut learns whether the latest transaction committed, when its connection was lost.
// It waits for the table's turn, which that transaction has until it is over one way or the other.
func (t *LiveTable) findOut() (committed, known bool) {
	err := t.persist(tableTimeout, func(ctx context.Context) error {
		return t.withTurn(ctx, func(reads *pgx.Batch) {
			const query = "SELECT EXISTS (SELECT FROM table_writers WHERE id = $1 AND batch = $2)"
			reads.Queue(query, t.writer, t.batches).QueryRow(func(row pgx.Row) error { return row.Scan(&committed) })
		}, func(*pgx.Batch) {})
	})
	return committed, err == nil
}

// persist repeats work until it succeeds, the table is gone or the time is up.
func (t *LiveTable) persist(limit time.Duration, work func(context.Context) error) error {
	ctx, cancel := context.WithTimeout(t.store.open, limit)
	defer cancel()
	for {
		attempt, stop := context.WithTimeout(ctx, tableTimeout)
		err := work(attempt)
		stop()
		if err == nil || refusalCode(err) == undefinedTable {
			return err
		}
		select {
		case <-ctx.Done():
			return err
		case <-time.After(askAgainAfter):
		}
	}
}
