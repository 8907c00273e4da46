package check

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/starhash/starhash/internal/lib/yamlfile"
	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/dialog"
	"github.com/starhash/starhash/internal/table"
	"github.com/starhash/starhash/internal/ussd"
)

const maxTurns = 200

func (c *check) tests() {
	if len(c.doc.Tests) > menu.MaxTests {
		c.report(menu.Error, nil, "tests", "a menu has at most %d tests; remove some", menu.MaxTests)
		return
	}
	for i, test := range c.doc.Tests {
		t := &testRun{check: c, Test: test, path: "tests." + strconv.Itoa(i), name: cmp.Or(test.Name, strconv.Itoa(i+1))}
		if phone := t.phone(); !t.failed {
			t.run(phone)
		}
	}
}

// testRun is one run of a saved test, and the catalog that it sees.
type testRun struct {
	*check
	menu.Test
	path, name string
	// priced is the catalog with the test's own prices, and rows that with its own tables.
	priced, rows *Catalog
	failed       bool
}

func (t *testRun) Menu(name string) *menu.Program { return t.catalog.Menu(name) }

func (t *testRun) failf(field, format string, args ...any) {
	t.failed = true
	t.report(menu.Error, nil, t.path+field, "test %s: %s", yamlfile.Quote(t.name), fmt.Sprintf(format, args...))
}

func (t *testRun) phone() *Phone {
	phone := &Phone{Program: t.program, Fail: t.Fail, Replies: map[string]any{}}
	for id, reply := range t.Replies {
		phone.Replies[id] = reply.Reply(t.program.Node(id).ReplyOutline())
	}
	phone.Env = dialog.Env{
		Subscriber: ussd.Subscriber{MSISDN: strings.TrimPrefix(t.MSISDN, "+"), Language: t.Language},
		Variables:  dataOf(t.Variables),
		Catalog:    t,
		Seed:       dialog.FixedSeed(t.Seed),
	}
	if t.Language != "" && t.program.Language(t.Language) < 0 {
		t.failf(".language", "the menu has no language %s; use one of %s", yamlfile.Quote(t.Language), strings.Join(t.program.Languages, ", "))
	}
	if t.Time != "" {
		var err error
		if phone.Env.Now, err = time.Parse("2006-01-02 15:04", t.Time); err != nil {
			t.failf(".time", "write a date and time such as 2030-01-31 14:00")
		}
	}
	t.readPrices()
	t.readTables()
	t.stepsExist(".fail", t.Fail)
	t.stepsExist(".replies", slices.Sorted(maps.Keys(t.Replies)))
	checks := func(turn menu.Turn) bool {
		return len(turn.Shows)+len(turn.Hides) > 0 || turn.Ends != nil || turn.Charges != nil || turn.Recorded != nil || turn.Claimed != nil
	}
	if !slices.ContainsFunc(t.Turns, checks) || len(t.Turns) > maxTurns {
		t.failf(".turns", "write up to %d turns, and give at least one a shows, hides or ends", maxTurns)
	}
	return phone
}

func dataOf(values map[string]menu.Value) map[string]any {
	data := make(map[string]any, len(values))
	for name, value := range values {
		data[name] = value.Data()
	}
	return data
}

func (t *testRun) stepsExist(field string, ids []string) {
	for _, id := range ids {
		// The step may be a submenu's.
		if t.program.Node(id) == nil && len(t.program.Submenus) == 0 {
			t.failf(field, "there is no step %s; name one that calls, charges or uses a table", yamlfile.Quote(id))
		}
	}
}

func (t *testRun) run(phone *Phone) {
	var turn Turn
	for i, want := range t.Turns {
		field := ".turns." + strconv.Itoa(i)
		if want.Fail != nil {
			phone.Fail = want.Fail
			t.stepsExist(field+".fail", want.Fail)
		}
		if i == 0 {
			turn = phone.Dial(t.Dial...)
			if !t.ranCleanly(field, turn) {
				return
			}
		}
		switch {
		case want.Send == nil && i == 0:
		case turn.Over():
			t.failf(field, "the dialogue has already ended, with %q; remove this turn, or fix the menu", turn.Screen.Text)
		case want.Send != nil:
			turn = phone.Send(*want.Send)
		case turn.Kind == dialog.Notice:
			turn = phone.Send("")
		default:
			t.failf(field, "the screen %q waits for an answer; add send", turn.Screen.Text)
		}
		if t.failed || !t.ranCleanly(field, turn) || !t.matches(field, turn, want) {
			return
		}
	}
}

// ranCleanly reports whether a turn ran with no mistake of the menu.
func (t *testRun) ranCleanly(field string, turn Turn) bool {
	if dear, is := turn.Dear(); is && dear.Menu == t.program.Name {
		t.report(menu.Warning, t.program.Node(dear.Step), "", "%s", dialog.DearAdvice)
	}
	mistake, made := turn.Mistake()
	if !made {
		return true
	}
	if name := t.missingSubmenu(mistake); name != "" {
		t.report(menu.Warning, nil, t.path+field, "test %s stops here, as it needs the menu %s; check the two together", yamlfile.Quote(t.name), name)
	} else if name := t.missingTable(mistake); name != "" {
		t.report(menu.Warning, nil, t.path+field, "test %s stops here, as it needs the columns of the table %s; give them under the test's tables, or in a setup file or a spreadsheet",
			yamlfile.Quote(t.name), name)
	} else {
		t.failf(field, "at the step %s, %s", mistake.Step, mistake.Name)
	}
	return false
}

func (t *testRun) stepOf(event dialog.Event) *menu.Node {
	program := t.program
	if event.Menu != program.Name {
		program = t.catalog.Menu(event.Menu)
	}
	if program == nil {
		return nil
	}
	return program.Node(event.Step)
}

func (t *testRun) missingSubmenu(mistake dialog.Event) string {
	node := t.stepOf(mistake)
	if node == nil || node.Submenu == nil || t.catalog.complete() || t.catalog.Menu(node.Submenu.Menu) != nil {
		return ""
	}
	return node.Submenu.Menu
}

func (t *testRun) matches(field string, turn Turn, want menu.Turn) bool {
	screen := turn.Screen.Text
	has := func(text string) bool {
		return strings.Contains(screen, ussd.DefaultLimits.Prepare(strings.TrimSpace(text)))
	}
	for _, text := range want.Shows {
		if !has(text) {
			t.failf(field+".shows", "the screen should show %q, but is %q; fix the menu or the test", text, screen)
		}
	}
	for _, text := range want.Hides {
		if has(text) {
			t.failf(field+".hides", "the screen should not show %q, but is %q; fix the menu or the test", text, screen)
		}
	}
	t.matchCharges(field, turn, want.Charges)
	t.matchWrites(field+".recorded", turn, table.Record, want.Recorded)
	t.matchWrites(field+".claimed", turn, table.Claim, want.Claimed)
	if want.Ends != nil && *want.Ends != turn.Over() {
		verb := map[bool]string{true: "end", false: "go on"}[*want.Ends]
		t.failf(field+".ends", "the dialogue should %s at the screen %q; fix the menu or the test", verb, screen)
	}
	return !t.failed
}
