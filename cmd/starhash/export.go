package main

import (
	"context"
	"fmt"
	"os"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/lib/yamlfile"
	"github.com/starhash/starhash/internal/store"
)

type exportCmd struct{}

func (exportCmd) Run(ctx context.Context, database *databaseFlags) error {
	return database.with(ctx, func(s *store.Store) error {
		file, err := admin.New(s).ExportSetup(ctx, auth.CommandLine)
		if err != nil {
			return err
		}
		if len(file) > yamlfile.MaxBytes {
			fmt.Fprintf(os.Stderr, "warning: apply reads files of at most %d MB: move the largest menus to files of their own\n", yamlfile.MaxBytes>>20)
		}
		_, err = os.Stdout.Write(file)
		return err
	})
}
