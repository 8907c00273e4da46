package menu

import (
	"github.com/starhash/starhash/internal/lib/yamlfile"
	"github.com/starhash/starhash/internal/table"
)

// TestTable is the rows of a table in a saved test.
type TestTable struct {
	// Key and Columns, which has the type of each, serve where the table itself is not at hand.
	Key     string `json:"key,omitempty"`
	Columns Value  `json:"columns,omitzero"`
	// Rows may also have claimed_by and claimed_at.
	Rows []Cells `json:"rows,omitempty"`
}

// Cells holds some of a row's cells, by column.
type Cells = map[string]string

// Definition returns the table that the test describes, or nil if it gives no columns.
func (t TestTable) Definition(name string) *table.Definition {
	if !t.Columns.is(yamlfile.Map) {
		return nil
	}
	definition := &table.Definition{Name: name, Key: t.Key}
	for _, entry := range t.Columns.node.Fields {
		definition.Columns = append(definition.Columns, table.Column{Name: entry.Key, Type: table.Type(Value{entry.Value}.text())})
	}
	return definition
}

// DescribeTable returns a test's table with the key and columns of a real one, and no rows.
func DescribeTable(definition *table.Definition) TestTable {
	columns := &yamlfile.Node{Kind: yamlfile.Map}
	for _, column := range definition.Columns {
		columns.Fields = append(columns.Fields, yamlfile.Field{Key: column.Name, Value: &yamlfile.Node{Kind: yamlfile.Scalar, Text: string(column.Type)}})
	}
	return TestTable{Key: definition.Key, Columns: Value{columns}}
}
