package dialog_test

import (
	"cmp"
	"encoding/csv"
	"strings"
	"testing"

	"github.com/starhash/starhash/internal/menu/check"
	"github.com/starhash/starhash/internal/table"
)

var testKeys = map[string]string{"clinics": "code", "members": "phone", "votes": "nominee", "vouchers": "code"}

// readTable reads testdata/NAME.csv or NAME.VERSION.csv. Its header has each column as name:type.
func readTable(t testing.TB, file string) *table.Memory {
	t.Helper()
	lines, err := csv.NewReader(strings.NewReader(read(t, "testdata/"+file+".csv"))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	name, _, _ := strings.Cut(file, ".")
	definition := &table.Definition{Name: name, Key: testKeys[name]}
	for _, heading := range lines[0] {
		column, of, _ := strings.Cut(heading, ":")
		definition.Columns = append(definition.Columns, table.Column{Name: column, Type: table.Type(cmp.Or(of, "text"))})
	}
	var rows []table.Row
	for i, cells := range lines[1:] {
		rows = append(rows, table.Row{ID: int64(i + 1), Cells: cells})
	}
	return table.NewMemory(definition, rows)
}

func testTables(t testing.TB) map[string]*table.Memory {
	tables := map[string]*table.Memory{}
	for _, name := range []string{"clinics", "members", "votes", "vouchers", "seats"} {
		tables[name] = readTable(t, name)
	}
	return tables
}

// holding is a catalog that holds some tables, as a node does.
type holding struct {
	*check.Catalog
	held map[string]*table.Memory
}

func (h holding) Table(name string) (*table.Definition, *table.Memory) {
	if rows := h.held[name]; rows != nil {
		return rows.Definition(), rows
	}
	return h.Catalog.Table(name)
}
