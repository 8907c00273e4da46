package check_test

import (
	"strings"
	"testing"

	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/check"
	"github.com/starhash/starhash/internal/menu/dialog"
)

const (
	question = `{type: choice, text: Go, options: [{label: "Yes", next: b}, {label: "No", next: z}]}`
	pay      = `{type: charge, rule: fee, next: c}`
)

// menuOf starts at the step a, and has a step z that returns.
func menuOf(t *testing.T, name, steps string) *menu.Document {
	t.Helper()
	doc, problems := menu.Parse([]byte("{format: 1, name: " + name + ", start: a, steps: {" + steps + ", z: {type: return}}}"))
	if err := problems.Err(); err != nil {
		t.Fatal(err)
	}
	return doc
}

func catalogOf(docs ...*menu.Document) *check.Catalog {
	catalog := &check.Catalog{Partial: true, Menus: map[string]*menu.Program{}}
	for _, doc := range docs {
		catalog.Menus[doc.Name], _ = menu.Inspect(doc)
	}
	return catalog
}

func TestAStepThatCouldRunTwiceForOneKeyPress(t *testing.T) {
	const (
		backToPay = "a: " + question + ", b: " + pay + ", c: {type: submenu, menu: sub, next: b}"
		passes    = `a: {type: set, values: {x: "1"}, next: z}`
		posts     = "a: {type: call, service: shop, method: POST, next: z}"
		asks      = "a: " + question + ", b: {type: return}"
	)
	for name, c := range map[string]struct{ main, sub, repeated string }{
		"through a submenu with no screen": {backToPay, passes, "the step b"},
		"through a submenu's notice":       {backToPay, "a: {type: notice, text: Wait, next: z}", "the step b"},
		"through a submenu's submenu":      {backToPay, "a: {type: submenu, menu: passes, next: z}", "the step b"},
		"through a submenu that asks":      {backToPay, asks, ""},
		"through a notice":                 {"a: " + question + ", b: " + pay + ", c: {type: notice, text: Paid, next: b}", passes, "the step b"},
		"in a submenu that is run again":   {"a: " + question + ", b: {type: submenu, menu: sub, next: b}", posts, "the step a of sub"},
		"in a submenu that is run twice":   {"a: {type: submenu, menu: sub, next: b}, b: {type: submenu, menu: sub, next: z}", posts, "the step a of sub"},
		"in menus that run each other":     {"a: " + pay + ", c: {type: submenu, menu: sub, next: z}", "a: {type: submenu, menu: main, next: z}", "the step a"},
		"behind a question in the submenu": {"a: {type: submenu, menu: sub, next: a}", "a: " + question + ", b: " + pay + ", c: {type: return}", ""},
	} {
		t.Run(name, func(t *testing.T) {
			main := menuOf(t, "main", c.main)
			catalog := catalogOf(menuOf(t, "sub", c.sub), menuOf(t, "passes", passes))
			errors := check.Check(main, catalog).Errors().Error()
			if c.repeated == "" && errors != "" || c.repeated != "" && !strings.Contains(errors, c.repeated+" again") {
				t.Errorf("the errors are %q", errors)
			}
		})
	}

	t.Run("when the submenu loses its question", func(t *testing.T) {
		catalog := catalogOf(menuOf(t, "main", backToPay), menuOf(t, "sub", asks))
		if errors := check.Check(menuOf(t, "sub", passes), catalog).Errors().Error(); !strings.Contains(errors, "the menu main could run the step b of main twice") {
			t.Errorf("the errors are %q", errors)
		}
	})

	t.Run("and the interpreter stops it", func(t *testing.T) {
		catalog := catalogOf(menuOf(t, "main", backToPay), menuOf(t, "sub", passes))
		phone := check.Phone{Program: catalog.Menus["main"], Env: dialog.Env{Catalog: catalog}}
		phone.Dial()
		turn := phone.Send("1")
		if mistake, _ := turn.Mistake(); len(turn.Effects) != 1 || !turn.Over() || !strings.Contains(mistake.Name, "twice for one key press") {
			t.Errorf("the turn is %+v", turn)
		}
	})
}
