package setup

import (
	"encoding/json"

	"github.com/starhash/starhash/internal/lib/yamlfile"
	"github.com/starhash/starhash/internal/table"
)

// Table is a table's definition, as a file writes it.
type Table struct {
	Name          string  `json:"name"`
	Key           string  `json:"key,omitempty"`
	Columns       Columns `json:"columns"`
	RetentionDays int     `json:"retention_days,omitempty"`
}

// TableOf returns a definition as a file writes it.
func TableOf(d table.Definition) Table { return Table{d.Name, d.Key, d.Columns, d.RetentionDays} }

// Definition leaves out claimed_by and claimed_at, which every table has whether or not the file names them.
func (t Table) Definition() table.Definition {
	d := table.Definition{Name: t.Name, Key: t.Key, RetentionDays: t.RetentionDays}
	for _, column := range t.Columns {
		if column.Name != table.ClaimedBy && column.Name != table.ClaimedAt {
			d.Columns = append(d.Columns, column)
		}
	}
	return d
}

// Columns are written as a map from name to type, in their order.
type Columns []table.Column

// UnmarshalNode implements yamlfile.Unmarshaler.
func (c *Columns) UnmarshalNode(d *yamlfile.Decoder, n *yamlfile.Node) {
	if !d.Expect(n, yamlfile.Map) {
		return
	}
	for _, field := range n.Fields {
		column := table.Column{Name: field.Key}
		d.DecodeAt(field.Key, field.Value, &column.Type)
		*c = append(*c, column)
	}
}

// MarshalJSON implements json.Marshaler.
func (c Columns) MarshalJSON() ([]byte, error) {
	out := []byte{'{'}
	for i, column := range c {
		member, err := json.Marshal(map[string]table.Type{column.Name: column.Type})
		if err != nil {
			return nil, err
		}
		if i > 0 {
			out = append(out, ',')
		}
		out = append(out, member[1:len(member)-1]...)
	}
	return append(out, '}'), nil
}
