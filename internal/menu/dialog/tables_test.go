package dialog_test

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"strings"
	"sync"
	"testing"

	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/check"
	"github.com/starhash/starhash/internal/menu/dialog"
	"github.com/starhash/starhash/internal/table"
	"github.com/starhash/starhash/internal/ussd"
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

const cascade = head + `
  s0: {type: choice, text: Province, save: province, list: {table: places, distinct: province, next: institution}}
  institution:
    type: choice
    text: "In {{ province }}"
    save: institution
    list: {table: places, where: {province: "{{ province }}"}, distinct: institution, order: institution, next: campus}
  campus: {type: choice, text: Campus, save: campus, list: {table: places, where: {institution: "{{ institution }}"}, next: e}}
  e: {type: end, text: Thanks}`

// places holds 9 provinces, 330 institutions and so many campuses.
func places(campuses int) dialog.Catalog {
	definition := &table.Definition{Name: "places"}
	for _, name := range []string{"province", "institution", "name"} {
		definition.Columns = append(definition.Columns, table.Column{Name: name, Type: table.Text})
	}
	rows := make([]table.Row, campuses)
	for i := range rows {
		cells := []string{fmt.Sprint("Province ", i%330%9), fmt.Sprint("Institution ", i%330), fmt.Sprint("Campus ", i)}
		rows[i] = table.Row{ID: int64(i + 1), Cells: cells}
	}
	return holding{held: map[string]*table.Memory{"places": table.NewMemory(definition, rows)}}
}

// dialCascade returns the last screen, and the work of the dearest turn.
func dialCascade(env *dialog.Env, program *menu.Program, keys ...string) (result dialog.Result, dearest int) {
	env.Events = env.Events[:0]
	env.Meter.Used = 0
	state, result := dialog.Start(env, program, dialog.Opening{})
	for _, key := range keys {
		dearest = max(dearest, env.Meter.Used)
		env.Meter.Used = 0
		result = dialog.Step(env, &state, dialog.Typed(key))
	}
	return result, max(dearest, env.Meter.Used)
}

func TestSubscribersShareTheWorkOfAHeldList(t *testing.T) {
	program, catalog := compile(t, cascade), places(20_000)
	dial := func(keys ...string) (dialog.Result, int) {
		return dialCascade(&dialog.Env{Limits: ussd.DefaultLimits, Catalog: catalog}, program, keys...)
	}
	if _, work := dial("2", "3"); work <= dialog.TurnBudget {
		t.Errorf("the first pass over the table counts as only %d units", work)
	}
	var subscribers sync.WaitGroup
	for province := range 4 {
		subscribers.Go(func() {
			want := fmt.Sprint("In Province ", province, "\n1. Institution ")
			if result, _ := dial(fmt.Sprint(province + 1)); !strings.HasPrefix(result.Screen.Text, want) {
				t.Errorf("got %q, want %q", result.Screen.Text, want)
			}
		})
	}
	subscribers.Wait()
	if _, work := dial("2", "3"); work > 100 {
		t.Errorf("a later subscriber's turn takes %d units", work)
	}
}

func TestSubscribersDoNotShareWhatIsTheirOwn(t *testing.T) {
	program := compile(t, head+`
  s0: {type: input, text: Name, save: name, next: list}
  list: {type: choice, text: "{{ name }} {{ msisdn }}", list: {table: places, distinct: province, next: e}}
  e: {type: end, text: Thanks}`)
	catalog := places(9)
	for _, who := range [][2]string{{"Ann", "1"}, {"Ann", "2"}, {"Bo", "2"}} {
		env := &dialog.Env{Limits: ussd.DefaultLimits, Catalog: catalog, Subscriber: ussd.Subscriber{MSISDN: who[1]}}
		if result, _ := dialCascade(env, program, who[0]); !strings.HasPrefix(result.Screen.Text, who[0]+" "+who[1]) {
			t.Errorf("%v is shown %q", who, result.Screen.Text)
		}
	}
}

func TestAListPastTheLimitAsksForLetters(t *testing.T) {
	program := compile(t, head+`
  s0: {type: choice, list: {table: places, next: e}}
  e: {type: end, text: Thanks}`)
	for keys, want := range map[string]string{
		"":               "Type the first letters.",
		"98":             "Not valid.",
		"camp":           "Type more letters.",
		"camp,campus100": "1. Campus 100\n2. Campus 1000",
	} {
		env := &dialog.Env{Limits: ussd.DefaultLimits, Catalog: places(table.MaxListed + 1)}
		typed := strings.FieldsFunc(keys, func(r rune) bool { return r == ',' })
		if result, _ := dialCascade(env, program, typed...); !strings.HasPrefix(result.Screen.Text, want) {
			t.Errorf("%q gives %q, want %q", keys, result.Screen.Text, want)
		}
	}
}

func TestOnlyAnEmptyCounterIsZero(t *testing.T) {
	const adds = "\n  r: {type: record, table: clinics, values: {code: X}, add: {beds: 1}, next: e}"
	const end = "\n  e: {type: end, text: Bye}"
	find := func(text string) string {
		return `
  s0: {type: find, table: clinics, where: {name: Kilifi}, save: row, next: say}
  say: {type: choice, text: "` + text + `", options: [{label: A, next: r}]}`
	}
	list := func(keys string) string {
		return `
  s0: {type: choice, list: {table: clinics, where: {name: Kilifi}, label: "[{{ item.beds }}]", ` + keys + `next: r}}`
	}
	const noAdding = "\n  r: {type: notice, text: Wait, next: e}"
	for steps, want := range map[string]string{
		find("[{{ row.beds }}] {{ row.beds * 2 + 1 }}") + adds: "[0] 1",
		find("[{{ row.beds }}]") + noAdding:                    "[]",
		list("") + adds:                                        "1. [0]",
		list("order: -beds, limit: 5, ") + noAdding:            "1. [0]",
		list("order: -beds, ") + noAdding:                      "1. []",
	} {
		phone := check.Phone{Program: compile(t, head+steps+end), Env: dialog.Env{Catalog: testCatalog(t)}}
		if got := phone.Dial().Screen.Text; !strings.HasPrefix(got, want) {
			t.Errorf("%s\nshows %q, want %q", steps, got, want)
		}
	}
}

func TestAnUnansweredPushWritesNothing(t *testing.T) {
	for _, step := range []string{`{type: claim, table: vouchers, next: e}`, `{type: record, table: seats, values: {seat: 1}, next: e}`} {
		program := compile(t, head+"\n  s0: "+step+"\n  e: {type: end, text: Thanks}")
		env := &dialog.Env{Limits: ussd.DefaultLimits, Catalog: testCatalog(t)}
		if _, result := dialog.Start(env, program, dialog.Opening{Since: dialog.Since{Unanswered: true}}); !result.Withheld {
			t.Errorf("%s gives %+v", step, result)
		}
	}
}

func BenchmarkCascade(b *testing.B) {
	fixed := head + `
  s0: {type: choice, text: Province, save: a, options: [{label: A}, {label: B}, {label: C}], next: s1}
  s1: {type: choice, text: Institution, save: b, options: [{label: A}, {label: B}, {label: C}], next: s2}
  s2: {type: choice, text: Campus, save: c, options: [{label: A}, {label: B}, {label: C}], next: e}
  e: {type: end, text: Thanks}`
	for name, source := range map[string]string{"fixed": fixed, "table": cascade} {
		program := compile(b, source)
		env := &dialog.Env{Limits: ussd.DefaultLimits, Catalog: places(807)}
		keys := []string{"1", "2", "3"}
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for i := 0; b.Loop(); i++ {
				if result, _ := dialCascade(env, program, keys[i%3], keys[i/3%3], keys[i%2]); result.Step != "e" {
					b.Fatal(result)
				}
			}
		})
	}
}

func TestAFailedReadUndoesOnlyADeliveryThatNeededIt(t *testing.T) {
	const (
		record = `{type: record, table: votes, values: {nominee: Ann}, add: {votes: 1}, next: NEXT}`
		list   = `{type: choice, list: {table: votes, next: NEXT}}`
		find   = `{type: find, table: votes, where: {nominee: Ann}, next: NEXT}`
	)
	for _, c := range []struct {
		steps       []string
		fail        string
		undelivered bool
	}{
		{[]string{record, list}, "s2", false},
		{[]string{record, find}, "s2", false},
		{[]string{record, list}, "s1", true},
		{[]string{find}, "s1", true},
		{[]string{record, find, record}, "s2", true},
	} {
		source := head + "\n  s0: {type: charge, rule: fee, next: s1}"
		for i, step := range append(c.steps, `{type: end, text: Thanks}`) {
			source += fmt.Sprintf("\n  s%d: %s", i+1, strings.ReplaceAll(step, "NEXT", fmt.Sprint("s", i+2)))
		}
		phone := check.Phone{Program: compile(t, source), Fail: []string{c.fail}, Env: dialog.Env{Catalog: testCatalog(t)}}
		if turn := phone.Dial(); turn.DeliveryFailed != c.undelivered || turn.Step != c.fail {
			t.Errorf("%s\nwith %s failing gives %+v", source, c.fail, turn.Result)
		}
	}
}
