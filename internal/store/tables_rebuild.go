package store

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5"

	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/table"
)

// An import never writes to the rows that menus use. It makes a merged copy beside them, while a trigger
// notes which rows change. It merges those again until few are left, then stops traffic
// for a moment to merge the last ones and give the copy the table's name. Undoing does the same.

// fewChanges is how many changed rows may be left to merge while traffic waits.
const fewChanges = 1000

// Rebuild merges the staged rows into a table from TakeTable, at once or not at all.
// Finish runs in the transaction that does it, while traffic waits.
func (s *Staging) Rebuild(ctx context.Context, m Merge, finish func(*Tx) error) error {
	t := m.Table
	lastID, err := s.follow(ctx, m)
	if err != nil {
		return err
	}
	if _, err := s.conn.Exec(ctx, tableSQL(t.ID, "CREATE TABLE {next} ("+rowLayout+")")); err != nil {
		return err
	}
	// In the order of their ids, the next free rows lie together.
	made, err := s.conn.Exec(ctx, tableSQL(t.ID, m.insert(lastID, "true")+" ORDER BY 1"))
	if err != nil {
		return err
	}
	if !m.undo {
		if err := CheckTableSize(made.RowsAffected()); err != nil {
			return err
		}
	}
	// Otherwise PostgreSQL would write every page again soon, under live traffic.
	if _, err := s.conn.Exec(ctx, tableSQL(t.ID, "VACUUM {next}")); err != nil {
		return err
	}
	indexes, err := s.copyIndexes(ctx, t)
	if err != nil {
		return err
	}
	for _, name := range m.spare {
		var filled bool
		if err := s.conn.QueryRow(ctx, tableSQL(t.ID, "SELECT EXISTS (SELECT FROM {next} WHERE cells ? $1)"), name).Scan(&filled); err != nil {
			return err
		}
		if !filled {
			m.Table.Columns = slices.DeleteFunc(slices.Clone(m.Table.Columns), func(column table.Column) bool { return column.Name == name })
		}
	}
	r := rebuild{Merge: m, lastID: lastID, rows: made.RowsAffected(), indexes: indexes}
	return patiently(ctx, func() error {
		// Each round is shorter than the last, unless traffic writes faster than this merges.
		for round, changes := 0, int64(fewChanges+1); changes > fewChanges && round < 20; round++ {
			err := s.transact(ctx, pgx.RepeatableRead, func(tx *Tx) (err error) {
				changes, err = r.catchUp(ctx, tx)
				return err
			})
			if err != nil {
				return err
			}
		}
		return s.transact(ctx, pgx.ReadCommitted, func(tx *Tx) error {
			if err := r.swap(ctx, tx); err != nil {
				return err
			}
			return finish(tx)
		})
	})
}

func (s *Staging) transact(ctx context.Context, level pgx.TxIsoLevel, fn func(*Tx) error) error {
	return pgx.BeginTxFunc(ctx, s.conn, pgx.TxOptions{IsoLevel: level}, func(raw pgx.Tx) error {
		inside := s.store.through(raw, raw, raw)
		return fn(&Tx{inside.all, inside, raw})
	})
}

// follow begins to note the rows that change. It sets aside ids for the staged rows, and returns the one before them.
func (s *Staging) follow(ctx context.Context, m Merge) (lastID int64, err error) {
	const trigger = `CREATE OR REPLACE TRIGGER note_change AFTER INSERT OR UPDATE OR DELETE ON %s FOR EACH ROW EXECUTE FUNCTION note_table_change({table});`
	t := m.Table
	if _, err := s.conn.Exec(ctx, tableSQL(t.ID, `DROP TABLE IF EXISTS {next}; DELETE FROM table_changes WHERE table_id = {table};
		CREATE TEMP TABLE changed (id bigint, key text COLLATE "C")`)); err != nil {
		return 0, err
	}
	err = patiently(ctx, func() error {
		return s.transact(ctx, pgx.ReadCommitted, func(tx *Tx) error {
			if err := tx.stopTraffic(ctx, t, excludeWriters); err != nil {
				return err
			}
			triggers := fmt.Sprintf(trigger, "{rows}")
			if m.undo {
				if kept, err := tx.hasPrevious(ctx, t); err != nil {
					return err
				} else if !kept {
					return invalid.New("", "the rows from before this import are no longer kept")
				}
				triggers += fmt.Sprintf(trigger, "{previous}")
			}
			if err := tx.onTable(ctx, t, triggers); err != nil {
				return err
			}
			const reserve = "SELECT setval('{ids}', nextval('{ids}') + $1 - 1) - $1"
			return tx.raw.QueryRow(ctx, tableSQL(t.ID, reserve), max(s.staged, 1)).Scan(&lastID)
		})
	})
	return lastID, err
}

// copyIndexes gives the next copy the indexes that the table has, and returns the ends of their names.
func (s *Staging) copyIndexes(ctx context.Context, t Table) ([]string, error) {
	var suffixes, statements []string
	var name, definition string
	rows, _ := s.conn.Query(ctx, `SELECT relname::text, pg_get_indexdef(indexrelid) FROM pg_index JOIN pg_class ON oid = indexrelid
		WHERE indrelid = $1::text::regclass AND indisvalid AND starts_with(relname, $1 || '_')`, rowsOf(t.ID))
	_, err := pgx.ForEachRow(rows, []any{&name, &definition}, func() error {
		suffixes = append(suffixes, strings.TrimPrefix(name, rowsOf(t.ID)))
		// A definition names the index, and then its table.
		statements = append(statements, strings.Replace(definition, rowsOf(t.ID), tableSQL(t.ID, "{next}"), 2))
		return nil
	})
	for _, statement := range append(statements, tableSQL(t.ID, "ANALYZE {next}")) {
		if err == nil {
			_, err = s.conn.Exec(ctx, statement)
		}
	}
	return suffixes, err
}

// rebuild is a next copy that has been made.
type rebuild struct {
	Merge
	lastID, rows int64
	indexes      []string
}

// catchUp merges again the rows that have changed, and counts them.
func (r *rebuild) catchUp(ctx context.Context, tx *Tx) (int64, error) {
	condition := fmt.Sprintf("%s = ANY (ARRAY(SELECT %[1]s FROM changed))", r.link())
	var affected []int64
	for _, sql := range []string{
		"DELETE FROM changed",
		"WITH noted AS (DELETE FROM table_changes WHERE table_id = {table} RETURNING row_id, key) INSERT INTO changed SELECT DISTINCT * FROM noted",
		"DELETE FROM {next} WHERE " + condition,
		r.insert(r.lastID, condition),
	} {
		result, err := tx.raw.Exec(ctx, tableSQL(r.Table.ID, sql))
		if err != nil {
			return 0, err
		}
		affected = append(affected, result.RowsAffected())
	}
	r.rows += affected[3] - affected[2]
	return affected[1], nil
}

// swap puts the next copy in the table's place. The old one is kept for undoing, unless this is an undo.
func (r *rebuild) swap(ctx context.Context, tx *Tx) error {
	t := r.Table
	if err := tx.stopTraffic(ctx, t, excludeAll); err != nil {
		return err
	}
	if _, err := r.catchUp(ctx, tx); err != nil {
		return err
	}
	sql := "DROP TABLE {rows}, {previous};"
	if !r.undo {
		if err := tx.endUndo(ctx, t); err != nil {
			return err
		}
		rows, _ := tx.raw.Query(ctx, tableSQL(t.ID, `SELECT 'DROP INDEX ' || indexrelid::regclass || ';' FROM pg_index
			WHERE indrelid = '{rows}'::regclass AND NOT indisunique`))
		drops, err := pgx.CollectRows(rows, pgx.RowTo[string])
		if err != nil {
			return err
		}
		sql = strings.Join(drops, "") + `DROP TRIGGER note_change ON {rows}; ALTER TABLE {rows} RENAME TO {previous};
			ALTER INDEX {rows}_id RENAME TO {previous}_id; ALTER INDEX {rows}_key RENAME TO {previous}_key;`
	}
	sql += "ALTER TABLE {next} RENAME TO {rows};" + numberRows + ";"
	for _, suffix := range r.indexes {
		sql += "ALTER INDEX {next}" + suffix + " RENAME TO {rows}" + suffix + ";"
	}
	if err := tx.onTable(ctx, t, sql); err != nil {
		return err
	}
	const update = "UPDATE tables SET columns = $1, counted = $2, counted_to = (SELECT last_value FROM {ids}) WHERE id = {table}"
	if err := tx.onTable(ctx, t, update, t.Columns, r.rows); err != nil {
		return err
	}
	return tx.touchTable(ctx, t)
}
