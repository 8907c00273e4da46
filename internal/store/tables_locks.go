package store

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/starhash/starhash/internal/lib/invalid"
)

// The first halves of the keys of advisory locks. The second is the id of a table or of an import.
const (
	// lockShape is held by whoever changes a table's columns or makes its next copy.
	lockShape int32 = 0x5354_0001 + iota
	// lockImport is held by whoever works on an import.
	lockImport
	// lockDraws is held by whoever draws from a table.
	lockDraws
)

// PostgreSQL's codes.
const (
	undefinedTable = "42P01"
	queryCanceled  = "57014"
)

func hasCode(err error, codes ...string) bool {
	refusal, ok := errors.AsType[*pgconn.PgError](err)
	return ok && slices.Contains(codes, refusal.Code)
}

var errTableBusy = errors.New("the table is busy")

// stopTraffic locks a table's rows, and its other copies, in a mode that keeps live traffic waiting.
// Traffic also queues behind a request for such a lock, so it gives errTableBusy rather than wait for long.
func (tx *Tx) stopTraffic(ctx context.Context, t Table, mode string) error {
	var copies []string
	const existing = "SELECT ARRAY(SELECT name FROM unnest(ARRAY['{rows}', '{previous}', '{next}']) name WHERE to_regclass(name) IS NOT NULL)"
	if err := tx.raw.QueryRow(ctx, tableSQL(t.ID, existing)).Scan(&copies); err != nil || len(copies) == 0 {
		return cmp.Or(err, ErrNotFound)
	}
	lock := "LOCK TABLE " + strings.Join(copies, ", ") + " IN "
	// This lock lets traffic through, and makes autovacuum give way.
	err := tx.onTable(ctx, t, "SET LOCAL lock_timeout = '3s';"+lock+"SHARE UPDATE EXCLUSIVE MODE")
	var longReader bool
	if err == nil && mode == excludeAll {
		err = tx.raw.QueryRow(ctx, `SELECT EXISTS (SELECT FROM pg_locks JOIN pg_stat_activity USING (pid)
			WHERE relation = ANY ($1::text[]::regclass[]) AND datname = current_database() AND granted AND pid <> pg_backend_pid()
			AND xact_start < clock_timestamp() - interval '2s')`, copies).Scan(&longReader)
	}
	if err == nil && !longReader {
		err = tx.onTable(ctx, t, "SET LOCAL lock_timeout = '250ms';"+lock+mode+" MODE; SET LOCAL lock_timeout TO DEFAULT")
	}
	if longReader || hasCode(err, lockNotAvailable) {
		return errTableBusy
	}
	return err
}

// The modes of stopTraffic.
const (
	excludeWriters = "SHARE ROW EXCLUSIVE"
	excludeAll     = "ACCESS EXCLUSIVE"
)

// holdShape keeps imports off a table until the transaction ends.
func (tx *Tx) holdShape(ctx context.Context, t Table) error {
	var held bool
	if err := tx.raw.QueryRow(ctx, "SELECT pg_try_advisory_xact_lock($1, $2)", lockShape, t.ID).Scan(&held); err != nil || held {
		return err
	}
	return invalid.New("", "rows are being imported into %s; try again when that has finished", t.Name)
}

// holdAlone is holdShape, and keeps everyone else off the rows too.
func (tx *Tx) holdAlone(ctx context.Context, t Table) error {
	if err := tx.holdShape(ctx, t); err != nil {
		return err
	}
	err := tx.stopTraffic(ctx, t, excludeAll)
	if errors.Is(err, errTableBusy) {
		return invalid.New("", "%s is being exported or searched; try again in a moment", t.Name)
	}
	return err
}

// TableToWrite returns a table whose rows, and the types of whose columns, stay in place until the transaction ends.
func (tx *Tx) TableToWrite(ctx context.Context, name string) (Table, error) {
	t, err := tx.Tables.Table(ctx, name)
	if err != nil {
		return t, err
	}
	if err := tx.onTable(ctx, t, "LOCK TABLE {rows} IN ROW EXCLUSIVE MODE"); err != nil {
		return t, err
	}
	return tx.Tables.Table(ctx, name)
}

// onTable runs SQL in which tableSQL fills in the names.
func (tx *Tx) onTable(ctx context.Context, t Table, sql string, args ...any) error {
	_, err := tx.raw.Exec(ctx, tableSQL(t.ID, sql), args...)
	if hasCode(err, undefinedTable) {
		return ErrNotFound
	}
	return err
}

// hasPrevious reports whether the copy from before a table's last import is still kept.
func (tx *Tx) hasPrevious(ctx context.Context, t Table) (has bool, err error) {
	err = tx.raw.QueryRow(ctx, tableSQL(t.ID, "SELECT to_regclass('{previous}') IS NOT NULL")).Scan(&has)
	return has, err
}

// touchTable has the nodes read a table again. Removed holds the ids of the rows that were deleted.
func (tx *Tx) touchTable(ctx context.Context, t Table, removed ...int64) error {
	err := tx.onTable(ctx, t, `UPDATE tables SET version = version + 1, changed_at = now(),
		counted = counted - (SELECT count(*) FROM unnest($1::bigint[]) gone WHERE gone <= counted_to) WHERE id = {table}`, removed)
	if err != nil {
		return err
	}
	return tx.AnnounceChange(ctx)
}
