package setup

import (
	"os"
	"strconv"

	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/check"
)

// ReadCatalog returns what a setup file offers to menus. Checking needs no
// passwords, so a variable that is not set is no mistake here.
func ReadCatalog(path string) (*check.Catalog, error) {
	f, err := Read(path, func(name string) (string, bool) { return os.Getenv(name), true })
	if err != nil {
		return nil, err
	}
	return f.Catalog()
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
	for _, m := range f.Menus {
		catalog.Menus[m.Document.Name], _ = menu.Inspect(m.Document)
	}
	return catalog, nil
}
