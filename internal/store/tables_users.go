package store

import (
	"context"
	"slices"

	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/table"
)

// MenusUsingTable returns the menus whose live version reads or writes a table.
func (s Menus) MenusUsingTable(ctx context.Context, name string) ([]string, error) {
	names, err := s.liveMenusWhere(ctx, func(program *menu.Program) bool { return slices.Contains(program.Tables, name) })
	slices.Sort(names)
	return names, err
}

// MenusUsingColumn returns the menus whose live version names a table's column.
func (s Menus) MenusUsingColumn(ctx context.Context, d *table.Definition, column string) ([]string, error) {
	names, err := s.liveMenusWhere(ctx, func(program *menu.Program) bool { return program.UsesColumn(d, column) })
	slices.Sort(names)
	return names, err
}
