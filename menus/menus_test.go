package menus_test

import (
	"bytes"
	"encoding/json"
	"net/http/httptest"
	"path/filepath"
	"slices"
	"testing"

	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/check"
	"github.com/starhash/starhash/internal/table"
	"github.com/starhash/starhash/menus"
)

// installed gives a template's tables the names that rename gives, and returns it with all that it needs.
func installed(t *testing.T, sample menus.Sample, rename func(string) string) (*menu.Document, *check.Catalog) {
	t.Helper()
	catalog := &check.Catalog{Services: menus.Services()}
	for _, spec := range sample.Rules() {
		rule, err := spec.Rule()
		if err != nil {
			t.Fatal(err)
		}
		catalog.AddRule(rule)
	}
	doc, err := sample.WithTables(func(made menus.Table) (string, error) {
		made.Name = rename(made.Name)
		var rows []table.Row
		for i, cells := range made.Rows {
			row := table.Row{ID: int64(i + 1)}
			for _, column := range made.Columns {
				row.Cells = append(row.Cells, cells[column.Name])
			}
			if len(cells) != len(row.Cells) || slices.Contains(row.Cells, "") {
				t.Errorf("the row %v does not fit the columns of %s", cells, made.Name)
			}
			rows = append(rows, row)
		}
		catalog.AddTable(table.NewMemory(&made.Definition, rows))
		return made.Name, made.Validate()
	})
	if err != nil {
		t.Fatal(err)
	}
	return doc, catalog
}

func TestTemplatesHaveNoProblem(t *testing.T) {
	if files, _ := filepath.Glob("*.yaml"); len(files) != len(menus.Templates()) {
		t.Errorf("the files %v are not all listed", files)
	}
	for _, sample := range menus.Templates() {
		_, catalog := installed(t, sample, func(name string) string { return name })
		doc, problems := check.CheckFile(sample.YAML(), catalog)
		if len(problems) > 0 || doc.Name != sample.Name || len(doc.Tests) == 0 {
			t.Errorf("%s:\n%v", sample.Name, problems)
		}
		if problems := check.Check(installed(t, sample, func(name string) string { return name + "-2" })); len(problems) > 0 {
			t.Errorf("%s, with other names for its tables:\n%v", sample.Name, problems)
		}
		if _, problems := check.CheckFile(sample.YAML(), nil); len(problems) > 0 {
			t.Errorf("%s, with no installation:\n%v", sample.Name, problems)
		}
	}
}

func TestNoTwoPromotionsShareASampleCode(t *testing.T) {
	seen := map[string]bool{}
	for range 2 {
		for _, row := range (menus.Sample{Name: "promotion"}).Tables()[0].Rows {
			seen[row["code"]] = true
		}
	}
	if len(seen) != 6 {
		t.Errorf("two tables of three codes hold %v", seen)
	}
}

func TestTheOlderSubscriptionSampleKeepsItsService(t *testing.T) {
	recorder := httptest.NewRecorder()
	menus.StandIn().ServeHTTP(recorder, httptest.NewRequest("GET", "/tips/members?msisdn=1", nil))
	if got := recorder.Body.String(); got != `{"active":false}`+"\n" || !slices.Contains(menus.Services(), "tips") {
		t.Errorf("got %q, and the services %v", got, menus.Services())
	}
}

func TestSamplesSurviveBeingWritten(t *testing.T) {
	for _, sample := range menus.Templates() {
		want, _ := json.Marshal(sample.Document())
		asYAML, err := sample.Document().YAML()
		if err != nil {
			t.Fatal(err)
		}
		for _, written := range [][]byte{want, asYAML} {
			doc, problems := menu.Parse(written)
			if got, _ := json.Marshal(doc); len(problems) > 0 || !bytes.Equal(got, want) {
				t.Errorf("%s reads back as\n%s\n%v", written, got, problems)
			}
		}
	}
}

func TestStandInAnswersWithTheSample(t *testing.T) {
	recorder := httptest.NewRecorder()
	menus.StandIn().ServeHTTP(recorder, httptest.NewRequest("GET", "/shop/balance?msisdn=1", nil))
	if got, want := recorder.Body.String(), `{"airtime":42.50,"megabytes":310}`+"\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
