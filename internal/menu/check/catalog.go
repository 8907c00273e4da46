package check

import (
	"maps"

	"github.com/starhash/starhash/internal/billing"

	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/dialog"
	"github.com/starhash/starhash/internal/table"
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
	// Tables holds the tables' definitions by name, and Rows reads them. If Rows is nil, they are empty.
	Tables map[string]*table.Definition
	Rows   table.Reader
	// Sample gives the first SampleRows rows of a table, and those with its longest cells. It may be nil.
	Sample func(*table.Definition) []table.Row
	// Partial says that the installation may have more, so no name is refused.
	Partial bool
	// Replaced has, for each of Menus that is only proposed, the version that is live, or nil.
	Replaced map[string]*menu.Program

	// terms holds the rules that AddRule was given.
	terms map[string]billing.Rule
	// testPrices come before the rules' own. See WithPrices.
	testPrices map[string]dialog.Price
}

// StandInPrice is the price of a rule that no catalog knows.
var StandInPrice = dialog.Price{Minor: 100, Decimals: 2, Currency: "XXX"}

func (c *Catalog) complete() bool { return c != nil && !c.Partial }

// Price makes a catalog a dialog.Catalog.
func (c *Catalog) Price(rule string) (dialog.Price, bool) {
	if price, own := c.testPrice(rule); own {
		return price, true
	}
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

// Table makes a catalog a dialog.Tables. It holds no rows, so a Phone sees every request.
func (c *Catalog) Table(name string) (*table.Definition, *table.Memory) {
	if c == nil {
		return nil, nil
	}
	return c.Tables[name], nil
}

// Read is a table.Reader.
func (c *Catalog) Read(r table.Request) (table.Outcome, error) {
	if c == nil || c.Rows == nil {
		return table.NewMemory(r.Table, nil).Read(r)
	}
	return c.Rows(r)
}

// AddTable adds a table whose rows are in memory, in place of any other with its name.
func (c *Catalog) AddTable(rows *table.Memory) {
	definition := rows.Definition()
	others := Catalog{Rows: c.Rows, Sample: c.Sample}
	c.Tables = maps.Clone(c.Tables)
	if c.Tables == nil {
		c.Tables = map[string]*table.Definition{}
	}
	c.Tables[definition.Name] = definition
	c.Sample = func(wanted *table.Definition) []table.Row {
		switch {
		case wanted.Name == definition.Name:
			return rows.Sample(SampleRows)
		case others.Sample != nil:
			return others.Sample(wanted)
		}
		return nil
	}
	c.Rows = func(r table.Request) (table.Outcome, error) {
		if r.Table.Name == definition.Name {
			return rows.Read(r)
		}
		return others.Read(r)
	}
}
