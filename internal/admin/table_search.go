package admin

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/store"
	"github.com/starhash/starhash/internal/table"
	"github.com/starhash/starhash/internal/table/upload"
	"github.com/starhash/starhash/internal/ussd/msisdn"
)

// MaxRowsAtOnce is how many rows one page has, and how many PutRows takes.
const MaxRowsAtOnce = 1000

// RowSearch is a search of a table as a person typed it.
type RowSearch struct {
	// Text is part of any cell, or the whole of a phone number.
	Text string `json:"text,omitempty"`
	// Where gives whole cells by column. An empty one finds empty cells.
	Where map[string]string `json:"where,omitempty"`
	// Claimed is "yes", "no", or empty for both.
	Claimed string `json:"claimed,omitempty"`
	// Order is a column, with - before it for the largest first.
	Order string `json:"order,omitempty"`
	// After is the Next of the page before.
	After string `json:"-"`
	// Limit is 50 if it is 0.
	Limit int `json:"-"`
}

// RowPage is a page of a table's rows. Next is empty on the last.
type RowPage struct {
	Table Table
	Rows  []table.Row
	Next  string
}

// Rows searches a table. A search that takes too long is refused.
func (a Tables) Rows(ctx context.Context, by auth.Actor, name string, search RowSearch) (RowPage, error) {
	t, filter, err := a.filter(ctx, by, name, search)
	page := RowPage{Table: t}
	if err != nil {
		return page, err
	}
	after, err := strconv.ParseInt(cmp.Or(search.After, "0"), 10, 64)
	if err != nil || after < 0 {
		return page, invalid.New("after", "this is not where a page ended")
	}
	limit := cmp.Or(search.Limit, 50)
	if limit < 1 || limit > MaxRowsAtOnce {
		return page, invalid.New("limit", "a page has 1 to %d rows", MaxRowsAtOnce)
	}
	if page.Rows, err = a.store.Tables.Search(ctx, t, filter, after, limit+1); err != nil {
		return page, err
	}
	if len(page.Rows) > limit {
		page.Rows = page.Rows[:limit]
		if after += int64(limit); search.Order == "" {
			after = page.Rows[limit-1].ID
		}
		page.Next = strconv.FormatInt(after, 10)
	}
	page.Rows = rowsFor(by, &t.Definition, page.Rows)
	return page, nil
}

// CountRows returns how many rows a search finds.
func (a Tables) CountRows(ctx context.Context, by auth.Actor, name string, search RowSearch) (int64, error) {
	t, filter, err := a.filter(ctx, by, name, search)
	if err != nil {
		return 0, err
	}
	return a.store.Tables.CountWhere(ctx, t, filter)
}

// Row returns one row.
func (a Tables) Row(ctx context.Context, by auth.Actor, name string, id int64) (table.Row, error) {
	t, filter, err := a.filter(ctx, by, name, RowSearch{})
	if err != nil {
		return table.Row{}, err
	}
	row, err := a.store.Tables.Row(ctx, t, id, filter.Zone)
	if err != nil {
		return row, err
	}
	return rowFor(by, &t.Definition, row), nil
}

// filter reads a search. Finding or sorting by a number would reveal masked ones, so that needs auth.SeeNumbers.
func (a Tables) filter(ctx context.Context, by auth.Actor, name string, search RowSearch) (t Table, f store.RowFilter, err error) {
	if t, err = a.table(ctx, by, name); err != nil {
		return t, f, err
	}
	target, err := a.target(ctx, t)
	if err != nil {
		return t, f, err
	}
	f.Zone = target.Zone
	var refused invalid.Fields
	usable := func(field, column string) (table.Type, bool) {
		kind, known := t.TypeOf(column)
		hidden := kind == table.Phone && !by.Can(auth.SeeNumbers)
		if !known {
			refused.Add(field, "%s has no column %q", t.Name, column)
		} else if hidden {
			refused.Add(field, "your role sees numbers masked, so it cannot filter or sort by %s", column)
		}
		return kind, known && !hidden
	}
	for _, column := range slices.Sorted(maps.Keys(search.Where)) {
		if kind, ok := usable("where."+column, column); ok {
			cell, err := upload.Cell(kind, search.Where[column], target.Country)
			if err != nil {
				refused.Add("where."+column, "%s: %v", column, err)
			}
			f.Where = append(f.Where, table.Value{Column: column, Cell: cell})
		}
	}
	if f.Order.Column, f.Order.Descending = strings.CutPrefix(search.Order, "-"); search.Order != "" {
		usable("order", f.Order.Column)
	}
	switch search.Claimed {
	case "":
	case "yes", "no":
		f.Claimed = new(search.Claimed == "yes")
	default:
		refused.Add("claimed", "write yes or no")
	}
	if f.Text = strings.TrimSpace(search.Text); len(refused) > 0 || f.Text == "" {
		return t, f, refused.Err()
	}
	if err := invalid.Text("search", f.Text); err != nil {
		return t, f, err
	}
	if by.Can(auth.SeeNumbers) {
		// Text that is no number is looked for in the other columns alone.
		f.Number, _ = msisdn.Parse(f.Text, target.Country)
	}
	return t, f, a.preferKey(ctx, t, &f)
}

// preferKey spares a large table from being read through, when the text searched for is a whole key.
func (a Tables) preferKey(ctx context.Context, t Table, f *store.RowFilter) error {
	kind, keyed := t.TypeOf(t.Key)
	key := store.RowFilter{Key: kind.Match(f.Text), Zone: f.Zone}
	if kind == table.Phone {
		key.Key = f.Number
	}
	if !keyed || key.Key == "" {
		return nil
	}
	if count, err := a.store.Tables.Count(ctx, t); err != nil || count <= table.MaxHeld {
		return err
	}
	found, err := a.store.Tables.CountWhere(ctx, t, key)
	if found > 0 {
		f.Key = key.Key
	}
	return err
}

// target returns what cells for a table are read by.
func (a Tables) target(ctx context.Context, t Table) (upload.Target, error) {
	installation, err := a.store.Config.Installation(ctx)
	if err != nil {
		return upload.Target{}, err
	}
	zone, err := a.store.Config.Zone(ctx)
	return upload.Target{Table: t.Definition, Country: installation.Country, Zone: zone}, err
}

// masked returns a search as it may be kept where anyone reads it.
func (s RowSearch) masked(t Table) RowSearch {
	s.Text = maskNumbers(s.Text)
	s.Where = maps.Clone(s.Where)
	for column, cell := range s.Where {
		if kind, _ := t.TypeOf(column); kind == table.Phone {
			s.Where[column] = maskNumbers(cell)
		}
	}
	return s
}
