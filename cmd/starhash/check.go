package main

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"os"

	"github.com/starhash/starhash/internal/admin/setup"
	"github.com/starhash/starhash/internal/lib/yamlfile"
	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/check"
)

type checkCmd struct {
	Menus        []string `arg:"" name:"menu" help:"Menu files. They may be each other's submenus."`
	Setup        string   `placeholder:"FILE" help:"A setup file that has the rules, services, tables and menus which they may name."`
	Translations bool     `help:"List each missing translation, not one line for a language."`
	tableFiles
}

func (c *checkCmd) Run(ctx context.Context) error {
	catalog, err := c.readCatalog(ctx, c.Setup, "")
	if err != nil {
		return err
	}
	if len(c.Menus) > 1 {
		addMenus(catalog, c.Menus)
	}
	failed := 0
	for _, path := range c.Menus {
		if err := ctx.Err(); err != nil {
			return err
		}
		_, problems := checkMenuFile(path, catalog)
		if !c.Translations {
			problems = problems.Summary()
		}
		for _, problem := range problems {
			fmt.Println(problem.In(path))
		}
		if problems.Err() != nil {
			failed++
		} else {
			fmt.Fprintf(os.Stderr, "%s has no errors\n", path)
		}
	}
	if failed > 0 {
		return fmt.Errorf("errors in %d of %d files", failed, len(c.Menus))
	}
	return nil
}

// readCatalog reads local phone numbers as those of the setup file's country, or else of the one given.
func (f tableFiles) readCatalog(ctx context.Context, setupPath, country string) (*check.Catalog, error) {
	catalog := &check.Catalog{Partial: true}
	if setupPath != "" {
		file, err := setup.ReadForChecking(setupPath)
		if err != nil {
			return nil, err
		}
		if catalog, err = file.Catalog(); err != nil {
			return nil, err
		}
		country = cmp.Or(file.Country, country)
	}
	return catalog, f.addTables(ctx, catalog, country)
}

func checkMenuFile(path string, catalog *check.Catalog) (*menu.Document, menu.Problems) {
	data, err := yamlfile.ReadFile(path)
	if err != nil {
		return nil, menu.Problems{{Severity: menu.Error, Message: err.Error()}}
	}
	return check.CheckFile(data, catalog)
}

// addMenus offers files as submenus. Their own faults are reported when they are checked.
func addMenus(catalog *check.Catalog, paths []string) {
	programs := map[string]*menu.Program{}
	maps.Copy(programs, catalog.Menus)
	for _, path := range paths {
		data, err := yamlfile.ReadFile(path)
		if err != nil {
			continue
		}
		if doc, _ := menu.Parse(data); doc != nil {
			programs[doc.Name], _ = menu.Inspect(doc)
		}
	}
	catalog.Menus = programs
}
