package main

import (
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/store"
)

type tableCmd struct {
	Import tableImportCmd `cmd:"" help:"Add and update a table's rows from a CSV or XLSX file. It makes the table if there is none."`
	Export tableExportCmd `cmd:"" help:"Write a table's rows to standard output."`
}

type tableExportCmd struct {
	Name string `arg:"" help:"The table."`
	formatFlags
}

func (c *tableExportCmd) Run(ctx context.Context, database *databaseFlags) error {
	return database.with(ctx, func(s *store.Store) error {
		err := admin.New(s).Tables.Export(ctx, auth.CommandLine, c.Name, admin.RowSearch{}, c.options(), os.Stdout)
		if errors.Is(err, admin.ErrNotFound) {
			return fmt.Errorf("there is no table called %s", c.Name)
		}
		return err
	})
}
