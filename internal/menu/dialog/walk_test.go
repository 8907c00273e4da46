package dialog_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"

	"pgregory.net/rapid"

	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/check"
	"github.com/starhash/starhash/internal/menu/dialog"
	"github.com/starhash/starhash/internal/ussd"
)

const head = "format: 1\nname: m\nstart: s0\nsteps:\n"

// Random keys, hang-ups and failures, over every menu of the conversations. A twin
// that is saved and loaded at each step, effects included, must do the same.
func TestAnyWalkKeepsThePromises(t *testing.T) {
	const pin = "7391"
	catalog := testCatalog(t)
	names := slices.Sorted(maps.Keys(catalog.Menus))
	keys := []string{"1", "1", "1", "2", "2", "3", "4", "5", "6", "7", "8", "0", "00", "98", "#", "*", "", "0712345678", "25"}
	rapid.Check(t, func(t *rapid.T) {
		program := catalog.Menus[rapid.SampledFrom(names).Draw(t, "menu")]
		env := &dialog.Env{Subscriber: ussd.Subscriber{MSISDN: "254700000001"}, Limits: ussd.DefaultLimits, Catalog: catalog}
		for range 4 {
			state, result := dialog.Start(env, program, dialog.Opening{Parts: rapid.SliceOfN(rapid.SampledFrom(keys), 0, 4).Draw(t, "dial")})
			var seen string
			for turns := rapid.IntRange(0, 30).Draw(t, "turns"); turns > 0 && result.Kind != dialog.Last; turns-- {
				seen += result.Screen.Text
				if result.Kind == dialog.DoCharge && result.Step == "pay" && result.Menu == "money" && len(env.Memory.Resume) == 0 && !strings.Contains(seen, "1.50") {
					t.Fatalf("charged after only %q", seen)
				}
				if (result.Kind == dialog.DoCharge || result.Kind == dialog.DoCall && result.Call.Changes) && state.Snapshot() != nil {
					t.Fatalf("could resume across %s", result.Step)
				}
				input := outcome(t, result)
				if result.Screen.Secret {
					input.Text = pin
				} else if result.Kind == dialog.Ask {
					input.Text = rapid.SampledFrom(keys).Draw(t, "key")
				}
				saved, _ := json.Marshal(state)
				twin, err := dialog.Load(saved, program, catalog)
				if err != nil {
					t.Fatalf("%s: %v", saved, err)
				}
				twinEnv := *env
				if result = dialog.Step(env, &state, input); !reflect.DeepEqual(result, dialog.Step(&twinEnv, &twin, input)) {
					t.Fatalf("after loading %s, the result is not %+v", saved, result)
				}
				recorded := fmt.Sprint(result.Screen.Public(), env.Events, state.Variables(), string(state.Snapshot()))
				if result.Kind.IsEffect() {
					recorded += check.Effect{Result: result}.String()
				}
				if strings.Contains(strings.ReplaceAll(recorded, program.Fingerprint, ""), pin) {
					t.Fatalf("the secret is in %s", recorded)
				}
			}
			env.Memory.Resume = state.Snapshot()
		}
	})
}

// outcome has a service repeat whatever it is sent.
func outcome(t *rapid.T, result dialog.Result) dialog.Input {
	switch {
	case !result.Kind.IsEffect() || rapid.IntRange(0, 5).Draw(t, "luck") == 5:
		return dialog.Failed()
	case result.Kind == dialog.DoCall && result.Step == "verify":
		return dialog.Input{OK: true, Reply: map[string]any{"owner": result.Call.Path}}
	case result.Kind == dialog.DoCall:
		return dialog.Input{OK: true, Reply: result.Call.Sample}
	case result.Kind == dialog.DoForward:
		return dialog.Input{OK: true, Text: "CON Had " + result.Forward.Form.Get("text")}
	}
	return dialog.Succeeded()
}

func TestLimitsEndPolitely(t *testing.T) {
	chain := head
	for i := range dialog.MaxStepsPerTurn {
		chain += fmt.Sprintf("  s%d: {type: branch, else: s%d}\n", i, i+1)
	}
	big := strings.Repeat("x", 50<<10)
	for want, source := range map[string]string{
		"more than 1000 steps":             chain + "  s1000: {type: end, text: Late}",
		"makes the variables larger":       head + `  s0: {type: set, values: {a: "{{ big }}", b: "{{ big }}"}, next: e}` + "\n  e: {type: end, text: E}",
		"the most that is remembered":      head + `  s0: {type: set, remember: true, values: {a: "{{ big }}"}, next: e}` + "\n  e: {type: end, text: E}",
		"the result is larger than 128 KB": head + `  s0: {type: end, text: "{{ big + big + big }}"}`,
		"memory budget":                    head + `  s0: {type: end, text: "{{ len(1..99999999) }}"}`,
		"more than 8 deep":                 head + "  s0: {type: submenu, menu: alias, next: s0}",
		"cannot read b from":               head + `  s0: {type: end, text: "{{ a.b }}"}`,
	} {
		program := compile(t, source)
		catalog := &check.Catalog{Menus: map[string]*menu.Program{"alias": program}}
		phone := &check.Phone{Program: program, Env: dialog.Env{Catalog: catalog, Variables: map[string]any{"big": big}}}
		turn := phone.Dial()
		if mistake, _ := turn.Mistake(); !strings.Contains(mistake.Name, want) || turn.Kind != dialog.Last || !strings.HasPrefix(turn.Screen.Text, "Sorry") {
			t.Errorf("want %q, got %q and the screen %q", want, mistake.Name, turn.Screen.Text)
		}
	}
}

func TestALoopDoesNotGrowTheState(t *testing.T) {
	phone := &check.Phone{Program: compile(t, head+`
  s0: {type: input, text: Again, save: a, next: count}
  count: {type: set, values: {n: "{{ (n ?? 0) + 1 }}"}, next: more}
  more: {type: choice, text: "{{ n }}", save: b, options: [{label: Yes, next: s0}, {label: No, next: e}]}
  e: {type: end, text: E}`)}
	turn := phone.Dial()
	for range 1001 {
		turn = phone.Send("1")
	}
	if saved, _ := json.Marshal(phone.State); len(saved) > 600 || !strings.HasPrefix(turn.Screen.Text, "501\n") {
		t.Errorf("the screen %q has the state %s", turn.Screen.Text, saved)
	}
}

func TestBackRestoresVariablesUntilTheyAreTooLarge(t *testing.T) {
	program := compile(t, head+`
  s0: {type: set, values: {v: "a{{ pad }}"}, next: a}
  a: {type: choice, text: "{{ left(v, 1) }}", options: [{label: On, next: s1}]}
  s1: {type: set, values: {v: "b{{ pad }}"}, next: b}
  b: {type: choice, text: "{{ left(v, 1) }}", options: [{label: On, next: e}]}
  e: {type: end, text: E}`)
	for size, want := range map[int]string{1: "a\n1. On", 50 << 10: "Not valid. Try again.\nb\n1. On"} {
		phone := &check.Phone{Program: program, Env: dialog.Env{Variables: map[string]any{"pad": strings.Repeat("x", size)}}}
		phone.Dial("1")
		if got := phone.Send("0").Screen.Text; got != want {
			t.Errorf("with %d bytes: got %q, want %q", size, got, want)
		}
	}
}

func TestHomeNeverPaysAgain(t *testing.T) {
	phone := &check.Phone{Program: compile(t, head+`
  s0: {type: charge, rule: fee, next: a}
  a: {type: choice, text: A, options: [{label: On, next: b}]}
  b: {type: choice, text: B, options: [{label: On, next: e}]}
  e: {type: end, text: E}`)}
	phone.Dial()
	phone.Send("1")
	if turn := phone.Send("00"); len(turn.Effects) > 0 || turn.Screen.Text != "A\n1. On" {
		t.Errorf("got %+v", turn)
	}
}

func TestHomeStepCountsOnceReached(t *testing.T) {
	phone := &check.Phone{Program: compile(t, "navigation: {home_step: a}\n"+head+`
  s0: {type: input, text: PIN, secret: true, back: true, next: a}
  a: {type: choice, text: A, options: [{label: On, next: b}]}
  b: {type: choice, text: B, options: [{label: On, next: e}]}
  e: {type: end, text: E}`)}
	phone.Dial()
	for _, turn := range [][2]string{{"00", "PIN"}, {"1234", "A"}, {"1", "B"}, {"00", "A"}} {
		if got := phone.Send(turn[0]).Screen.Text; !strings.HasPrefix(got, turn[1]) {
			t.Fatalf("%s gave %q, want %s", turn[0], got, turn[1])
		}
	}
}

func TestSplitFollowsItsWeights(t *testing.T) {
	phone := &check.Phone{Program: compile(t, head+`
  s0: {type: split, arms: [{weight: 1, next: a}, {weight: 3, next: b}]}
  a: {type: end, text: A}
  b: {type: end, text: B}`)}
	counts := map[string]int{}
	for i := range 4000 {
		phone.Env.Subscriber.MSISDN = fmt.Sprint(254700000000 + i)
		arm := phone.Dial().Screen.Text
		if counts[arm]++; phone.Dial().Screen.Text != arm {
			t.Fatalf("subscriber %d changed arms", i)
		}
	}
	if counts["A"] < 900 || counts["A"] > 1100 {
		t.Errorf("got %v, want about 1000 and 3000", counts)
	}
}

func TestLoadRefusesAnotherVersionAndDamage(t *testing.T) {
	catalog, source := testCatalog(t), read(t, "testdata/money.yaml")
	phone := &check.Phone{Program: catalog.Menus["money"], Env: dialog.Env{Catalog: catalog}}
	phone.Dial("1")
	saved, _ := json.Marshal(phone.State)
	changed := compile(t, strings.Replace(source, "Buy", "Get", 1))
	if _, err := dialog.Load(saved, changed, catalog); !errors.Is(err, dialog.ErrChanged) {
		t.Errorf("another version gave %v", err)
	}
	for from, to := range map[string]string{`"confirm"`: `"pay"`, `"phase":1`: `"phase":3`, `"dialled":1`: `"dialled":9`, `["home"]`: `["home"],"logged":7`} {
		if _, err := dialog.Load([]byte(strings.Replace(string(saved), from, to, 1)), phone.Program, catalog); err == nil {
			t.Errorf("%s was loaded with %s", saved, to)
		}
	}
	if phone.Program = changed; strings.Contains(phone.Dial().Screen.Text, "Continue") {
		t.Error("a dialogue of the old version was offered")
	}
}

func TestNeedsMemoryLooksIntoSubmenus(t *testing.T) {
	catalog := testCatalog(t)
	for submenu, want := range map[string]bool{"logic": true, "money": true, "shared": false} {
		if got := dialog.NeedsMemory(compile(t, head+"  s0: {type: submenu, menu: "+submenu+", next: s0}"), catalog); got != want {
			t.Errorf("with %s: got %v", submenu, got)
		}
	}
}

func TestOneProgramServesManyGateways(t *testing.T) {
	program := compile(t, head+"  s0: {type: end, text: "+strings.Repeat("x", 300)+"}")
	var group sync.WaitGroup
	for octets := 50; octets < 150; octets++ {
		group.Go(func() {
			phone := &check.Phone{Program: program, Env: dialog.Env{Limits: ussd.Limits{Octets: uint8(octets), Septets: 182}}}
			for range 2 {
				if got := len(phone.Dial().Screen.Text); got != octets {
					t.Errorf("a screen of %d has %d characters", octets, got)
				}
			}
		})
	}
	group.Wait()
}

func BenchmarkThreeScreens(b *testing.B) {
	for name, last := range map[string]string{"fixed": "Daily costs 1.50", "price": `Daily costs {{ price("fee") }}`, "expression": `Two cost {{ money(2 * price("fee")) }}`} {
		program := compile(b, head+`
  s0: {type: choice, text: Welcome, options: [{label: Buy data, next: a}, {label: My number, next: e}, {label: Offers, next: e}]}
  a: {type: choice, text: Choose a bundle, options: [{label: Daily 100MB, next: e}, {label: Prices, next: e}]}
  e:
    type: end
    text: `+last)
		env := &dialog.Env{Limits: ussd.DefaultLimits, Catalog: testCatalog(b)}
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				env.Events = env.Events[:0]
				state, _ := dialog.Start(env, program, dialog.Opening{})
				dialog.Step(env, &state, dialog.Typed("1"))
				if result := dialog.Step(env, &state, dialog.Typed("2")); result.Step != "e" {
					b.Fatal(result)
				}
			}
		})
	}
}
