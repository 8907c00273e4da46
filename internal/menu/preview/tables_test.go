package preview

import (
	"slices"
	"strconv"
	"testing"

	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/check"
	"github.com/starhash/starhash/internal/table"
)

const registration = `{format: 1, name: m, start: ask, steps: {
  ask: {type: input, text: Code, save: code, next: look},
  look: {type: find, table: clinics, where: {code: "{{ code }}"}, save: clinic, next: pick, missing: wrong},
  pick: {type: choice, save: other, list: {table: clinics, letters_over: 2, next: visit, failed: closed}},
  visit: {type: record, table: clinics, values: {code: "{{ other.code }}"}, add: {visits: 1}, save: other, next: done},
  done: {type: end, text: "{{ other.name }} {{ other.visits }}"},
  wrong: {type: end, text: Wrong}, closed: {type: end, text: Closed}}}`

func registrationStage(t *testing.T) Stage {
	t.Helper()
	doc, problems := menu.Parse([]byte(registration))
	if err := problems.Err(); err != nil {
		t.Fatal(err)
	}
	definition := &table.Definition{Name: "clinics", Key: "code", Columns: []table.Column{
		{Name: "code", Type: table.Text}, {Name: "name", Type: table.Text}, {Name: "visits", Type: table.Number},
	}}
	var rows []table.Row
	for i, name := range []string{"Kilifi", "Lamu", "Malindi", "Nakuru", "Voi"} {
		rows = append(rows, table.Row{ID: int64(i + 1), Cells: []string{"0" + strconv.Itoa(i), name, "4"}})
	}
	catalog := new(check.Catalog)
	catalog.AddTable(table.NewMemory(definition, rows))
	return Stage{Document: doc, Catalog: catalog}
}

func TestThePhoneFindsItsWayThroughTables(t *testing.T) {
	for step, want := range map[string]string{"done": "Kilifi 5", "wrong": "Wrong", "closed": "Closed"} {
		view := registrationStage(t).Show(Walk{}, step)
		if last := view.Turns[len(view.Turns)-1]; last.Text != want || view.From != "" {
			t.Errorf("the way to %s begins at %q and ends with %q, want %q", step, view.From, last.Text, want)
		}
	}
}

func TestATestSavedFromThePhonePassesWithoutTheTable(t *testing.T) {
	stage := registrationStage(t)
	view := stage.Show(Walk{Moves: []Move{{}, {Send: "00"}, {Send: "v"}, {Send: "1"}}}, "")
	last := view.Turns[3]
	if want := []string{"record in clinics: code 04, visits +1"}; !slices.Equal(last.Effects, want) || last.Recorded["clinics"]["visits"] != "5" {
		t.Fatalf("the last turn is %+v", last)
	}
	test := menu.Test{Tables: view.Tables}
	for i, turn := range view.Turns {
		test.Turns = append(test.Turns, menu.Turn{Shows: []string{turn.Text}, Recorded: turn.Recorded})
		if i > 0 {
			test.Turns[i].Send = &view.Moves[i].Send
		}
	}
	stage.Document.Tests = []menu.Test{test}
	file, err := stage.Document.YAML()
	if err != nil {
		t.Fatal(err)
	}
	if _, problems := check.CheckFile(file, nil); len(problems) > 0 {
		t.Errorf("%v in\n%s", problems, file)
	}
}
