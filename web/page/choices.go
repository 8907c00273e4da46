package page

import (
	"slices"
	"strings"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/web/ui"
)

// AccountChoices lists the accounts.
func (r *Request) AccountChoices() ([]ui.Choice, error) {
	names, err := admin.Accounts.Names(r.Context(), r.Admin, r.Actor)
	return ui.Choices(names...), err
}

// Menus holds the published menus: each one's name, labelled with its title.
type Menus []ui.Choice

// MenuChoices lists the published menus by title. The name follows, since records and setup files use it.
func (r *Request) MenuChoices() (menus Menus, err error) {
	live, err := r.Admin.Menus.Live(r.Context(), r.Actor)
	for _, m := range live {
		if m.Title != m.Menu {
			m.Title += " (" + m.Menu + ")"
		}
		menus = append(menus, ui.Choice{Value: m.Menu, Label: m.Title})
	}
	return menus, err
}

// Label says which menus have the names.
func (m Menus) Label(names ...string) string {
	labels := slices.Clone(names)
	for _, menu := range m {
		for i, name := range names {
			if name == menu.Value {
				labels[i] = menu.Label
			}
		}
	}
	return strings.Join(labels, ", ")
}
