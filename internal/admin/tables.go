package admin

import (
	"context"
	"slices"

	"github.com/starhash/starhash/internal/admin/setup"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/store"
	"github.com/starhash/starhash/internal/table"
)

// TableSummary is a table with its size, and the live menus that use it.
type TableSummary struct {
	Table
	Rows   int64
	UsedBy []string
}

// List returns every table, by name.
func (a Tables) List(ctx context.Context, by auth.Actor) ([]TableSummary, error) {
	if !by.Can(auth.ViewMenus) {
		return nil, auth.ErrForbidden
	}
	tables, err := a.store.Tables.Tables(ctx)
	summaries := make([]TableSummary, len(tables))
	for i := 0; i < len(tables) && err == nil; i++ {
		summaries[i], err = a.summary(ctx, tables[i])
	}
	return summaries, err
}

// Get returns one table.
func (a Tables) Get(ctx context.Context, by auth.Actor, name string) (TableSummary, error) {
	t, err := a.table(ctx, by, name)
	if err != nil {
		return TableSummary{}, err
	}
	return a.summary(ctx, t)
}

func (a Tables) table(ctx context.Context, by auth.Actor, name string) (Table, error) {
	if !by.Can(auth.ViewMenus) {
		return Table{}, auth.ErrForbidden
	}
	return a.store.Tables.Table(ctx, name)
}

func (a Tables) summary(ctx context.Context, t Table) (summary TableSummary, err error) {
	summary.Table = t
	if summary.Rows, err = a.store.Tables.Count(ctx, t); err == nil {
		summary.UsedBy, err = a.store.Menus.MenusUsingTable(ctx, t.Name)
	}
	return summary, err
}

// Create adds a table with no rows.
func (a Tables) Create(ctx context.Context, by auth.Actor, d table.Definition) error {
	if !by.Can(auth.EditMenus) {
		return auth.ErrForbidden
	}
	if err := d.Validate(); err != nil {
		return err
	}
	return TableDefinitions.Add(ctx, &Admin{core: a.core}, by, setup.TableOf(d))
}

// Delete removes a table with its rows, unless a live menu uses it.
func (a Tables) Delete(ctx context.Context, by auth.Actor, name string) error {
	return TableDefinitions.Delete(ctx, &Admin{core: a.core}, by, name)
}

// AddColumn adds an empty column at the end.
func (a Tables) AddColumn(ctx context.Context, by auth.Actor, name string, column table.Column) error {
	return a.reshape(ctx, by, name, func(change *store.Reshape) error {
		change.To.Columns = append(change.To.Columns, column)
		return nil
	})
}

// DeleteColumn removes a column with its cells, unless a live menu uses it.
func (a Tables) DeleteColumn(ctx context.Context, by auth.Actor, name, column string) error {
	return a.reshape(ctx, by, name, func(change *store.Reshape) error {
		i := change.To.Index(column)
		if i < 0 {
			return ErrNotFound
		}
		if column == change.To.Key {
			return invalid.New("", "%s is the key; choose another key first", column)
		}
		change.To.Columns = slices.Delete(change.To.Columns, i, i+1)
		return nil
	})
}

// ChangeColumn gives a column another name or type, unless a live menu uses it or a cell does not fit.
func (a Tables) ChangeColumn(ctx context.Context, by auth.Actor, name, column string, to table.Column) error {
	return a.reshape(ctx, by, name, func(change *store.Reshape) error {
		i := change.To.Index(column)
		if i < 0 {
			return ErrNotFound
		}
		if column == change.To.Key {
			change.To.Key = to.Name
		}
		change.To.Columns[i] = to
		change.From = column
		change.As = to.Name
		return nil
	})
}

// SetKey makes a column the key. With "" the table has none.
func (a Tables) SetKey(ctx context.Context, by auth.Actor, name, key string) error {
	return a.reshape(ctx, by, name, func(change *store.Reshape) error {
		change.To.Key = key
		return nil
	})
}

// SetRetention says for how many days a table keeps what subscribers write, or 0 for ever.
func (a Tables) SetRetention(ctx context.Context, by auth.Actor, name string, days int) error {
	return a.reshape(ctx, by, name, func(change *store.Reshape) error {
		change.To.RetentionDays = days
		return nil
	})
}

// reshape has edit change a copy of a table's definition, and stores it.
func (a Tables) reshape(ctx context.Context, by auth.Actor, name string, edit func(*store.Reshape) error) error {
	return a.configure(ctx, by, auth.EditMenus, func(c *change) error {
		before, err := c.tx.Tables.Table(ctx, name)
		if err != nil {
			return err
		}
		change := store.Reshape{To: before.Definition}
		change.To.Columns = slices.Clone(before.Columns)
		if err := edit(&change); err != nil || same(before.Definition, change.To) {
			return err
		}
		if err := change.To.Validate(); err != nil {
			return err
		}
		if err := c.checkReshape(before, change.To); err != nil {
			return err
		}
		if err := redefine(ctx, c.tx, before, change); err != nil {
			return err
		}
		return c.audit("changed", "table", name, setup.TableOf(before.Definition), setup.TableOf(change.To))
	})
}
