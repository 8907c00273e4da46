package menus

import (
	"bytes"
	"crypto/rand"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"math/big"
	"strconv"
	"strings"

	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/table"
)

// Table is a table that a sample uses, with the rows that it starts with.
type Table struct {
	table.Definition
	// Rows has the cells by their columns.
	Rows []map[string]string
}

// layouts gives each table's key, and its columns with their types where those are not text.
var layouts = map[string]struct{ key, columns string }{
	"campuses":     {"code", "code province institution campus help_desk"},
	"clinics":      {"code", "code name province"},
	"farm-members": {"phone", "phone:phone crop status joined:date"},
	"farm-tips":    {"crop", "crop tip"},
	"members":      {"phone", "phone:phone clinic due:date joined:date"},
	"nominees":     {"code", "code name category"},
	"orders":       {"", "phone:phone product quantity:number date:date payment"},
	"products":     {"code", "code name category"},
	"questions":    {"number", "number:number question a b c correct"},
	"scores":       {"phone", "phone:phone points:number played:date"},
	"votes":        {"code", "code name category votes:number"},
	"vouchers":     {"code", "code prize"},
}

// Tables returns the tables that the sample uses, afresh.
func (s Sample) Tables() []Table {
	program, _ := menu.Inspect(s.Document())
	var tables []Table
	for _, name := range program.Tables {
		t := Table{Definition: table.Definition{Name: name, Key: layouts[name].key}, Rows: rowsOf(name)}
		for column := range strings.FieldsSeq(layouts[name].columns) {
			name, of, typed := strings.Cut(column, ":")
			if !typed {
				of = string(table.Text)
			}
			t.Columns = append(t.Columns, table.Column{Name: name, Type: table.Type(of)})
		}
		tables = append(tables, t)
	}
	return tables
}

// rowsOf reads tables/NAME.csv. A table that only subscribers fill has no such file.
func rowsOf(name string) (rows []map[string]string) {
	if name == "vouchers" {
		return vouchers()
	}
	data, err := files.ReadFile("tables/" + name + ".csv")
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	lines, err := csv.NewReader(bytes.NewReader(data)).ReadAll()
	if err != nil {
		panic(err)
	}
	for _, line := range lines[1:] {
		row := map[string]string{}
		for i, column := range lines[0] {
			row[column] = line[i]
		}
		rows = append(rows, row)
	}
	return rows
}

// vouchers are made anew each time: a code that anyone could read here would win in a promotion that kept it.
func vouchers() (rows []map[string]string) {
	for _, prize := range []string{"a cap", "a T-shirt", "a free drink"} {
		code, err := rand.Int(rand.Reader, big.NewInt(1e14))
		if err != nil {
			panic(err)
		}
		rows = append(rows, map[string]string{"code": fmt.Sprintf("%014d", code), "prize": prize})
	}
	return rows
}

// WithTables has create make each of the sample's tables, and returns the sample with the names that they were given.
func (s Sample) WithTables(create func(Table) (name string, err error)) (*menu.Document, error) {
	// A step has a table's name as a value, and a test has it as the key of a group.
	var inSteps, inTests []string
	for _, t := range s.Tables() {
		name, err := create(t)
		if err != nil {
			return nil, err
		}
		inSteps = append(inSteps, `"table":`+strconv.Quote(t.Name), `"table":`+strconv.Quote(name))
		inTests = append(inTests, strconv.Quote(t.Name)+":{", strconv.Quote(name)+":{")
	}
	data, err := json.Marshal(s.Document())
	if err != nil {
		return nil, err
	}
	steps, tests, _ := strings.Cut(string(data), `"tests":`)
	steps = strings.NewReplacer(inSteps...).Replace(steps)
	tests = strings.NewReplacer(inTests...).Replace(tests)
	return parse([]byte(steps + `"tests":` + tests)), nil
}
