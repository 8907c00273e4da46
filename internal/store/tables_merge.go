package store

import (
	"fmt"
	"strings"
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
