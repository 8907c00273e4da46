package check

import (
	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/dialog"
)

// Catalog is what an installation offers to its menus. Where a *Catalog is nil,
// nothing is known and no name is refused.
type Catalog struct {
	// Rules holds the prices by the rules' names.
	Rules    map[string]dialog.Price
	Services []string
	// Secrets holds the names of secrets, for each service whose secrets are known.
	Secrets map[string][]string
	// Menus holds the menus that a submenu step may name.
	Menus map[string]*menu.Program
	// Partial says that the installation may have more, so no name is refused.
	Partial bool
	// Replaced has, for each of Menus that is only proposed, the version that is live, or nil.
	Replaced map[string]*menu.Program

	// terms holds the rules that AddRule was given.
	terms map[string]billing.Rule
}

// StandInPrice is the price of a rule that no catalog knows.
var StandInPrice = dialog.Price{Minor: 100, Decimals: 2, Currency: "XXX"}

func (c *Catalog) complete() bool { return c != nil && !c.Partial }

// Price makes a catalog a dialog.Catalog.
func (c *Catalog) Price(rule string) (dialog.Price, bool) {
	if c != nil {
		if price, known := c.Rules[rule]; known {
			return price, true
		}
	}
	return StandInPrice, !c.complete()
}

// Menu makes a catalog a dialog.Catalog.
func (c *Catalog) Menu(name string) *menu.Program {
	if c == nil {
		return nil
	}
	return c.Menus[name]
}
