package store

import (
	"context"
	"errors"
	"time"

	"github.com/starhash/starhash/internal/table"
)

// What a row and a cell take in memory beside their text, with their share of the indexes.
const (
	bytesOfRow  = 96
	bytesOfCell = 40
)

// The reasons why a node does not hold a table.
var (
	ErrTooManyRows = errors.New("it has too many rows")
	ErrNoRoom      = errors.New("there is no room for it")
)

// Copy reads all the rows of a table, if it has no more than table.MaxHeld and they fit in room. Size is about the bytes that they take.
func (t *LiveTable) Copy(ctx context.Context, d *table.Definition, zone *time.Location, room int) (all []table.Row, size int, err error) {
	count, err := t.store.all.Tables.Count(ctx, Table{ID: t.id})
	if err != nil {
		return nil, 0, err
	}
	if count > table.MaxHeld {
		return nil, 0, ErrTooManyRows
	}
	rows, err := t.store.sql.Query(ctx, t.sql("SELECT "+rowColumns+" FROM {rows} ORDER BY id"))
	if err != nil {
		return nil, 0, err
	}
	defer rows.Close()
	all = make([]table.Row, 0, count)
	for rows.Next() {
		row, err := scanRow(rows, d, zone)
		if err != nil {
			return nil, 0, err
		}
		all = append(all, row)
		size += bytesOfRow
		for _, cell := range row.Cells {
			// An index has its folded text.
			size += bytesOfCell + 2*len(cell)
		}
		switch {
		case len(all) > table.MaxHeld:
			return nil, 0, ErrTooManyRows
		case size > room:
			return nil, 0, ErrNoRoom
		}
	}
	return all, size, rows.Err()
}

// LastWritten returns when a menu last wrote one of the first table.MaxHeld rows, or the zero time.
func (t *LiveTable) LastWritten(ctx context.Context) (at time.Time, err error) {
	const query = "SELECT coalesce(max(written_at), $2) FROM (SELECT written_at FROM {rows} ORDER BY id LIMIT $1) head"
	err = t.store.conn.sql.QueryRow(ctx, t.sql(query), table.MaxHeld, at).Scan(&at)
	return at, err
}
