package main

import (
	"context"
	"fmt"
	"os"
	"strings"

	"github.com/starhash/starhash/internal/menu/check"
	"github.com/starhash/starhash/internal/table"
	"github.com/starhash/starhash/internal/table/upload"
)

// tableFiles is the flag with which check and dial get tables without a database.
type tableFiles struct {
	Table []string `sep:"none" placeholder:"NAME=FILE" help:"A spreadsheet with a table's rows. Its columns are those in the setup file, or else its own."`
}

// addTables offers the files' tables to menus.
func (f tableFiles) addTables(ctx context.Context, catalog *check.Catalog, country string) error {
	for _, given := range f.Table {
		name, path, _ := strings.Cut(given, "=")
		if name == "" || path == "" {
			return fmt.Errorf("--table %s: write the table's name and its file, as in clinics=clinics.csv", given)
		}
		content, err := os.ReadFile(path)
		if err != nil {
			return fmt.Errorf("--table %s: %w", name, err)
		}
		target := upload.Target{Table: table.Definition{Name: name}, Country: country}
		if known := catalog.Tables[name]; known != nil {
			target.Table = *known
		}
		plan, rows, err := upload.ReadAll(ctx, content, target, upload.Options{})
		if err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
		for _, note := range plan.Notes {
			fmt.Fprintf(os.Stderr, "[%s: %s]\n", path, note)
		}
		catalog.AddTable(table.NewMemory(&plan.Table, rows))
	}
	return nil
}
