package menu

import (
	"slices"
	"strings"

	"github.com/starhash/starhash/internal/lib/yamlfile"
	"github.com/starhash/starhash/internal/table"
)

// This file has what the steps that use a table share.

var (
	tableKey = Key{
		Path: "table", Kind: KindTable, Start: "", Subject: true,
		Label: "Table", Help: "Tables are made on the Tables page.", Empty: "There are none yet. Add one on the Tables page.",
	}
	tableFailedKey = Key{
		Path: "failed", Kind: KindExit, Advanced: true, Way: "Table unavailable",
		Label: "If the table cannot be reached", Empty: saySorry,
	}
	triesKey = Key{
		Path: "tries", Kind: KindCount, Advanced: true, Words: "the limit on wrong guesses",
		Label: "Wrong guesses in a day", Help: "For each subscriber. Empty for no limit.",
	}
	blockedKey = Key{
		Path: "blocked", Kind: KindExit, Advanced: true, Beside: true, Way: "Too many guesses", Words: "the step after too many guesses",
		Label: "After too many guesses", Empty: saySo,
	}
	missingKey = Key{
		Path: "missing", Kind: KindExit, Beside: true, Way: "Not found", Words: "the step for no match",
		Label: "If there is no such row", Empty: saySo,
	}
	whereKey = Key{
		Path: "where", Kind: KindCells, Words: "what is matched",
		Label: "The row where", Help: "Case and spaces make no difference.",
	}
	saveRowKey = Key{Path: "save", Kind: KindVariable, Label: "Save the row as", Help: "Later screens can show its columns."}
)

// maxTableCount is the most that tries and per_subscriber can be.
const maxTableCount = 1000

// TablePlan is what a step asks of a table, apart from the values.
type TablePlan struct {
	Name   string
	Action table.Action
	// Where, Set and Add are templates by column, and may have none.
	Where, Set, Add Shape
	Free            bool
	Distinct        string
	Order           []table.Order
	// PerSubscriber and Tries are 0 for no cap.
	PerSubscriber, Tries int
	// Row is the variable that gets a whole row, or empty.
	Row string
}

// Request returns the step's request, with the columns of Where and none of its values.
func (p *TablePlan) Request(definition *table.Definition) table.Request {
	r := table.Request{
		Action: p.Action, Table: definition, Free: p.Free, Distinct: p.Distinct, Order: p.Order,
		PerSubscriber: p.PerSubscriber, Tries: p.Tries,
	}
	for _, column := range p.Where.Keys {
		r.Where = append(r.Where, table.Value{Column: column})
	}
	return r
}

// ColumnRole says what a menu does with a column.
type ColumnRole uint8

// The roles.
const (
	Matched ColumnRole = iota + 1
	Ordered
	Distinct
	Written
	Added
	// Shown is a column that an expression reads from a row, as in item.name.
	Shown
)

// ColumnUse is a place where a menu names a column.
type ColumnUse struct {
	Table, Column string
	Role          ColumnRole
	Node          *Node
	Field         string
}

// table marks the step as one that uses the table which a field names.
func (c *compiler) table(field, name string, action table.Action) *TablePlan {
	c.node.Fixed = false
	c.node.Table = &TablePlan{Name: c.use(UsesTable, field, name), Action: action}
	if action.Writes() {
		c.changes()
		c.program.WrittenTables = append(c.program.WrittenTables, name)
	}
	return c.node.Table
}

func (c *compiler) column(field, name string, role ColumnRole) {
	c.program.Columns = append(c.program.Columns, ColumnUse{c.node.Table.Name, name, role, c.node, field})
}

// cells compiles templates by column.
func (c *compiler) cells(field string, value Value, role ColumnRole) Shape {
	if value.IsZero() {
		return Shape{}
	}
	if !value.is(yamlfile.Map) {
		c.errorf(field, `write columns with their values here, such as {code: "{{ code }}"}`)
		// With no way to tell which row is meant, a draft must not take any.
		return Shape{Keys: []string{""}, Parts: []*Shape{nil}}
	}
	for _, entry := range value.node.Fields {
		at := join(field, entry.Key)
		c.column(at, entry.Key, role)
		switch cell := (Value{entry.Value}); {
		case cell.is(yamlfile.Map) || cell.is(yamlfile.List):
			c.errorf(at, `write one value here; put one that starts with {{ in quotes`)
		case role != Written && cell.text() == "":
			c.errorf(at, "give %s a value, or remove it", entry.Key)
		}
	}
	return *c.shape(field, value)
}

// count compiles a number that may be left out, which gives 0.
func (c *compiler) count(field string, value *int, most int) int {
	if value == nil {
		return 0
	}
	if *value < 1 || *value > most {
		c.errorf(field, "write a number from 1 to %d, or leave it out", most)
		return 0
	}
	return *value
}

// guesses compiles the keys tries and blocked.
func (c *compiler) guesses(tries *int, blocked string) *Edge {
	plan := c.node.Table
	plan.Tries = c.count("tries", tries, maxTableCount)
	if tries != nil && len(plan.Where.Keys) == 0 {
		c.errorf("tries", "with no where there is nothing to guess; remove tries")
	}
	if tries == nil && blocked != "" {
		c.errorf("blocked", "blocked is taken when the day's wrong guesses run out; add tries")
	}
	return c.optionalLink("blocked", blocked)
}

// Order is the columns to sort by, with commas between them. One that starts with - goes from the greatest down.
type Order string

// UnmarshalNode also reads a list of columns.
func (o *Order) UnmarshalNode(d *yamlfile.Decoder, n *yamlfile.Node) {
	var columns []string
	d.Decode(n, &columns)
	*o = Order(strings.Join(columns, ", "))
}

func (c *compiler) order(field string, written Order) (order []table.Order) {
	for part := range strings.SplitSeq(string(written), ",") {
		column, descending := strings.CutPrefix(strings.TrimSpace(part), "-")
		if column == "" || slices.ContainsFunc(order, func(earlier table.Order) bool { return earlier.Column == column }) {
			continue
		}
		c.column(field, column, Ordered)
		order = append(order, table.Order{Column: column, Descending: descending})
	}
	return order
}

// noteShownColumns adds the columns that expressions read from rows.
func (c *compiler) noteShownColumns() {
	if len(c.program.Tables) == 0 {
		return
	}
	c.program.Rows = c.rowVariables()
	for _, read := range c.fieldReads {
		name := c.program.Rows[read.path[0]]
		if read.path[0] == Item && read.node.Table != nil {
			name = read.node.Table.Name
		}
		if name != "" {
			c.program.Columns = append(c.program.Columns, ColumnUse{name, read.path[1], Shown, read.node, read.field})
		}
	}
}

// rowVariables gives the table of each variable that only ever holds a row of that table.
func (c *compiler) rowVariables() map[string]string {
	tables := map[string]string{}
	mixed := slices.Clone(c.doc.Given)
	for _, node := range c.program.Nodes {
		for _, edge := range node.Edges {
			for _, name := range edge.sets {
				plan := node.Table
				isRow := plan != nil && plan.Row == name && (node.choice == nil || edge == node.choice.Each.Next)
				if !isRow || tables[name] != "" && tables[name] != plan.Name {
					mixed = append(mixed, name)
				} else {
					tables[name] = plan.Name
				}
			}
		}
	}
	for _, name := range mixed {
		delete(tables, name)
	}
	return tables
}
