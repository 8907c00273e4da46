package setup

import (
	"os"
	"strconv"

	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/check"
	"github.com/starhash/starhash/internal/table"
)

// ReadForChecking reads a setup file to check menus against. That needs no
// passwords, so a variable that is not set is no mistake here.
func ReadForChecking(path string) (*File, error) {
	return Read(path, func(name string) (string, bool) { return os.Getenv(name), true })
}

// Catalog returns what the file offers to menus.
func (f *File) Catalog() (*check.Catalog, error) {
	catalog := &check.Catalog{Menus: map[string]*menu.Program{}, Secrets: map[string][]string{}}
	for i, spec := range f.Rules {
		rule, err := spec.Rule()
		if err != nil {
			return nil, Mistakes{f.At(err.Error(), "rules", strconv.Itoa(i))}
		}
		catalog.AddRule(rule)
	}
	for _, service := range f.Services {
		catalog.Services = append(catalog.Services, service.Name)
		if service.Secrets != nil {
			catalog.Secrets[service.Name] = service.Service().SecretNames()
		}
	}
	catalog.Tables = map[string]*table.Definition{}
	for i, spec := range f.Tables {
		definition := spec.Definition()
		if err := definition.Validate(); err != nil {
			return nil, Mistakes{f.At(err.Error(), "tables", strconv.Itoa(i))}
		}
		catalog.Tables[definition.Name] = &definition
	}
	for _, m := range f.Menus {
		catalog.Menus[m.Document.Name], _ = menu.Inspect(m.Document)
	}
	return catalog, nil
}
