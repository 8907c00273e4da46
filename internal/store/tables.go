package store

import (
	"context"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/starhash/starhash/internal/table"
)

// Table is a stored table, without its rows.
type Table struct {
	table.Definition
	// ID is never used again, even for a table of the same name.
	ID int64
	// Version rises whenever anything but a menu changes the table or its rows. ChangedAt is when it last did.
	Version   int64
	ChangedAt time.Time
}

const selectTables = "SELECT id, name, key, columns, retention_days, version, changed_at FROM tables "

func scanTable(row pgx.CollectableRow) (t Table, err error) {
	err = row.Scan(&t.ID, &t.Name, &t.Key, &t.Columns, &t.RetentionDays, &t.Version, &t.ChangedAt)
	return t, err
}

// Tables returns every table, by name.
func (s Tables) Tables(ctx context.Context) ([]Table, error) {
	rows, _ := s.sql.Query(ctx, selectTables+"ORDER BY name")
	return pgx.CollectRows(rows, scanTable)
}

// Table returns one table.
func (s Tables) Table(ctx context.Context, name string) (Table, error) {
	rows, _ := s.sql.Query(ctx, selectTables+"WHERE name = $1", clean(name))
	t, err := pgx.CollectOneRow(rows, scanTable)
	return t, found(err)
}

// CreateTable adds a table with no rows.
func (tx *Tx) CreateTable(ctx context.Context, d table.Definition) (Table, error) {
	t := Table{Definition: d}
	err := tx.raw.QueryRow(ctx, `INSERT INTO tables (name, key, columns, retention_days) VALUES ($1, $2, $3, $4)
		RETURNING id, version, changed_at`, d.Name, d.Key, d.Columns, d.RetentionDays).Scan(&t.ID, &t.Version, &t.ChangedAt)
	if err != nil {
		return t, err
	}
	_, err = tx.raw.Exec(ctx, tableSQL(t.ID, "CREATE SEQUENCE {ids}; CREATE TABLE {rows} ("+rowLayout+");"+numberRows+";"+rowIndexes))
	return t, err
}

// Count returns how many rows a table has.
func (s Tables) Count(ctx context.Context, t Table) (count int64, err error) {
	// With no upper bound, the planner would expect a third of the rows and read them all.
	const query = `SELECT counted + (SELECT count(*) FROM {rows} r WHERE r.id > counted_to AND r.id < counted_to + (1::bigint << 60))
		FROM tables WHERE id = {table}`
	err = s.sql.QueryRow(ctx, tableSQL(t.ID, query)).Scan(&count)
	return count, found(err)
}

// FirstRows returns up to limit rows, in the order of their ids. The times of claims are in zone.
func (s Tables) FirstRows(ctx context.Context, t Table, limit int, zone *time.Location) ([]table.Row, error) {
	return s.rows(ctx, t, zone, "SELECT "+rowColumns+" FROM {rows} ORDER BY id LIMIT $1", limit)
}

// Sample returns some real rows, in the order of their ids: the first limit, and
// the one with the longest cell in each column among the first table.MaxHeld.
func (s Tables) Sample(ctx context.Context, t Table, limit int, zone *time.Location) ([]table.Row, error) {
	query := "WITH head AS MATERIALIZED (SELECT id, cells FROM {rows} ORDER BY id LIMIT $2) " +
		"SELECT " + rowColumns + " FROM {rows} WHERE id = ANY (ARRAY((SELECT id FROM head LIMIT $1)"
	for _, column := range t.Columns {
		query += " UNION (SELECT id FROM head ORDER BY length(cells->>" + quoted(column.Name) + ") DESC NULLS LAST, id LIMIT 1)"
	}
	return s.rows(ctx, t, zone, query+")) ORDER BY id", limit, table.MaxHeld)
}

func (s Tables) rows(ctx context.Context, t Table, zone *time.Location, query string, args ...any) ([]table.Row, error) {
	rows, _ := s.sql.Query(ctx, tableSQL(t.ID, query), args...)
	return pgx.CollectRows(rows, func(row pgx.CollectableRow) (table.Row, error) { return scanRow(row, &t.Definition, zone) })
}

// Tables is Tables.Tables, for those who treat definitions as configuration.
func (s Config) Tables(ctx context.Context) ([]Table, error) { return s.all.Tables.Tables(ctx) }

// Table is Tables.Table, likewise.
func (s Config) Table(ctx context.Context, name string) (Table, error) {
	return s.all.Tables.Table(ctx, name)
}
