package store

import (
	"context"
	"errors"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/starhash/starhash/internal/lib/invalid"
)

// The most connections of the main pool that each kind of slow transaction takes. The rest wait without one.
const (
	changesAtOnce = 2
	bulkAtOnce    = 2
)

var atOneMoment = pgx.TxOptions{IsoLevel: pgx.RepeatableRead, AccessMode: pgx.ReadOnly}

// Tx is a transaction. Its own methods are the steps that are right only inside one.
type Tx struct {
	Parts
	*conn
	raw pgx.Tx
}

func (c *conn) begin(ctx context.Context, pool *pgxpool.Pool, options pgx.TxOptions, fn func(*Tx) error) error {
	return pgx.BeginTxFunc(ctx, pool, options, func(raw pgx.Tx) error {
		inside := c.through(raw, raw, raw)
		return fn(&Tx{inside.all, inside, raw})
	})
}

// Change runs fn in a transaction, which an error undoes. Changes run one at a
// time, so what fn has checked still holds when it commits.
func (s *Store) Change(ctx context.Context, fn func(*Tx) error) error {
	return inTurn(ctx, s.changing, func() error {
		return s.transact(ctx, s.pool, pgx.TxOptions{}, func(tx *Tx) error {
			// Without the time-out, a node that froze here would stop all changes for good.
			const lock = "SELECT set_config('idle_in_transaction_session_timeout', '1min', true), pg_advisory_xact_lock($1)"
			if _, err := tx.raw.Exec(ctx, lock, lockChanges); err != nil {
				return err
			}
			return fn(tx)
		})
	})
}

// Write runs fn in a short transaction that takes no turn among changes, so what fn has checked may change meanwhile.
func (s *Store) Write(ctx context.Context, fn func(*Tx) error) error {
	// Each statement must see what was committed while the one before waited for a row.
	return s.transact(ctx, s.pool, pgx.TxOptions{IsoLevel: pgx.ReadCommitted}, func(tx *Tx) error {
		// The time-out frees the rows of a node that freezes here.
		if _, err := tx.raw.Exec(ctx, "SET LOCAL idle_in_transaction_session_timeout = '1min'"); err != nil {
			return err
		}
		return fn(tx)
	})
}

// WriteBulk is Write for a whole file or list.
func (s *Store) WriteBulk(ctx context.Context, fn func(*Tx) error) error {
	return inTurn(ctx, s.writingBulk, func() error { return s.Write(ctx, fn) })
}

// View runs fn on the database as it stood at one moment.
func (s *Store) View(ctx context.Context, fn func(*Tx) error) error {
	return s.transact(ctx, s.pool, atOneMoment, fn)
}

// Export is View for reading many records, on a connection that only exports use.
// Old partitions cannot be dropped meanwhile, so fn should not wait for a person.
func (s *Store) Export(ctx context.Context, fn func(*Tx) error) error {
	return s.transact(ctx, s.exports, atOneMoment, func(tx *Tx) error {
		if _, err := tx.raw.Exec(ctx, "SET LOCAL idle_in_transaction_session_timeout = '10min'"); err != nil {
			return err
		}
		return fn(tx)
	})
}

func (s *Store) transact(ctx context.Context, pool *pgxpool.Pool, options pgx.TxOptions, fn func(*Tx) error) error {
	err := s.begin(ctx, pool, options, fn)
	const badByte, badEscape = "22021", "22P05"
	if refusal, ok := errors.AsType[*pgconn.PgError](err); ok && (refusal.Code == badByte || refusal.Code == badEscape) {
		return invalid.New("", "a text holds the character NUL, or bytes that are not UTF-8, which cannot be stored; type it again")
	}
	return err
}

// inTurn runs fn once there is a place in turns, whose capacity is how many may run at once.
func inTurn(ctx context.Context, turns chan struct{}, fn func() error) error {
	select {
	case turns <- struct{}{}:
		defer func() { <-turns }()
		return fn()
	case <-ctx.Done():
		return ctx.Err()
	}
}
