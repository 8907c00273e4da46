package store

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/starhash/starhash/internal/table"
)

// forgetting takes personal data out of a table. A row that stays keeps its key, its counters and the time of its claim.
type forgetting struct {
	// remove holds for the rows to delete, and clear for those to strip.
	remove, clear string
	// columns is an array of the further cells to empty, and claimer holds if claimed_by is to be emptied.
	columns, claimer string
	args             []any
}

// personalCells is an array of the columns in which subscribers have written something other than a number.
func personalCells(t Table) string {
	lasting := []string{quoted(t.Key)}
	for _, column := range t.Columns {
		if column.Type == table.Number {
			lasting = append(lasting, quoted(column.Name))
		}
	}
	return "ARRAY(SELECT c FROM unnest(written) c WHERE c NOT IN (" + strings.Join(lasting, ", ") + "))"
}

// forget changes the rows of one copy of a table, a few at a time so that traffic does not wait, and counts them.
func (s *Store) forget(ctx context.Context, t Table, relation string, f forgetting) (count int64, err error) {
	const atOnce = 1000
	for after := int64(0); ; {
		var ids []int64
		rows, _ := s.totals.Query(ctx, tableSQL(t.ID, fmt.Sprintf("SELECT id FROM %s WHERE (%s OR %s) AND id > %d ORDER BY id LIMIT %d",
			relation, f.remove, f.clear, after, atOnce)), append([]any{pgx.QueryExecModeDescribeExec}, f.args...)...)
		if ids, err = pgx.CollectRows(rows, pgx.RowTo[int64]); err == nil && len(ids) > 0 {
			err = s.Write(ctx, func(tx *Tx) error { return tx.forgetRows(ctx, t, relation, f, ids) })
		}
		if hasCode(err, undefinedTable) || errors.Is(err, ErrNotFound) {
			return count, nil
		}
		if count += int64(len(ids)); err != nil || len(ids) < atOnce {
			return count, err
		}
		after = ids[len(ids)-1]
	}
}

func (tx *Tx) forgetRows(ctx context.Context, t Table, relation string, f forgetting, ids []int64) error {
	if err := tx.onTable(ctx, t, "LOCK TABLE {rows} IN ROW EXCLUSIVE MODE"); err != nil {
		return err
	}
	args := sqlArgs(slices.Clone(f.args))
	picked := "id = ANY (" + args.add(ids) + ")"
	gone := personalCells(t) + " - " + f.columns
	rows, _ := tx.raw.Query(ctx, tableSQL(t.ID, fmt.Sprintf(`WITH cleared AS (
			UPDATE %[1]s SET cells = cells - %[2]s, matches = matches - %[2]s, claimed_by = CASE WHEN %[3]s THEN NULL ELSE claimed_by END
			WHERE %[4]s AND (%[5]s) AND (%[6]s) IS NOT TRUE)
		DELETE FROM %[1]s WHERE %[4]s AND (%[6]s) RETURNING id`, relation, gone, f.claimer, picked, f.clear, f.remove)), args...)
	removed, err := pgx.CollectRows(rows, pgx.RowTo[int64])
	if err != nil || relation != "{rows}" {
		return err
	}
	return tx.touchTable(ctx, t, removed...)
}

// forgetInBoth forgets in a table's rows and in the copy that undoing would bring back.
// It begins again if an import has put another copy in place meanwhile.
func (s *Store) forgetInBoth(ctx context.Context, t Table, f forgetting) (count int64, err error) {
	for done := uint32(0); ; {
		var current uint32
		err := s.pool.QueryRow(ctx, tableSQL(t.ID, "SELECT coalesce(to_regclass('{rows}')::oid, 0)")).Scan(&current)
		if err != nil || current == done {
			return count, err
		}
		changed, err := s.forget(ctx, t, "{rows}", f)
		if count += changed; err != nil {
			return count, err
		}
		if _, err := s.forget(ctx, t, "{previous}", f); err != nil {
			return count, err
		}
		done = current
	}
}

// EraseFromTables takes a subscriber's numbers out of every table, upload and draw, and counts the tables' rows that had one.
// Large tables take a while, so it makes its own transactions, and may be run again after a failure.
func (s *Store) EraseFromTables(ctx context.Context, spellings []string) (count int64, err error) {
	numbers := slices.Concat(each(spellings, clean), each(spellings, func(number string) string { return "+" + clean(number) }))
	_, err = s.pool.Exec(ctx, `WITH stopped AS (
			UPDATE table_imports SET state = 'failed', turn = turn + 1, details = '{}', changed_at = now(),
				problem = 'a subscriber was erased, and the file may have held their number; upload it again without them'
			WHERE personal AND id IN (SELECT import_id FROM table_import_pieces) RETURNING id)
		DELETE FROM table_import_pieces WHERE import_id IN (SELECT id FROM stopped)`)
	if err != nil {
		return 0, err
	}
	_, err = s.pool.Exec(ctx, `UPDATE table_imports SET details = '{}'
		WHERE personal OR EXISTS (SELECT FROM unnest($1::text[]) number WHERE strpos(details::text, number) > 0)`, numbers)
	if err != nil {
		return 0, err
	}
	tables, err := s.Tables.Tables(ctx)
	if err != nil {
		return 0, err
	}
	for _, t := range tables {
		erased, err := s.forgetInBoth(ctx, t, erasing(t, numbers))
		if err != nil {
			return count, err
		}
		count += erased
		const theirs = "w.claimed_by = ANY ($1) OR EXISTS (SELECT FROM jsonb_each_text(w.matches) WHERE value = ANY ($1))"
		if err := s.forgetWinners(ctx, t, theirs, "w.matches->>cell = ANY ($1)", numbers); err != nil {
			return count, err
		}
	}
	return count, nil
}

// erasing looks for numbers in phone columns, and in the text that menus have written.
// It deletes a row whose key is the number, and a free row that a menu added to a table with no key.
func erasing(t Table, numbers []string) forgetting {
	f := forgetting{remove: "false", claimer: "claimed_by = ANY ($1)", args: []any{numbers}}
	holds := []string{"false"}
	columns := []string{"NULL"}
	for _, column := range t.Columns {
		has := matchOf(column.Name) + " = ANY ($1)"
		switch column.Type {
		case table.Phone:
		case table.Text, table.Number:
			has = "(recorded OR " + quoted(column.Name) + " = ANY (written)) AND " + has
		default:
			continue
		}
		if column.Name == t.Key {
			f.remove = has
		} else {
			holds = append(holds, has)
			columns = append(columns, "CASE WHEN "+has+" THEN "+quoted(column.Name)+" END")
		}
	}
	inCell := "(" + strings.Join(holds, " OR ") + ")"
	if t.Key == "" {
		f.remove = "recorded AND claimed_at IS NULL AND " + inCell
	}
	f.clear = f.claimer + " OR " + inCell
	f.columns = "ARRAY[" + strings.Join(columns, ", ") + "]::text[]"
	return f
}

// expiring forgets what subscribers did before a time. It deletes the free rows that menus added.
func expiring(t Table, before time.Time) forgetting {
	const old = "greatest(written_at, claimed_at) < $1"
	remove := old + " AND recorded AND claimed_at IS NULL"
	if kind, _ := t.TypeOf(t.Key); kind == table.Phone {
		remove = old + " AND recorded"
	}
	return forgetting{
		remove:  remove,
		clear:   old + " AND (claimed_by IS NOT NULL OR cells ?| " + personalCells(t) + ")",
		columns: "'{}'::text[]",
		claimer: "true",
		args:    []any{before},
	}
}

// ExpireTableRows applies each table's retention, as of now.
func (s *Store) ExpireTableRows(ctx context.Context, now time.Time) error {
	tables, err := s.Tables.Tables(ctx)
	for _, t := range tables {
		if t.RetentionDays == 0 {
			continue
		}
		before := now.AddDate(0, 0, -t.RetentionDays)
		_, inRows := s.forgetInBoth(ctx, t, expiring(t, before))
		inDraws := s.forgetWinners(ctx, t, "d.drawn_at < $1", "cell = ANY ($2)", before, phoneColumns(t))
		_, inImports := s.pool.Exec(ctx, "UPDATE table_imports SET details = '{}' WHERE table_name = $1 AND changed_at < $2 AND details <> '{}'", t.Name, before)
		err = errors.Join(err, inRows, inDraws, inImports)
	}
	return err
}
