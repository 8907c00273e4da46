package store

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5"

	"github.com/starhash/starhash/internal/store/db"
	"github.com/starhash/starhash/internal/table"
)

const (
	// indexedFrom is the number of rows from which a table gets indexes for its menus.
	indexedFrom = 1000
	// An entry of an index has room for so many of a request's conditions, and of the columns of its order.
	indexedConditions = 8
	indexedRanks      = 3
	// lockTableIndexes is the first key of the advisory lock of the node that makes a table's indexes. The second is the table.
	lockTableIndexes = 0x5354_4958
)

// menuIndex is what follows the table's name in the SQL of an index for menus.
type menuIndex string

// name follows the name of the table in that of the index.
func (x menuIndex) name() string {
	sum := sha256.Sum256([]byte(x))
	return fmt.Sprintf("_for_%x", sum[:8])
}

// index returns the index that serves the query, unless those that every table has do.
func (q tableQuery) index() (index menuIndex, needed bool) {
	searches := lettersOf(q.Request) != ""
	if q.namesFewRows() || len(q.Where)+len(q.Order) == 0 && q.Distinct == "" && !searches {
		return "", false
	}
	parts := each(q.Where, func(v table.Value) string { return q.token(v.Column) })
	slices.Sort(parts)
	parts = parts[:min(len(parts), indexedConditions)]
	order := q.order(indexedID)
	if len(q.Order) > indexedRanks {
		order = order[:indexedRanks]
	}
	switch {
	case searches && (q.Starts.Column == table.ClaimedAt || q.StartsElse == table.ClaimedAt):
		// PostgreSQL cannot index the text of a day.
		return "", false
	case searches && !q.searchesInOrder():
		order = []string{head(q.searched())}
	case q.Distinct != "":
		parts = append(parts, q.token(q.Distinct))
	}
	index = menuIndex("(" + strings.Join(append(parts, order...), ", ") + ")")
	if q.Free {
		index += " WHERE claimed_at IS NULL"
	}
	return index, true
}

// indexesFor returns the indexes that serve requests of some shapes, by name.
func indexesFor(shapes []table.Request) map[string]menuIndex {
	wanted := map[string]menuIndex{}
	want := func(r table.Request) {
		if index, needed := (tableQuery{&r}).index(); needed {
			wanted[index.name()] = index
		}
	}
	for _, shape := range shapes {
		want(shape)
		if shape.Action == table.Claim {
			shape.Free = true
			want(shape)
		}
	}
	return wanted
}

// menuIndexes returns the names of a table's indexes for menus: all of them, and those that can be used.
func menuIndexes(ctx context.Context, from db.DBTX, id int64) (all, ready []string, err error) {
	const query = `SELECT coalesce(array_agg(name), '{}'), coalesce(array_agg(name) FILTER (WHERE indisvalid), '{}')
		FROM pg_index JOIN pg_class ON oid = indexrelid, substring(relname::text, '_for_[0-9a-f]+$') name
		WHERE indrelid = to_regclass($1) AND name IS NOT NULL`
	err = from.QueryRow(ctx, query, rowsOf(id)).Scan(&all, &ready)
	return all, ready, err
}

// NoteIndexes finds out which indexes the table has, since requests make the most of those that they know of.
// It reports whether KeepIndexes has anything to do for requests of some shapes.
func (t *LiveTable) NoteIndexes(ctx context.Context, shapes []table.Request) (due bool, err error) {
	all, ready, err := menuIndexes(ctx, t.store.sql, t.id)
	if err != nil {
		return false, err
	}
	t.indexes.Store(&ready)
	wanted := indexesFor(shapes)
	if len(ready) < len(all) || slices.ContainsFunc(all, func(name string) bool { return wanted[name] == "" }) {
		return true, nil
	}
	if len(ready) == len(wanted) {
		return false, nil
	}
	err = t.store.sql.QueryRow(ctx, t.sql("SELECT count(*) = $1 FROM (SELECT FROM {rows} LIMIT $1) head"), indexedFrom).Scan(&due)
	return due, err
}

// KeepIndexes gives the table the indexes that requests of some shapes need, and drops those for other shapes.
// That can take minutes, on a connection of its own, and holds up no read or write. If another node is at it, it does nothing.
func (t *LiveTable) KeepIndexes(ctx context.Context, shapes []table.Request) error {
	conn, err := pgx.ConnectConfig(ctx, t.store.pool.Config().ConnConfig)
	if err != nil {
		return err
	}
	defer func() { _ = conn.Close(ctx) }()
	var ours bool
	if err := conn.QueryRow(ctx, "SELECT pg_try_advisory_lock($1, $2)", lockTableIndexes, t.id).Scan(&ours); err != nil || !ours {
		return err
	}
	all, ready, err := menuIndexes(ctx, conn, t.id)
	if err != nil {
		return err
	}
	var failures []error
	run := func(sql string) {
		_, err := conn.Exec(ctx, t.sql(sql))
		failures = append(failures, err)
	}
	// Sessions need the other cores.
	run("SET max_parallel_maintenance_workers = 0")
	wanted := indexesFor(shapes)
	for name, index := range wanted {
		if !slices.Contains(ready, name) {
			// A build that was cut short leaves one that cannot be used.
			run("DROP INDEX CONCURRENTLY IF EXISTS {rows}" + name)
			run("CREATE INDEX CONCURRENTLY {rows}" + name + " ON {rows} " + string(index))
		}
	}
	for _, name := range all {
		if wanted[name] == "" {
			run("DROP INDEX CONCURRENTLY IF EXISTS {rows}" + name)
		}
	}
	run("ANALYZE {rows}")
	_, err = t.NoteIndexes(ctx, shapes)
	return errors.Join(append(failures, err)...)
}

// sql fills in the table's names. It is tableSQL for what is run too often to make a replacer each time.
func (t *LiveTable) sql(text string) string { return strings.ReplaceAll(text, "{rows}", rowsOf(t.id)) }
