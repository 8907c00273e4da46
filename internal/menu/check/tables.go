package check

import (
	"cmp"
	"maps"
	"slices"

	"github.com/starhash/starhash/internal/lib/yamlfile"
	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/table"
)

// tables compares what the menu asks of its tables with their columns.
func (c *check) tables() {
	for _, use := range c.program.Columns {
		if definition, _ := c.catalog.Table(use.Table); definition != nil {
			c.column(definition, use)
		}
	}
	for _, node := range c.program.Nodes {
		plan := node.Table
		if plan == nil {
			continue
		}
		definition, _ := c.catalog.Table(plan.Name)
		where := "where"
		if node.Screen {
			where = "list.where"
		}
		c.cells(node, where, plan.Where, definition)
		c.cells(node, "values", plan.Set, definition)
		c.cells(node, "add", plan.Add, definition)
		if plan.Action == table.Record && definition != nil && definition.Key != "" && !slices.Contains(plan.Set.Keys, definition.Key) {
			c.report(menu.Error, node, "values", "give a value for %s, which tells the rows of %s apart", definition.Key, definition.Name)
		}
	}
}

func (c *check) column(definition *table.Definition, use menu.ColumnUse) {
	of, known := definition.TypeOf(use.Column)
	writes := use.Role == menu.Written || use.Role == menu.Added
	switch {
	case !known:
		c.report(menu.Error, use.Node, use.Field, "%s", noSuchColumn(definition, use.Column))
	case writes && definition.Index(use.Column) < 0:
		c.report(menu.Error, use.Node, use.Field, "only a claim step fills %s; remove it here", use.Column)
	case use.Role == menu.Added && of != table.Number:
		c.report(menu.Error, use.Node, use.Field, "%s is a column of the type %s; add only to a column of numbers", use.Column, of)
	}
}

func noSuchColumn(definition *table.Definition, column string) string {
	var names []string
	for _, known := range definition.Columns {
		names = append(names, known.Name)
	}
	return "the table " + definition.Name + " has no column " + yamlfile.Quote(column) + "; " + yamlfile.Suggest(column, names)
}

// cells checks the values for some columns. The definition may be nil.
func (c *check) cells(node *menu.Node, key string, cells menu.Shape, definition *table.Definition) {
	for i, column := range cells.Keys {
		field := key + "." + column
		if variable := cells.Parts[i].Variable(); c.program.Rows[variable] != "" {
			c.report(menu.Error, node, field, "%s is a whole row of %s; name one of its columns, as in {{ %s.%s }}",
				variable, c.program.Rows[variable], variable, c.likelyColumn(c.program.Rows[variable], column))
		}
		text, constant := cells.Parts[i].Constant()
		if !constant || definition == nil {
			continue
		}
		// How a phone number is read depends on the subscriber's country.
		if of, known := definition.TypeOf(column); known && of != table.Phone {
			if _, err := of.Parse(text, ""); err != nil {
				c.report(menu.Error, node, field, "%v", err)
			}
		}
	}
}

// likelyColumn returns a column of a table to show in advice: the wanted one, if it has that.
func (c *check) likelyColumn(name, wanted string) string {
	definition, _ := c.catalog.Table(name)
	if definition == nil || definition.Index(wanted) >= 0 {
		return wanted
	}
	return cmp.Or(definition.Key, definition.Columns[0].Name)
}

// stock warns of a charge for something that another subscriber can take in the meantime.
func (c *check) stock() {
	if len(c.program.Rules) == 0 {
		return
	}
	paths := newKeylessPaths(c.catalog.Menu, c.program)
	for _, node := range c.program.Nodes {
		charge, is := node.Plan.(*menu.ChargePlan)
		if !is {
			continue
		}
		following, _ := paths.follow(charge.Next)
		for _, step := range slices.SortedFunc(maps.Keys(following), func(a, b *menu.Node) int { return cmp.Compare(a.ID, b.ID) }) {
			switch plan := step.Table; {
			case plan == nil:
			case plan.Action == table.Claim:
				c.report(menu.Warning, node, "next", "a subscriber can pay here and then get nothing from %s, if it is gone by the step %s; claim it before the charge",
					plan.Name, step.ID)
			case slices.ContainsFunc(plan.Add.Parts, (*menu.Shape).Negative):
				c.report(menu.Warning, node, "next", "the step %s counts down in %s only after this charge, so subscribers can pay for stock that is gone; "+
					"keep a row for each thing in stock, and claim one before the charge", step.ID, plan.Name)
			}
		}
	}
}
