package dialog_test

import (
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/check"
	"github.com/starhash/starhash/internal/menu/dialog"
	"github.com/starhash/starhash/internal/menu/formula"
	"github.com/starhash/starhash/internal/table"
	"github.com/starhash/starhash/internal/ussd"
)

var update = flag.Bool("update", false, "rewrite the conversations in testdata from their > lines")

var fee = dialog.Price{Minor: 150, Decimals: 2, Currency: "KES"}

func compile(t testing.TB, source string) *menu.Program {
	t.Helper()
	doc, problems := menu.Parse([]byte(source))
	if err := problems.Err(); err != nil {
		t.Fatal(err)
	}
	program, err := menu.Compile(doc)
	if err != nil {
		t.Fatal(err)
	}
	return program
}

func read(t testing.TB, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func testCatalog(t testing.TB) *check.Catalog {
	catalog := &check.Catalog{Rules: map[string]dialog.Price{"fee": fee}, Menus: map[string]*menu.Program{}}
	paths, _ := filepath.Glob("testdata/*.yaml")
	for _, path := range paths {
		program := compile(t, read(t, path))
		catalog.Menus[program.Name] = program
	}
	for _, rows := range testTables(t) {
		catalog.AddTable(rows)
	}
	return catalog
}

// A conversation NAME.txt runs the menu NAME.yaml. Its > lines are what is done, its
// # lines are comments, and the rest is what must come of it: | a screen, ~ its
// recorded form, ! an effect, and . the events.
func TestGoldenConversations(t *testing.T) {
	paths, _ := filepath.Glob("testdata/*.txt")
	for _, path := range paths {
		name := strings.TrimSuffix(filepath.Base(path), ".txt")
		t.Run(name, func(t *testing.T) {
			want := read(t, path)
			// Saving and loading the state between turns must make no difference, and nor must holding the tables.
			for _, reload := range []bool{true, false} {
				c := &conversation{t: t, name: name, catalog: testCatalog(t), reload: reload, held: map[string]*table.Memory{"clinics": testTables(t)["clinics"]}}
				got := c.play(want)
				if *update && reload {
					if err := os.WriteFile(path, []byte(got), 0o600); err != nil {
						t.Fatal(err)
					}
					want = got
				}
				gotLines, wantLines := strings.Split(got, "\n"), strings.Split(want, "\n")
				for i, line := range gotLines {
					if i >= len(wantLines) || line != wantLines[i] {
						t.Fatalf("%s:%d (reloading: %v): got\n%s", path, i+1, reload, strings.Join(gotLines[i:min(i+8, len(gotLines))], "\n"))
					}
				}
			}
		})
	}
}

func TestConversationsHaveEveryStepType(t *testing.T) {
	var all string
	paths, _ := filepath.Glob("testdata/*.yaml")
	for _, path := range paths {
		all += read(t, path)
	}
	for _, name := range menu.StepTypes() {
		if !strings.Contains(all, "type: "+name) {
			t.Errorf("no conversation has a %s step", name)
		}
	}
}

type conversation struct {
	t       *testing.T
	name    string
	catalog *check.Catalog
	reload  bool
	held    map[string]*table.Memory
	phone   *check.Phone
	out     strings.Builder
}

func (c *conversation) play(script string) string {
	c.do("new", "")
	for line := range strings.Lines(script) {
		if line == "\n" || line[0] == '#' || line[0] == '>' {
			c.out.WriteString(line)
		}
		if action, ok := strings.CutPrefix(strings.TrimSuffix(line, "\n"), "> "); ok {
			verb, rest, _ := strings.Cut(action, " ")
			c.do(verb, rest)
		}
	}
	return c.out.String()
}

func (c *conversation) do(verb, rest string) {
	var err error
	switch phone := c.phone; verb {
	case "new":
		c.catalog.Rules["fee"] = fee
		c.phone = &check.Phone{Program: c.catalog.Menus[c.name], Env: dialog.Env{Catalog: c.catalog}}
		if !c.reload {
			c.phone.Env.Catalog = holding{c.catalog, c.held}
		}
	case "table":
		rows := readTable(c.t, rest)
		c.catalog.AddTable(rows)
		c.held[rows.Definition().Name] = rows
	case "dial":
		c.print(phone.Dial(strings.Fields(rest)...))
		if rest != "" {
			fmt.Fprintf(&c.out, "~ dial %s\n", strings.Join(phone.State.DialParts(), " "))
		}
	case "send":
		c.print(phone.Send(rest))
	case "time-up":
		c.print(check.Turn{Result: dialog.TimeUp(&phone.Env, &phone.State)})
	case "fail":
		phone.Fail = strings.Fields(rest)
	case "reply":
		step, body, _ := strings.Cut(rest, " ")
		phone.Replies = map[string]any{}
		phone.Replies[step], err = formula.ParseJSON([]byte(body))
	case "given":
		err = json.Unmarshal([]byte(rest), &phone.Env.Variables)
	case "subscriber":
		err = json.Unmarshal([]byte(rest), &phone.Env.Subscriber)
	case "limits":
		phone.Env.Limits = ussd.DefaultLimits
		err = json.Unmarshal([]byte(rest), &phone.Env.Limits)
	case "price":
		c.catalog.Rules["fee"] = dialog.Price{Minor: 999, Decimals: 2, Currency: "KES"}
	case "one-reply":
		phone.Env.OneReply = true
	case "wait":
		var wait time.Duration
		wait, err = time.ParseDuration(rest)
		phone.Env.Now = phone.Env.Now.Add(wait)
	default:
		c.t.Fatalf("unknown action %q", verb)
	}
	if err == nil && c.reload && slices.Contains([]string{"dial", "send"}, verb) {
		var saved []byte
		if saved, err = json.Marshal(c.phone.State); err == nil {
			c.phone.State, err = dialog.Load(saved, c.phone.Program, c.catalog)
		}
	}
	if err != nil {
		c.t.Fatalf("%s %s: %v", verb, rest, err)
	}
}

func (c *conversation) print(turn check.Turn) {
	for _, effect := range turn.Effects {
		detail := ""
		switch effect.Kind {
		case dialog.DoCall:
			detail = effect.Call.Path + " " + effect.Call.Query.Encode() + " " + string(effect.Call.Body)
		case dialog.DoForward:
			detail = effect.Forward.Form.Encode()
		case dialog.DoSwitch:
			detail = effect.Switch.Text
		default:
		}
		fmt.Fprintln(&c.out, strings.Join(strings.Fields("! "+effect.String()+" "+detail), " "))
	}
	var events []string
	for _, e := range turn.Events {
		events = append(events, strings.Join(strings.Fields(fmt.Sprint(e.Kind, " ", e.Step, " ", e.Name, " ", formula.Text(e.Value))), " "))
	}
	if len(events) > 0 {
		fmt.Fprintln(&c.out, ".", strings.Join(events, "; "))
	}
	for mark, text := range []string{turn.Screen.Text, turn.Screen.Masked} {
		for line := range strings.Lines(text) {
			fmt.Fprintln(&c.out, strings.TrimSpace("|~"[mark:mark+1]+" "+line))
		}
	}
	notes := map[string]bool{
		turn.Kind.String(): turn.Kind != dialog.Ask, "secret": turn.Screen.Secret, "delivery failed": turn.DeliveryFailed,
		"ending": turn.Screen.Ending && turn.Kind == dialog.Ask, turn.Screen.Language: turn.Screen.Language > "en",
	}
	for _, note := range []string{turn.Kind.String(), turn.Screen.Language, "secret", "ending", "delivery failed"} {
		if notes[note] {
			fmt.Fprintf(&c.out, "(%s)\n", note)
		}
	}
}
