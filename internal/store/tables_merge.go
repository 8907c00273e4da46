package store

import (
	"context"
	"fmt"
	"strings"

	"github.com/jackc/pgx/v5"
)

// Merge says how staged rows go into a table.
type Merge struct {
	// Table is the table as it will be. Its ID is 0 if it is not stored yet.
	Table Table
	// Columns names those that the file gives. The rest are left alone.
	Columns []string
	// Alike names the columns by which a row of the file is known for one of the table's, if the table has no key.
	// With none, every row is new.
	Alike []string
	// Replace removes the rows that the file lacks, unless subscribers have used them.
	Replace bool

	// undo takes the rows from the table's previous copy instead.
	undo bool
	// spare names the columns to remove if they are empty afterwards.
	spare []string
}

// In the SQL of a merge, r is a row of the table and s is the row of the file that stands for it. Either may be null.

// link is the column in which r and s are equal.
func (m Merge) link() string {
	if m.Table.Key == "" {
		return "id"
	}
	return "key"
}

// from joins the rows that two conditions pick from the table and from the file.
func (m Merge) from(inTable, inFile string) string {
	file := "staged"
	if m.undo {
		file = "(SELECT *, 0 AS n, false AS rejected, NULL::jsonb AS skipped FROM {previous}) p"
	}
	return fmt.Sprintf(" FROM (SELECT * FROM %s WHERE %s) r FULL JOIN (SELECT * FROM %s WHERE %s) s ON r.%s = s.%[5]s",
		rowsOrNone(m.Table), inTable, file, inFile, m.link())
}

// merged is a row's cells or matches afterwards. Those of the columns in the array kept stay as they are.
func (m Merge) merged(field, kept string) string {
	blank := "'{" + strings.Join(each(m.Columns, func(name string) string { return string(appendJSONString(nil, name)) + ":null" }), ",") + "}'::jsonb"
	return fmt.Sprintf(`CASE WHEN r.id IS NULL THEN s.%[1]s WHEN s.n IS NULL OR s.rejected THEN r.%[1]s
		WHEN s.skipped IS NULL THEN jsonb_strip_nulls(r.%[1]s || ((%[2]s || s.%[1]s) - %[3]s))
		ELSE jsonb_strip_nulls(r.%[1]s || ((%[2]s || s.%[1]s) - %[3]s - ARRAY(SELECT jsonb_array_elements_text(s.skipped)))) END`, field, blank, kept)
}

const writtenCells = "coalesce(r.written, '{}')"

// ownClaim holds if a row's claim, or its lack of one, is not for the file to change.
func (m Merge) ownClaim() string {
	if m.undo {
		// A claim that came with the file goes with it.
		return "(s.n IS NULL OR r.written_at IS NOT NULL)"
	}
	return "(s.n IS NULL OR s.rejected OR r.claimed_at IS NOT NULL)"
}

// survives holds for the rows that the table has afterwards.
func (m Merge) survives() string {
	switch {
	case m.undo:
		return "(s.n IS NOT NULL OR r.written_at IS NOT NULL)"
	case m.Replace:
		return "(NOT s.rejected OR r.id IS NOT NULL AND (s.rejected OR r.written_at IS NOT NULL OR r.claimed_at IS NOT NULL))"
	}
	return "(NOT s.rejected OR r.id IS NOT NULL)"
}

// insert puts merged rows in the table's next copy. New rows get the ids after lastID.
func (m Merge) insert(lastID int64, condition string) string {
	written := "r.written_at, coalesce(r.recorded, false), r.written"
	if m.undo {
		written = "coalesce(r.written_at, s.written_at), coalesce(r.recorded, s.recorded), coalesce(r.written, s.written)"
	}
	return fmt.Sprintf(`INSERT INTO {next} (id, key, cells, matches, claimed_by, claimed_at, written_at, recorded, written)
		SELECT coalesce(r.id, s.id, s.n + %d), coalesce(r.key, s.key), %s, %s,
		CASE WHEN %[4]s THEN r.claimed_by ELSE s.claimed_by END, CASE WHEN %[4]s THEN r.claimed_at ELSE s.claimed_at END, %s %s WHERE %s`,
		lastID, m.merged("cells", writtenCells), m.merged("matches", writtenCells), m.ownClaim(), written, m.from(condition, condition), m.survives())
}

// pair gives staged rows the ids of the rows that they stand for, in a table with no key.
// Among rows that are alike, those that have been used are paired first.
func (s *Staging) pair(ctx context.Context, m Merge) error {
	if m.Table.Key != "" {
		return nil
	}
	if len(m.Alike) > 0 {
		alike := "ARRAY[" + strings.Join(each(m.Alike, matchOf), ", ") + "]::text"
		_, err := s.conn.Exec(ctx, fmt.Sprintf(`UPDATE staged SET id = r.id FROM
			(SELECT id, %[1]s AS alike, row_number() OVER (PARTITION BY %[1]s ORDER BY claimed_at IS NULL, written_at IS NULL, id) AS place FROM %[2]s) r
			JOIN (SELECT n, %[1]s AS alike, row_number() OVER (PARTITION BY %[1]s ORDER BY claimed_at IS NULL, n) AS place FROM staged) s
			USING (alike, place) WHERE staged.n = s.n`, alike, rowsOrNone(m.Table)))
		if err != nil {
			return err
		}
	}
	_, err := s.conn.Exec(ctx, "CREATE INDEX ON staged (id)")
	return err
}

// TableChanges counts what an import does to a table's rows.
type TableChanges struct {
	Added     int64 `json:"added"`
	Changed   int64 `json:"changed"`
	Unchanged int64 `json:"unchanged"`
	Removed   int64 `json:"removed"`
	// Kept counts the rows that replacing would have removed, had subscribers not used them.
	Kept int64 `json:"kept"`
	// Protected counts the rows in which what subscribers wrote stays, although the file differs.
	Protected int64       `json:"protected"`
	Examples  []RowChange `json:"-"`
}

// RowChange is an example of a change. Before or After is nil if the row is not there.
type RowChange struct {
	// Kind is added, changed, removed, kept or protected.
	Kind          string
	Before, After []string
}

// examplesOfEach is how many examples of each kind of change are given.
const examplesOfEach = 5

// Compare returns what a merge would do now. It comes once, before Rebuild.
func (s *Staging) Compare(ctx context.Context, m Merge) (changes TableChanges, err error) {
	if _, err := s.conn.Exec(ctx, "ANALYZE staged (n, key, rejected)"); err != nil {
		return changes, err
	}
	if err := s.pair(ctx, m); err != nil {
		return changes, err
	}
	after := m.merged("cells", writtenCells)
	protected := "(r.written IS NOT NULL AND " + after + " <> " + m.merged("cells", "'{}'::text[]") + ")"
	kind := "CASE WHEN r.id IS NULL THEN 'added' WHEN " + m.survives() + " IS NOT TRUE THEN 'removed' WHEN s.n IS NULL THEN 'kept' WHEN " +
		after + " <> r.cells OR r.claimed_at IS NULL AND s.claimed_at IS NOT NULL THEN 'changed' WHEN " + protected + " THEN 'protected' ELSE 'unchanged' END"
	_, err = s.conn.Exec(ctx, fmt.Sprintf("CREATE TEMP TABLE compared AS SELECT r.id, s.n, %s AS protected, %s AS kind %s WHERE coalesce(NOT s.rejected, %t)",
		protected, kind, m.from("true", "true"), m.Replace))
	if err != nil {
		return changes, err
	}
	err = s.conn.QueryRow(ctx, `SELECT count(*) FILTER (WHERE kind = 'added'), count(*) FILTER (WHERE kind = 'changed'),
		count(*) FILTER (WHERE kind IN ('unchanged', 'protected')), count(*) FILTER (WHERE kind = 'removed'),
		count(*) FILTER (WHERE kind = 'kept'), count(*) FILTER (WHERE protected) FROM compared`).
		Scan(&changes.Added, &changes.Changed, &changes.Unchanged, &changes.Removed, &changes.Kept, &changes.Protected)
	if err != nil {
		return changes, err
	}
	var picks []string
	for _, kind := range []string{"added", "changed", "removed", "kept", "protected"} {
		picks = append(picks, fmt.Sprintf("(SELECT id, n FROM compared WHERE kind = '%s' ORDER BY n, id LIMIT %d)", kind, examplesOfEach))
	}
	rows, _ := s.conn.Query(ctx, "WITH picked AS MATERIALIZED ("+strings.Join(picks, " UNION ALL ")+") SELECT "+kind+", r.cells, CASE WHEN "+
		m.survives()+" THEN "+after+" END"+m.from("id = ANY (ARRAY(SELECT id FROM picked))", "n IN (SELECT n FROM picked)")+" ORDER BY 1, s.n, r.id")
	changes.Examples, err = pgx.CollectRows(rows, func(row pgx.CollectableRow) (example RowChange, err error) {
		var before, after []byte
		if err = row.Scan(&example.Kind, &before, &after); err == nil && before != nil {
			example.Before, err = decodeCells(&m.Table.Definition, before)
		}
		if err == nil && after != nil {
			example.After, err = decodeCells(&m.Table.Definition, after)
		}
		return example, err
	})
	return changes, err
}
