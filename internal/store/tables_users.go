package store

import (
	"context"
	"slices"

	"github.com/starhash/starhash/internal/menu"
)

// MenusUsingTable returns the menus whose live version reads or writes a table.
func (s Menus) MenusUsingTable(ctx context.Context, name string) ([]string, error) {
	names, err := s.liveMenusWhere(ctx, func(program *menu.Program) bool { return slices.Contains(program.Tables, name) })
	slices.Sort(names)
	return names, err
}

// MenusUsingColumn returns the menus whose live version names a table's column.
func (s Menus) MenusUsingColumn(ctx context.Context, name, column string) ([]string, error) {
	names, err := s.liveMenusWhere(ctx, func(program *menu.Program) bool {
		return slices.ContainsFunc(program.Columns, func(use menu.ColumnUse) bool { return use.Table == name && use.Column == column })
	})
	slices.Sort(names)
	return names, err
}
