package admin

import (
	"context"
	"slices"
	"strconv"

	"github.com/starhash/starhash/internal/admin/setup"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/store"
	"github.com/starhash/starhash/internal/table"
)

// TableDefinitions are tables without their rows. Saving one keeps the columns that it leaves out.
var TableDefinitions = &Kind[setup.Table, Table]{
	Noun:   "table",
	Key:    "name",
	Name:   func(spec *setup.Table) *string { return &spec.Name },
	Spec:   func(stored Table) setup.Table { return setup.TableOf(stored.Definition) },
	View:   auth.ViewMenus,
	Manage: auth.EditMenus,

	all:    store.Config.Tables,
	one:    store.Config.Table,
	save:   saveTable,
	delete: deleteTable,
	check:  (*change).checkTable,
	listed: func(file *setup.File) *[]setup.Table { return &file.Tables },
	taken:  "there is already a table called NAME",

	usedBy: store.Menus.MenusUsingTable,
	users:  "the live version of",
}

func (c *change) checkTable(spec setup.Table, before Table) (Table, error) {
	after := Table{Definition: spec.Definition()}
	for _, column := range before.Columns {
		if after.Index(column.Name) < 0 {
			after.Columns = append(after.Columns, column)
		}
	}
	if err := after.Validate(); err != nil {
		return after, err
	}
	return after, c.checkReshape(before, after.Definition)
}

// checkReshape refuses to take from live menus a column, a column's type or the key.
func (c *change) checkReshape(before Table, after table.Definition) error {
	var refused invalid.Fields
	for _, column := range before.Columns {
		if slices.Contains(after.Columns, column) {
			continue
		}
		menus, err := c.tx.Menus.MenusUsingColumn(c.ctx, &before.Definition, column.Name)
		if err != nil {
			return err
		}
		if len(menus) > 0 {
			refused.Add("columns."+column.Name, "%s", inUse(column.Name, menus))
		}
	}
	if before.ID != 0 && before.Key != after.Key && len(refused) == 0 {
		menus, err := c.tx.Menus.MenusUsingTable(c.ctx, before.Name)
		if err != nil {
			return err
		}
		if len(menus) > 0 {
			refused.Add("key", "the key cannot change: %s", inUse(before.Name, menus))
		}
	}
	return refused.Err()
}

func inUse(name string, menus []string) string {
	return name + " is used by the live version of " + firstFew(menus) + ". Change that first."
}

func saveTable(tx *store.Tx, ctx context.Context, after Table) error { //nolint:revive // A Kind's functions are shaped like methods.
	before, err := tx.Tables.Table(ctx, after.Name)
	if existed, err := exists(err); err != nil {
		return err
	} else if existed {
		return redefine(ctx, tx, before, store.Reshape{To: after.Definition})
	}
	_, err = tx.CreateTable(ctx, after.Definition)
	return err
}

func deleteTable(tx *store.Tx, ctx context.Context, name string) error { //nolint:revive // Likewise.
	t, err := tx.Tables.Table(ctx, name)
	if err != nil {
		return err
	}
	return tx.DeleteTable(ctx, t)
}

// redefine rewrites a table's rows only if they do not fit as they are.
func redefine(ctx context.Context, tx *store.Tx, before Table, change store.Reshape) error {
	to := change.To
	lost := func(column table.Column) bool { return !slices.Contains(to.Columns, column) }
	if before.Key == to.Key && !slices.ContainsFunc(before.Columns, lost) {
		return tx.SaveDefinition(ctx, before, to)
	}
	installation, err := tx.Config.Installation(ctx)
	if err != nil {
		return err
	}
	change.Convert = func(row table.Row) ([]string, error) {
		cells := make([]string, len(to.Columns))
		for i, column := range to.Columns {
			source := column.Name
			if source == change.As {
				source = change.From
			}
			cells[i] = before.Cell(row, source)
			was, _ := before.TypeOf(source)
			if was == column.Type || cells[i] == "" {
				continue
			}
			if was == table.Phone {
				return nil, invalid.New("columns."+source, "this column holds phone numbers, which another type would not mask")
			}
			cell, err := column.Type.Parse(cells[i], installation.Country)
			if err != nil {
				return nil, invalid.New("columns."+source, "a row does not fit the type %s: %v", column.Type, err)
			}
			if column.Type == table.Number && cells[i][0] == '0' && cell != cells[i] {
				return nil, invalid.New("columns."+source, "as a number, %s would lose its leading zeros", cells[i])
			}
			cells[i] = cell
		}
		if checkKey(&to, cells) != nil {
			return nil, invalid.New("key", "some rows have no %s, or one of over %d characters, so it cannot be the key", to.Key, table.MaxKey)
		}
		return cells, nil
	}
	return tx.Reshape(ctx, before, change)
}

// keptColumns warns of the columns that a setup file leaves out, since applying it does not delete them.
func (a *application) keptColumns() {
	for i, spec := range a.file.Tables {
		stored, err := a.tx.Tables.Table(a.ctx, spec.Name)
		if err != nil {
			continue
		}
		listed := spec.Definition()
		for _, column := range stored.Columns {
			if listed.Index(column.Name) < 0 {
				message := spec.Name + " keeps its column " + column.Name + ", which the file leaves out; a column is deleted on the table's page"
				a.warnings = append(a.warnings, a.file.At(message, "tables", strconv.Itoa(i)))
			}
		}
	}
}
