package main

import (
	"context"
	"fmt"
	"os"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/admin/setup"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/store"
)

type applyCmd struct {
	File string `arg:"" help:"The setup file."`
}

func (c *applyCmd) Run(ctx context.Context, database *databaseFlags) error {
	file, err := setup.Read(c.File, os.LookupEnv)
	if err != nil {
		return fmt.Errorf("nothing was changed\n%w", err)
	}
	return database.with(ctx, func(s *store.Store) error {
		applied, err := admin.New(s).Apply(ctx, auth.CommandLine, file)
		if err != nil {
			return fmt.Errorf("nothing was changed\n%w", err)
		}
		for _, warning := range applied.Warnings {
			fmt.Fprintln(os.Stderr, warning)
		}
		for _, change := range applied.Changes {
			fmt.Println(change.Action, change.Kind, change.Subject)
		}
		if len(applied.Changes) == 0 {
			fmt.Println("Nothing to change.")
		}
		return nil
	})
}
