package main

import (
	"context"
	"os"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/store"
)

type chargesCmd struct {
	Export chargesExportCmd `cmd:"" help:"Write charges to standard output."`
}

type chargesExportCmd struct {
	exportFlags
}

func (c *chargesExportCmd) Run(ctx context.Context, database *databaseFlags) error {
	return database.with(ctx, func(s *store.Store) error {
		period, err := c.period(ctx, s)
		if err != nil {
			return err
		}
		return admin.New(s).ExportCharges(ctx, auth.CommandLine, period, c.options(), os.Stdout)
	})
}
