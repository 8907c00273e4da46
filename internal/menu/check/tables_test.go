package check_test

import (
	"cmp"
	"slices"
	"strings"
	"testing"

	"github.com/starhash/starhash/internal/menu/check"
	"github.com/starhash/starhash/internal/menu/dialog"
	"github.com/starhash/starhash/internal/table"
)

func rowsOf(name, key, columns string, rows ...string) *table.Memory {
	definition := &table.Definition{Name: name, Key: key}
	for column := range strings.FieldsSeq(columns) {
		name, of, _ := strings.Cut(column, ":")
		definition.Columns = append(definition.Columns, table.Column{Name: name, Type: table.Type(cmp.Or(of, "text"))})
	}
	var all []table.Row
	for i, row := range rows {
		all = append(all, table.Row{ID: int64(i + 1), Cells: strings.Split(row, ",")})
	}
	return table.NewMemory(definition, all)
}

func withTables() *check.Catalog {
	catalog := &check.Catalog{Rules: map[string]dialog.Price{"fee": {Minor: 1, Currency: "KES"}}}
	catalog.AddTable(rowsOf("clinics", "code", "code name beds:number", "01,Malindi,3"))
	// The longest cell is far beyond the first rows.
	catalog.AddTable(rowsOf("long", "", "code name", append(slices.Repeat([]string{"1,Short"}, 5000), "77,"+strings.Repeat("Long ", 40))...))
	catalog.AddTable(rowsOf("wide", "", "name", "Polokwane Ṱhohoyandou"))
	return catalog
}

func problemsOf(steps, tests string, catalog *check.Catalog) string {
	source := "format: 1\nname: m\nstart: a\nsteps: {" + steps + ", z: {type: end, text: Bye}}\ntests: [" + tests + "]"
	_, problems := check.CheckFile([]byte(source), catalog)
	var lines []string
	for _, problem := range problems {
		lines = append(lines, problem.String())
	}
	return strings.Join(lines, "\n")
}

func TestMenusAreCheckedAgainstTheirTables(t *testing.T) {
	const find = `a: {type: find, table: clinics, where: {code: "01"}, save: row, next: b}, `
	const pin = `a: {type: input, text: PIN, secret: true, save: pin, next: b}, `
	const pay = `a: {type: choice, text: '{{ price("fee") }}', options: [{label: Buy, next: b}]}, b: {type: charge, rule: fee, next: c}, `
	for steps, want := range map[string]string{
		find + `b: {type: record, table: clinics, values: {code: "{{ row.code }}"}, add: {beds: 1}, next: z}`: "",

		`a: {type: find, table: clinic, where: {code: x}, next: z}`:                     `error: a.table: there is no table "clinic"; did you mean "clinics"?`,
		`a: {type: find, table: clinics, where: {cod: x}, next: z}`:                     `error: a.where.cod: the table clinics has no column "cod"; did you mean "code"?`,
		`a: {type: find, table: clinics, next: z}`:                                      "error: a.where: say which row",
		`a: {type: find, table: clinics, where: {beds: many}, next: z}`:                 `error: a.where.beds: "many" is not a number`,
		`a: {type: claim, table: clinics, where: {code: ""}, next: z}`:                  "error: a.where.code: give code a value",
		`a: {type: claim, table: clinics, where: code, next: z}`:                        "error: a.where: write columns",
		`a: {type: claim, table: clinics, capped: z, next: z}`:                          "error: a.capped:",
		`a: {type: claim, table: clinics, per_subscriber: 0, next: z}`:                  "error: a.per_subscriber: write a number from 1",
		`a: {type: choice, list: {table: clinics, order: -bed, next: z}}`:               `error: a.list.order: the table clinics has no column "bed"`,
		`a: {type: choice, list: {table: clinics, label: "{{ item.nam }}", next: z}}`:   `error: a.list.label: the table clinics has no column "nam"`,
		`a: {type: choice, list: {table: clinics, limit: 1001, next: z}}`:               "error: a.list.limit: write a number from 1 to 1000",
		`a: {type: choice, list: {from: "[1]", label: x, order: name, next: z}}`:        "error: a.list.order: only a list from a table",
		`a: {type: record, table: clinics, values: {name: x}, next: z}`:                 "error: a.values: give a value for code",
		`a: {type: record, table: clinics, values: {code: x}, add: {name: 1}, next: z}`: "error: a.add.name: name is a column of the type text",
		`a: {type: record, table: clinics, values: {code: x, claimed_by: 1}, next: z}`:  "error: a.values.claimed_by: only a claim",

		find + `b: {type: notice, text: "{{ row.nmae }}", next: z}`:                                 `error: b.text: the table clinics has no column "nmae"`,
		find + `b: {type: record, table: clinics, values: {code: "{{ row }}"}, next: z}`:            "error: b.values.code: row is a whole row of clinics; name one of its columns, as in {{ row.code }}",
		`a: {type: notice, text: Hi, next: b}, b: {type: claim, table: clinics, next: a, taken: z}`: "error: b",

		pin + `b: {type: record, table: clinics, values: {code: '{{ pin ?? "" }}'}, next: z}`: "error: b.values.code: pin is secret",
		pin + `b: {type: set, values: {x: "{{ pin }}", y: "{{ sha256(x) }}"}, next: c},
		  c: {type: record, table: clinics, values: {code: "{{ y }}"}, next: z}`: "error: c.values.code: y is secret",
		pin + `b: {type: set, values: {x: "{{ pin }}", y: 2}, next: c}, c: {type: record, table: clinics, values: {code: "{{ y }}"}, next: z}`: "",
		pin + `b: {type: set, values: {pin: none}, next: c}, c: {type: record, table: clinics, values: {code: "{{ pin }}"}, next: z}`:          "",

		pay + `c: {type: claim, table: clinics, next: z}`:                                      "warning: b.next: a subscriber can pay here and then get nothing from clinics",
		pay + `c: {type: record, table: clinics, values: {code: x}, add: {beds: -1}, next: z}`: "warning: b.next: the step c counts down",
		pay + `c: {type: record, table: clinics, values: {code: x}, add: {beds: 1}, next: z}`:  "",

		`a: {type: choice, list: {table: long, next: z}}`:                                                                        `warning: a.list.label: in en the entry for "Long Long`,
		`a: {type: choice, list: {table: long, label: "{{ item.code }}", next: z}}`:                                              "",
		`a: {type: choice, list: {table: wide, next: z}}`:                                                                        "warning: a.list.label: the character Ṱ in the table wide",
		`a: {type: find, table: long, where: {code: 1}, save: row, next: b}, b: {type: notice, text: "{{ row.name }}", next: z}`: `warning: b.text: in en this screen takes 2 pages for the row "77" of long`,
	} {
		steps = strings.ReplaceAll(steps, "\n\t\t", "")
		if got := problemsOf(steps, "", withTables()); !strings.HasPrefix(got, want) || (got == "") != (want == "") || strings.Contains(got, "\n") {
			t.Errorf("%s\n got %s\nwant %s", steps, got, want)
		}
	}
}

func TestSavedTestsHaveTheirOwnRows(t *testing.T) {
	const steps = `a: {type: claim, table: clinics, save: row, next: b, taken: z},` +
		`b: {type: record, table: clinics, values: {code: "{{ row.code }}"}, add: {beds: 2}, next: c}, c: {type: end, text: "{{ row.name }}"}`
	const rows = `tables: {clinics: {rows: [{code: "07", claimed_by: 254700000009}, {code: "08", name: Lamu, beds: 5}]}}`
	for test, want := range map[string]string{
		`turns: [{shows: Bye, claimed: {}}]`: "",
		rows + `, turns: [{shows: Lamu, claimed: {clinics: {code: "08"}}, recorded: {clinics: {beds: 7.0}}}]`: "",
		rows + `, turns: [{recorded: {clinics: {beds: 5}}}]`:                                                  `this turn records {code: "08", name: "Lamu", beds: "7"} in clinics`,
		rows + `, turns: [{claimed: {}}]`:                                                                     "the rows differ: this turn claims {",
		`turns: [{claimed: {clinics: {}}}]`:                                                                   "this turn claims nothing",
		rows + `, fail: [b], turns: [{shows: Sorry, recorded: {}}]`:                                           "",
		`tables: {clinics: {rows: [{beds: few}]}}, turns: [{ends: true}]`:                                     `error: tests.0.tables.clinics.rows.0.beds: test "1": "few" is not a number`,
		`tables: {clinics: {rows: [{code: 1, bed: 1}]}}, turns: [{ends: true}]`:                               `warning: tests.0.tables.clinics.rows.0.bed`,
	} {
		if got := problemsOf(steps, "{"+test+"}", withTables()); !strings.Contains(got, want) || (got == "") != (want == "") {
			t.Errorf("%s\n got %s\nwant %s", test, got, want)
		}
	}

	if got := problemsOf(steps, "{"+rows+", turns: [{shows: Lamu}]}", nil); !strings.HasPrefix(got, "warning") || !strings.Contains(got, "needs the columns") {
		t.Errorf("with no catalog and no columns: %s", got)
	}
	described := `{tables: {clinics: {key: code, columns: {code: text, name: text, beds: number}, rows: [{code: 1, name: Lamu}]}}, turns: [{shows: Lame}]}`
	if got := problemsOf(steps, described, nil); !strings.Contains(got, `but is "Lamu"`) {
		t.Errorf("with no catalog and the test's own columns: %s", got)
	}
}

func TestARandomRowFollowsTheSeed(t *testing.T) {
	catalog := new(check.Catalog)
	catalog.AddTable(rowsOf("tips", "", "tip", "A", "B", "C"))
	picks := func(seed string) (picked string) {
		phone := phoneFor(t, `{format: 1, name: m, start: a, steps: {a: {type: find, table: tips, random: true, save: row, next: b},
  b: {type: choice, text: "{{ row.tip }}", options: [{label: Again, next: a}, {label: Bye, next: z}]}, z: {type: end, text: Bye}}}`, catalog)
		phone.Env.Seed = dialog.FixedSeed(seed)
		phone.Dial()
		for range 20 {
			picked += phone.Send("1").Screen.Text[:1]
		}
		return picked
	}
	first := picks("one")
	if again := picks("one"); first != again || first == picks("two") {
		t.Errorf("one seed gave %s and %s, and another %s", first, again, picks("two"))
	}
	for _, tip := range []string{"A", "B", "C"} {
		if !strings.Contains(first, tip) {
			t.Errorf("%s is not among %s", tip, first)
		}
	}
}
