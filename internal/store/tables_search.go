package store

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/table"
)

// searchLimit is how long a search of a table's rows may take.
const searchLimit = 8 * time.Second

// RowFilter picks rows of a table. Its columns are known to be the table's.
type RowFilter struct {
	// Text is part of any cell that is not a phone number, and Number is the whole of one that is. Either is enough.
	Text, Number string
	// Key, if it is not empty, is the one row's Definition.KeyOf.
	Key   string
	Where []table.Value
	// Claimed is nil for all rows.
	Claimed *bool
	Order   table.Order
	// Zone is where the days of claims begin.
	Zone *time.Location
}

// sqlArgs collects a query's arguments.
type sqlArgs []any

// add returns the SQL that stands for a new argument.
func (a *sqlArgs) add(value any) string {
	*a = append(*a, value)
	return "$" + strconv.Itoa(len(*a))
}

// valueOf returns the SQL for Type.Match of a cell in any column, including those of a claim.
func valueOf(column string, zone *time.Location) string {
	switch column {
	case table.ClaimedBy:
		return "claimed_by"
	case table.ClaimedAt:
		return "to_char(claimed_at AT TIME ZONE " + quoted(zone.String()) + ", 'YYYY-MM-DD')"
	}
	return matchOf(column)
}

func (f RowFilter) condition(t Table, args *sqlArgs) string {
	all := []string{"true"}
	if f.Key != "" {
		all = append(all, "key = "+args.add(f.Key))
	}
	if f.Claimed != nil && *f.Claimed {
		all = append(all, "claimed_at IS NOT NULL")
	} else if f.Claimed != nil {
		all = append(all, "claimed_at IS NULL")
	}
	for _, value := range f.Where {
		kind, _ := t.TypeOf(value.Column)
		switch {
		case value.Cell == "":
			all = append(all, valueOf(value.Column, f.Zone)+" IS NULL")
		case value.Column == t.Key:
			all = append(all, "key = "+args.add(kind.Match(value.Cell)))
		default:
			all = append(all, valueOf(value.Column, f.Zone)+" = "+args.add(kind.Match(value.Cell)))
		}
	}
	if f.Text != "" {
		all = append(all, f.anyCell(t, args))
	}
	return strings.Join(all, " AND ")
}

func (f RowFilter) anyCell(t Table, args *sqlArgs) string {
	either := []string{"false"}
	if f.Number != "" {
		either = append(either, "claimed_by = "+args.add(f.Number))
	}
	for _, column := range t.Columns {
		switch {
		case column.Type == table.Number:
			either = append(either, fmt.Sprintf("strpos(cells->>%s, %s) > 0", quoted(column.Name), args.add(table.Fold(f.Text))))
		case column.Type != table.Phone:
			either = append(either, fmt.Sprintf("strpos(%s, %s) > 0", matchOf(column.Name), args.add(table.Fold(f.Text))))
		case f.Number != "":
			either = append(either, matchOf(column.Name)+" = "+args.add(f.Number))
		}
	}
	return "(" + strings.Join(either, " OR ") + ")"
}

func (f RowFilter) order(t Table) string {
	by := f.Order.Column
	direction := ""
	if f.Order.Descending {
		direction = " DESC NULLS LAST"
	}
	switch kind, _ := t.TypeOf(by); {
	case by == "":
		return "id"
	case by == t.Key && kind != table.Number && f.Order.Descending:
		return "key DESC"
	case by == t.Key && kind != table.Number:
		return "key"
	case by == table.ClaimedAt:
		return "claimed_at" + direction + ", id"
	case kind == table.Number:
		return "(" + matchOf(by) + ")::numeric" + direction + ", id"
	}
	return valueOf(by, f.Zone) + direction + ", id"
}

// Search returns a page of rows. After is the id of the last page's last row, or with an order, how many rows came before.
func (s Tables) Search(ctx context.Context, t Table, f RowFilter, after int64, limit int) (found []table.Row, err error) {
	var args sqlArgs
	query := "SELECT " + rowColumns + " FROM {rows} WHERE " + f.condition(t, &args)
	if f.Order.Column == "" {
		query += " AND id > " + args.add(after) + " ORDER BY id"
	} else {
		query += " ORDER BY " + f.order(t) + " OFFSET " + args.add(after)
	}
	query += " LIMIT " + args.add(limit)
	err = s.search(ctx, t, query, args, func(row pgx.Row) error {
		next, err := scanRow(row, &t.Definition, f.Zone)
		found = append(found, next)
		return err
	})
	return found, err
}

// CountWhere returns how many rows a filter picks.
func (s Tables) CountWhere(ctx context.Context, t Table, f RowFilter) (count int64, err error) {
	var args sqlArgs
	condition := f.condition(t, &args)
	if condition == "true" {
		return s.Count(ctx, t)
	}
	err = s.search(ctx, t, "SELECT count(*) FROM {rows} WHERE "+condition, args, func(row pgx.Row) error { return row.Scan(&count) })
	return count, err
}

// search has PostgreSQL give up at searchLimit, so that no work goes on for a person who has been refused.
func (s Tables) search(ctx context.Context, t Table, query string, args sqlArgs, scan func(pgx.Row) error) error {
	pool, ok := s.searches.(interface {
		Begin(context.Context) (pgx.Tx, error)
	})
	if !ok {
		return errors.New("searches need transactions")
	}
	err := pgx.BeginFunc(ctx, pool, func(tx pgx.Tx) error {
		settings := "SET LOCAL plan_cache_mode = force_custom_plan; SET LOCAL statement_timeout = %d"
		if _, err := tx.Exec(ctx, fmt.Sprintf(settings, searchLimit.Milliseconds())); err != nil {
			return err
		}
		return eachResult(ctx, tx, tableSQL(t.ID, query), args, scan)
	})
	if hasCode(err, queryCanceled) && ctx.Err() == nil {
		return invalid.New("", "the search was stopped after %d seconds, because the table is large; search for a whole key, or export the table",
			searchLimit/time.Second)
	}
	return err
}

func eachResult(ctx context.Context, tx pgx.Tx, query string, args sqlArgs, scan func(pgx.Row) error) error {
	rows, _ := tx.Query(ctx, query, args...)
	defer rows.Close()
	for rows.Next() {
		if err := scan(rows); err != nil {
			return err
		}
	}
	return rows.Err()
}

// HasClaims reports whether any row is claimed. It must be the first step of an Export,
// whose moment is then no earlier than that of the copy which it reads.
func (tx *Tx) HasClaims(ctx context.Context, t Table) (has bool, err error) {
	if err := tx.onTable(ctx, t, "LOCK TABLE {rows} IN ACCESS SHARE MODE"); err != nil {
		return false, err
	}
	err = tx.raw.QueryRow(ctx, tableSQL(t.ID, "SELECT EXISTS (SELECT FROM {rows} WHERE claimed_at IS NOT NULL)")).Scan(&has)
	return has, err
}

// EachRow calls fn with every row that a filter picks.
func (tx *Tx) EachRow(ctx context.Context, t Table, f RowFilter, fn func(table.Row) error) error {
	var args sqlArgs
	query := "SELECT " + rowColumns + " FROM {rows} WHERE " + f.condition(t, &args) + " ORDER BY " + f.order(t)
	return eachResult(ctx, tx.raw, tableSQL(t.ID, query), args, func(from pgx.Row) error {
		row, err := scanRow(from, &t.Definition, f.Zone)
		if err != nil {
			return err
		}
		return fn(row)
	})
}
