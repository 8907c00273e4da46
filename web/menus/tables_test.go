package menus_test

import (
	"net/http"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/dev/testenv/rig"
	"github.com/starhash/starhash/internal/dev/testenv/site"
	"github.com/starhash/starhash/internal/simulator"
	"github.com/starhash/starhash/internal/table"
	samples "github.com/starhash/starhash/menus"
)

func textTable(name string, columns ...string) table.Definition {
	d := table.Definition{Name: name, Key: columns[0]}
	for _, column := range columns {
		d.Columns = append(d.Columns, table.Column{Name: column, Type: table.Text})
	}
	return d
}

func TestTheFormsFollowNewTablesNamesAndLanguages(t *testing.T) {
	s := site.New(t)
	page := s.Browser(auth.Marketer)
	page.Open("/menus/_new")
	page.Fill("Name", "Towns")
	page.Click("Create menu")
	page.Click("Translations")
	page.Click("Add a language")
	page.Select("Language", "Swahili")
	page.Click("Use this language")
	page.Click("Screen")
	page.Select("Language to edit and try", "English")
	page.Click("Change the kind of step")
	page.Screenshot("builder-kinds")
	page.Click("List from a table")
	page.WaitText("There are no tables yet")

	rows := []map[string]string{{"code": "1", "region": "Coast", "name": "Old Town", "name_sw": "Mji wa Kale"}}
	_, err := s.Admin.Tables.CreateSample(t.Context(), auth.CommandLine, textTable("towns", "code", "region", "name", "name_sw"), rows)
	s.Must(err)
	page.Eval(`dispatchEvent(new Event("focus"))`, nil)
	page.Select("Table", "towns")
	page.Check("region")
	page.Check("name")
	page.Click("Make 2 screens")
	page.Fill("Save the choice as", "area")
	page.Click("After a choice: Choose the town")
	if got := page.Value("Value of region"); got != "{{ area }}" {
		t.Errorf("after a new name, the region is matched with %q", got)
	}
	page.Within("#screen").WaitText("1. Old Town")
	page.Select("Language to edit and try", "Swahili")
	page.Within("#screen").WaitText("1. Mji wa Kale")
	page.Select("Language to edit and try", "English")

	page.Click("After a choice: Thank you.")
	page.Click("Condition")
	page.Select("Field", "town.code")
	page.Select("Field", "Luck, as in an instant win")
	page.Fill("1 time in", "50")
	page.Within("#outline").WaitText("If lucky, 1 time in 50")
	page.Screenshot("builder-luck")

	page.Click("Then: Thank you.")
	page.Click("Record")
	page.Select("Table", "towns")
	page.Click("Add a counter")
	page.Fill("Name of the column", "name")
	page.ExpectStatus(http.StatusUnprocessableEntity)
	page.Click("Add the counter")
	page.WaitText("two columns have this name")
	page.Fill("Name of the column", "wins")
	page.Click("Add the counter")
	page.WaitFor(`document.querySelector("[aria-label='How wins changes']")?.value === "add"`)
	page.WaitText("Draft, saved")
	file := s.Client(auth.Marketer).Get("/menus/towns/export").Body
	for _, want := range []string{"random(50) == 1", `code: "{{ town.code }}"`, "wins: 1"} {
		if !strings.Contains(file, want) {
			t.Errorf("the menu lacks %s:\n%s", want, file)
		}
	}
}

func TestATemplateMakesItsOwnTables(t *testing.T) {
	s := site.NewDemo(t)
	ctx, by := t.Context(), auth.CommandLine
	_, err := s.Admin.Tables.CreateSample(ctx, by, textTable("clinics", "id"), []map[string]string{{"id": "mine"}})
	s.Must(err)
	marketer := s.Client(auth.Marketer)
	start := func(template, title string) site.Response {
		return marketer.Post("/menus/_new", url.Values{"from": {"template"}, "template": {template}, "title": {title}})
	}

	before, err := s.Admin.Tables.List(ctx, by)
	s.Must(err)
	if answer := start("voting", strings.Repeat("long ", 100)); answer.Status != http.StatusUnprocessableEntity {
		t.Errorf("a long name gave status %d", answer.Status)
	}
	if after, err := s.Admin.Tables.List(ctx, by); err != nil || len(after) != len(before) {
		t.Errorf("a refused menu left %d tables of %d: %v", len(after), len(before), err)
	}

	for _, template := range samples.Templates() {
		path := start(template.Name, "My "+template.Name).Header.Get("Location")
		draft := marketer.Get(path + "/draft").Body
		if problems := marketer.Do(http.MethodPost, path+"/check", draft).Body; strings.TrimSpace(problems) != "[]" {
			t.Errorf("%s has problems: %s", template.Name, problems)
		}
	}
	if file := marketer.Get("/menus/my-registration/export").Body; !strings.Contains(file, "table: clinics-2") {
		t.Errorf("the template did not get a table of its own:\n%s", file)
	}
	if mine, err := s.Admin.Tables.Get(ctx, by, "clinics"); err != nil || mine.Rows != 1 || mine.Key != "id" {
		t.Errorf("the table that was there is now %+v: %v", mine, err)
	}
}

func TestTheTemplatesServeSubscribers(t *testing.T) {
	s := site.NewDemo(t)
	marketer := s.Client(auth.Marketer)
	codes := map[string]string{"registration": "*701#", "directory": "*702#", "voting": "*703#", "quiz": "*704#", "shop": "*705#"}
	for name, code := range codes {
		marketer.Post("/menus/_new", url.Values{"from": {"template"}, "template": {name}, "title": {name}})
		draft, err := s.Admin.Menus.Draft(t.Context(), auth.CommandLine, name)
		s.Must(err)
		_, err = s.Admin.Menus.Publish(t.Context(), auth.CommandLine, admin.Publication{Document: draft.Document})
		s.Must(err)
		s.Apply("format: 1\ncodes: [{code: '" + code + "', routes: [{menu: " + name + "}]}]")
	}
	north := s.Gateway("north", simulator.Config{Protocol: "smpp"})
	dial := func(code string) *rig.Call { return s.Dial(north, "254700000002", code) }

	dial("*701#").Type("0201", "1", time.Now().AddDate(0, 3, 0).Format("02/01/2006")).Ends("registered at Harbour Clinic")
	dial("*702#").Type("2", "1", "1").Ends("Help desk: Gate B")
	dial("*703#").Type("1", "1", "1", "3").Shows("KES 15.00").Type("1").Shows("1. Coast Brass: 3").Type("1").Ends("Thank you")
	dial("*704#").Type("1").Shows("?\n1. ")
	dial("*704#").Type("1").Ends("You have played today")
	dial("*705#").Type("1").Shows("1GB for a week KES 50.00").Type("2", "3").Shows("KES 150.00").Type("1").Ends("your order for 1GB for a week")
	dial("*126#").Type("1", "2", "1").Ends("Welcome")
	dial("*126#").Type("1").Ends("Stay out of the field")
	dial("*126#").Type("9", "1").Ends("You have left")
	dial("*126#").Shows("1. Join")
}

func TestATemplateSaysWhatToAskOfFinance(t *testing.T) {
	page := site.New(t).Browser(auth.Marketer)
	page.Open("/menus/_new")
	page.Check("A template")
	page.Check("Paid voting")
	page.Click("Create menu")
	page.WaitText("Ask finance for a charging rule named vote, with the price of one and a largest quantity of 10.")
	page.Within("#screen").WaitText("1. Best band")
	page.Screenshot("builder-from-template")
}
