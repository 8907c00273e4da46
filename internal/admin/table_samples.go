package admin

import (
	"context"
	"errors"
	"slices"
	"strconv"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/table"
)

// CreateSample adds a table with a few rows, and returns its name. That gets a number if another table has it.
func (a Tables) CreateSample(ctx context.Context, by auth.Actor, d table.Definition, rows []map[string]string) (string, error) {
	if !by.Can(auth.EditMenus) {
		return "", auth.ErrForbidden
	}
	others, err := a.store.Tables.Tables(ctx)
	if err != nil {
		return "", err
	}
	wanted := d.Name
	for n := 2; slices.ContainsFunc(others, func(other Table) bool { return other.Name == d.Name }); n++ {
		d.Name = wanted + "-" + strconv.Itoa(n)
	}
	if err := a.Create(ctx, by, d); err != nil || len(rows) == 0 {
		return d.Name, err
	}
	if _, err := a.PutRows(ctx, by, d.Name, rows); err != nil {
		return "", errors.Join(err, a.Delete(context.WithoutCancel(ctx), by, d.Name))
	}
	return d.Name, nil
}
