package store

import (
	"context"
	"fmt"
	"strings"

	"github.com/jackc/pgx/v5"
)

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
	// Missing counts the table's rows that the file lacks, whether or not they are removed.
	Missing int64 `json:"missing"`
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
	kind := "CASE WHEN s.rejected THEN 'rejected' WHEN r.id IS NULL THEN 'added' WHEN " + m.survives() + " IS NOT TRUE THEN 'removed' WHEN s.n IS NULL THEN 'kept' WHEN " +
		after + " <> r.cells OR r.claimed_at IS NULL AND s.claimed_at IS NOT NULL THEN 'changed' WHEN " + protected + " THEN 'protected' ELSE 'unchanged' END"
	// Only replacing has anything to do with the rows that the file lacks.
	concerned := fmt.Sprintf("CASE WHEN s.n IS NULL THEN %t ELSE NOT s.rejected OR r.id IS NOT NULL END", m.Replace)
	_, err = s.conn.Exec(ctx, fmt.Sprintf("CREATE TEMP TABLE compared AS SELECT r.id, s.n, %s AS protected, %s AS kind %s WHERE %s",
		protected, kind, m.from("true", "true"), concerned))
	if err != nil {
		return changes, err
	}
	var matched int64
	err = s.conn.QueryRow(ctx, `SELECT count(id + n), count(*) FILTER (WHERE kind = 'added'), count(*) FILTER (WHERE kind = 'changed'),
		count(*) FILTER (WHERE kind IN ('unchanged', 'protected')), count(*) FILTER (WHERE kind = 'removed'),
		count(*) FILTER (WHERE kind = 'kept'), count(*) FILTER (WHERE protected) FROM compared`).
		Scan(&matched, &changes.Added, &changes.Changed, &changes.Unchanged, &changes.Removed, &changes.Kept, &changes.Protected)
	if err != nil {
		return changes, err
	}
	if m.Table.ID != 0 {
		count, err := s.store.Tables.Count(ctx, m.Table)
		if err != nil {
			return changes, err
		}
		changes.Missing = max(count-matched, 0)
		if err := CheckTableSize(count + changes.Added - changes.Removed); err != nil {
			return changes, err
		}
	}
	changes.Examples, err = s.examples(ctx, m, kind, changes)
	return changes, err
}

// examples returns some of the rows that have been compared. Kind is the SQL that names a row's change.
func (s *Staging) examples(ctx context.Context, m Merge, kind string, c TableChanges) ([]RowChange, error) {
	after := m.merged("cells", writtenCells)
	var picks []string
	for kind, count := range map[string]int64{"added": c.Added, "changed": c.Changed, "removed": c.Removed, "kept": c.Kept, "protected": c.Protected} {
		if count == 0 {
			continue
		}
		picks = append(picks, fmt.Sprintf("(SELECT id, n FROM compared WHERE kind = '%s' ORDER BY n, id LIMIT %d)", kind, examplesOfEach))
	}
	if len(picks) == 0 {
		return nil, nil
	}
	rows, _ := s.conn.Query(ctx, "WITH picked AS MATERIALIZED ("+strings.Join(picks, " UNION ALL ")+") SELECT "+kind+", r.cells, CASE WHEN "+
		m.survives()+" THEN "+after+" END"+m.from("id = ANY (ARRAY(SELECT id FROM picked))", "n IN (SELECT n FROM picked)")+" ORDER BY 1, s.n, r.id")
	return pgx.CollectRows(rows, func(row pgx.CollectableRow) (example RowChange, err error) {
		var before, after []byte
		if err = row.Scan(&example.Kind, &before, &after); err == nil && before != nil {
			example.Before, err = decodeCells(&m.Table.Definition, before)
		}
		if err == nil && after != nil {
			example.After, err = decodeCells(&m.Table.Definition, after)
		}
		return example, err
	})
}
