package check_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/check"
	"github.com/starhash/starhash/internal/menu/dialog"
)

// head takes three lines, so that a case's first line is line 4.
const head = "format: 1\nname: m\nstart: a\n"

// steps starts the steps on line 5, and adds an end called z.
func steps(lines ...string) string {
	return "steps:\n  " + strings.Join(lines, "\n  ") + "\n  z: {type: end, text: '1'}\n"
}

func catalog(t *testing.T) *check.Catalog {
	doc, _ := menu.Parse([]byte(head + "steps: {a: {type: input, text: Name, save: name, next: b}, b: {type: return}}"))
	other, err := menu.Compile(doc)
	if err != nil {
		t.Fatal(err)
	}
	return &check.Catalog{
		Rules:    map[string]dialog.Price{"daily": {Minor: 150, Decimals: 2, Currency: "KES"}},
		Services: []string{"shop"},
		Menus:    map[string]*menu.Program{"other": other},
	}
}

// expectProblems wants, for each file, one problem that starts as given, or none for "".
func expectProblems(t *testing.T, cases [][2]string) {
	t.Helper()
	for _, c := range cases {
		doc, problems := check.CheckFile([]byte(head+c[0]), catalog(t))
		if c[1] == "" && len(problems) > 0 || c[1] != "" && (len(problems) != 1 || !strings.HasPrefix(problems[0].In("f"), "f:"+c[1])) {
			t.Errorf("%.400s\ngot:\n%v\nwant: %s", c[0], problems, c[1])
		}
		if problems.Err() == nil {
			if _, err := menu.Compile(doc); err != nil {
				t.Errorf("%s passes, but does not compile: %v", c[0], err)
			}
		}
	}
}

func TestErrors(t *testing.T) {
	long := strings.Repeat("ж", 70)
	expectProblems(t, [][2]string{
		{steps("a:", "  type: choice", "  options:", "    - {label: A, next: z}", "    - {label: B, next: zz}"), `9: error: a.options.1.next: there is no step "zz"; add it`},
		{steps("a: {type: branch, cases: [{when: imsi, next: home}], else: hoem}", "home: {type: branch, else: z}"), `5: error: a.else: there is no step "hoem"; did you mean "home"?`},
		{steps("a: {type: choice, next: z, options: [{key: a, label: A}, {key: A, label: B}]}"), "5: error: a.options.1.key: another option has the key A"},
		{steps("a: {type: choice, next: z, options: [{key: 00, label: A}]}"), "5: error: a.options.0.key: 00 is reserved for home"},
		{"navigation: {home: none}\n" + steps("a: {type: choice, next: z, options: [{key: 00, label: A}]}"), ""},
		{"navigation: {more: 0}\n" + steps("a: {type: branch, else: z}"), "4: error: navigation.more: 0 is also the key for back"},
		{steps("a: {type: branch, cases: [{when: imsi, next: z}], else: b}", "b: {type: call, service: shop, next: a}"), "6: error: b.next: this closes a loop with no screen (a, b)"},
		{steps("a: {type: choice, list: {from: imsi, label: A, next: z, empty: a}}"), "5: error: a.list.empty: this closes a loop"},
		{steps("a: {type: choice, options: [{label: A, next: b}, {label: B, next: z}]}", "b: {type: notice, text: B, next: b}"), "6: error: b: no end can be reached"},
		{steps("a:", "  type: notice", "  text: A", "  nxet: z"), `8: error: a.nxet: unknown key "nxet"; did you mean "next"?`},
		{steps("a: {type: choise, next: z}"), `5: error: a.type: unknown type "choise"; did you mean "choice"?`},
		{"titel: T\n" + steps("a: {type: branch, else: z}"), `4: error: titel: unknown key "titel"; did you mean "title"?`},
		{"words: {bak: B}\n" + steps("a: {type: branch, else: z}"), `4: error: words.bak: unknown key "bak"; did you mean "back"?`},
		{steps("a: {type: notice, text: Hello, friend, next: z}"), `5: error: a.friend: unknown key "friend"; if it belongs to the text`},
		{steps("a: {type: notice, text: {en: Hello, my friend}, next: z}"), `5: error: a.text: "my friend" is not a language`},
		{steps("a: {type: notice, text: {en: A, de: B}, next: z}"), `5: error: a.text.de: "de" is not among the menu's languages`},
		{steps("a: {type: notice, next: z}"), "5: error: a.text: write the text"},
		{steps("a: {type: branch, cases: [{when: imsi = 1, next: z}], else: z}"), `5: error: a.cases.0.when: bad expression "imsi = 1"`},
		{steps(`a: {type: notice, text: "{{ imsi", next: z}`), "5: error: a.text: a {{ is never closed"},
		{steps(`a: {type: notice, text: "{{ price('dialy') }}", next: z}`), `5: error: a.text: there is no rule "dialy"; did you mean "daily"?`},
		{steps("a: {type: call, service: bank, next: z}"), `5: error: a.service: there is no service "bank"; have an operator add it`},
		{steps("a: {type: submenu, menu: gone, next: z}"), `5: error: a.menu: there is no menu "gone"`},
		{steps("a: {type: call, service: shop, path: /a/%2e%2e/b, next: z}"), "5: error: a.path: write a path below"},
		{steps("a: {type: call, service: shop, path: 'http://example.com/', next: z}"), "5: error: a.path: write a path below"},
		{steps("a: {type: call, service: shop, method: GET, body: {a: b}, next: z}"), "5: error: a.body: a GET has no body"},
		{steps("a: {type: input, text: A, save: msisdn, next: z}"), "5: error: a.save: msisdn is built in"},
		{steps("a: {type: input, text: A, expect: {kind: number, min: 9, max: 1}, next: z}"), "5: error: a.expect.max: max is below min"},
		{steps("a: {type: input, text: A, invalid: " + long + long + ", next: z}"), "5: error: a.invalid: in en this takes 140 of a screen's 80"},
		{steps("a: {type: input, text: A, save: p, secret: true, next: b}", `b: {type: set, remember: true, values: {q: "{{ p }}"}, next: z}`), "6: error: b.values.q: p is secret"},
		{steps("a: {type: switch, code: shop, failed: z}"), "5: error: a.code: write a service code"},
		{steps("a: {type: split, arms: [{weight: 0, next: z}]}"), "5: error: a.arms: add an arm"},
		{"languages: [en, ru]\n" + steps("a: {type: choice, next: z, options: [{label: {en: A, ru: "+long+"}}, {label: {en: B, ru: Другое и прочее}}]}"), "6: error: a.options.0.label: in ru this option cannot fit"},
		{"words: {more: " + long + "}\n" + steps("a: {type: notice, text: A, next: z}"), "4: error: words: in en the words for More"},
		{"time_limit: 90\n" + steps("a: {type: branch, else: z}"), `4: error: time_limit: "90" is not a length of time`},
	})
}

func TestWarnings(t *testing.T) {
	const pay = "pay: {type: charge, rule: daily, next: z}"
	expectProblems(t, [][2]string{
		{steps("a: {type: branch, else: z}", "b: {type: branch, else: z}"), "6: warning: b: no path from the start leads here"},
		{steps("a: {type: call, service: shop, save: r, next: b, failed: b}", `b: {type: notice, text: "{{ r }}", next: z}`), "6: warning: b.text: r is not set on every path"},
		{steps("a: {type: call, service: shop, save: r, next: b, failed: b}", `b: {type: notice, text: "{{ r ?? 0 }}", next: z}`), ""},
		{steps("a: {type: input, text: A, save: amount, next: b}", `b: {type: notice, text: "{{ amuont }}", next: z}`), `6: warning: b.text: no step sets amuont; did you mean "amount"?`},
		{steps("a: {type: submenu, menu: other, next: b}", `b: {type: notice, text: "{{ name }}", next: z}`), ""},
		{steps(`a: {type: set, values: {x: 1, y: "{{ x }}"}, next: z}`), ""},
		{steps(`a: {type: set, values: {y: "{{ x }}", x: 1}, next: z}`), "5: warning: a.values.y: x is not set on every path"},
		{"languages: [en, fr, sw]\n" + steps("a: {type: notice, text: {en: Hi, sw: Jambo}, next: z}"), `6: warning: a.text: "Hi" has no translation into fr;`},
		{"languages: [yo]\n" + steps("a: {type: branch, else: z}"), "4: warning: languages.0: Starhash has no words of its own in yo"},
		{steps("a: {type: notice, text: Garçon, next: z}"), "5: warning: a.text: the character ç makes this screen go as UCS-2, which holds 80 characters rather than 160; write c instead"},
		{steps("a: {type: notice, text: It’s “fine”, next: b}", "b: {type: notice, text: Привет SIM, next: z}"), ""},
		{steps("a: {type: choice, options: [{label: Pay 1.50, next: pay}]}", pay), "6: warning: pay.rule: a subscriber can be charged here without having seen the price"},
		{steps(`a: {type: choice, options: [{label: "{{ price('daily') }}", next: pay}]}`, pay), ""},
		{steps("a: {type: choice, options: [{label: A, next: b}, {label: B, next: pay}]}", `b: {type: notice, text: "{{ price('daily') }}", next: pay}`, pay), "7: warning: pay.rule:"},
		{"time_limit: 20s\n" + steps("a: {type: input, text: A, next: b}", "b: {type: input, text: B, next: z}"), "8: warning: z: the quickest way here takes 2 screens and about 30s"},
	})
}

func TestAConditionMustWaitForAnAnswerThatIsSaved(t *testing.T) {
	asks := func(option, when string, more ...string) string {
		return steps(append([]string{
			"a: {type: choice, save: want, next: b, options: [" + option + ", {label: No}]}",
			"b: {type: branch, cases: [{when: '" + when + "', next: z}], else: z}",
		}, more...)...)
	}
	const warning = `6: warning: b.cases.0.when: no option saves "Yes" as want`
	expectProblems(t, [][2]string{
		{asks("{label: Yes}", `want == "Yes"`), ""},
		{asks("{label: Yes please}", `want == "Yes"`), warning},
		{asks("{label: yes}", `"Yes" != want`), warning},
		{asks("{label: Yes, value: y}", `want in ["No", "Yes"]`), warning},
		{asks(`{label: "Yes {{ price('daily') }}"}`, `want == "Yes"`), warning},
		{asks(`{label: "Yes {{ price('daily') }}"}`, `want == "Yes 1.50"`), ""},
		{asks(`{label: "Yes {{ price('daily') }}", value: Yes}`, `want == "Yes"`), ""},
		{asks(`{label: A, value: "{{ language }}"}`, `want == "Yes"`), ""},
		{asks("{label: A, value: 7}", `want == "007"`), ""},
		{asks("{label: Other, next: c}", `want == "Yes"`, "c: {type: input, text: What, save: want, next: b}"), ""},
		{"given: [want]\n" + asks("{label: A}", `want == "Yes"`), ""},
	})
}

func TestSavedTests(t *testing.T) {
	shop := steps(`a: {type: choice, text: "Pay {{ price('daily') }}", options: [{label: Yes, next: pay}, {label: Odd, next: odd}]}`,
		"pay: {type: charge, rule: daily, next: z, failed: no}", "no: {type: end, text: Unpaid}", `odd: {type: end, text: "{{ imsi.x }}"}`) + "tests:\n  - name: T\n    "
	expectProblems(t, [][2]string{
		{shop + "turns: [{shows: Pay 1.50}, {send: 1, hides: Unpaid, ends: true}]", ""},
		{shop + "prices: {daily: 7}\n    turns: [{shows: Pay 7}, {send: 1, fail: [pay], shows: Unpaid}]", ""},
		{shop + "turns:\n      - {shows: Pay}\n      - {send: 1, shows: Unpaid}", `14: error: tests.0.turns.1.shows: test "T": the screen should show "Unpaid", but is "1"`},
		{shop + "turns: [{hides: Yes}]", `12: error: tests.0.turns.0.hides: test "T": the screen should not show`},
		{shop + "turns: [{ends: true}]", `12: error: tests.0.turns.0.ends: test "T": the dialogue should end`},
		{shop + "turns: [{send: 1}, {send: 1, ends: true}]", `12: error: tests.0.turns.1: test "T": the dialogue has already ended`},
		{shop + "turns: [{send: 2, ends: true}]", `12: error: tests.0.turns.0: test "T": at the step odd, imsi.x failed`},
		{shop + "turns: [{send: 1}]", `12: error: tests.0.turns: test "T": write up to`},
		{shop + "fail: [pya]\n    turns: [{shows: Pay}]", `12: error: tests.0.fail: test "T": there is no step "pya"`},
	})
}

func TestWithoutACatalogNoNameIsRefused(t *testing.T) {
	source := head + steps("a: {type: call, service: any, next: b}", "b: {type: submenu, menu: any, next: z}") + "tests: [{name: T, turns: [{shows: Hi}]}]"
	if _, problems := check.CheckFile([]byte(source), nil); len(problems) != 1 || problems.Err() != nil || !strings.Contains(problems[0].Message, "needs the menu any") {
		t.Errorf("got %v", problems)
	}
}

func largeMenu(count int) []byte {
	var out strings.Builder
	out.WriteString("format: 1\nname: m\nlanguages: [en, fr]\nstart: s0\nsteps:\n")
	for i := 0; i < count-5; i += 5 {
		fmt.Fprintf(&out, `  s%[1]d:
    type: choice
    text: {en: "Bundle %[1]d costs {{ price('r%[3]d') }}", fr: "Le forfait %[1]d vaut {{ price('r%[3]d') }}"}
    options:
      - {label: {en: Buy, fr: Acheter}, next: i%[1]d}
      - {label: {en: Next, fr: Suivant}, next: s%[2]d}
      - {label: {en: Start, fr: Début}, next: s0}
  i%[1]d: {type: input, text: {en: How many, fr: Combien}, save: v%[1]d, expect: {kind: number, max: 9}, next: b%[1]d}
  b%[1]d: {type: branch, cases: [{when: v%[1]d > 3, next: p%[1]d}], else: s%[2]d}
  p%[1]d: {type: charge, rule: r%[3]d, next: c%[1]d}
  c%[1]d: {type: call, service: shop, body: {count: "{{ v%[1]d }}"}, next: s%[2]d}
`, i, i+5, i%500)
	}
	fmt.Fprintf(&out, "  s%d: {type: end, text: {en: Bye, fr: Adieu}}\n", count-5)
	return []byte(out.String())
}

func TestLimits(t *testing.T) {
	if _, problems := check.CheckFile(largeMenu(menu.MaxSteps+10), nil); len(problems) != 1 || !strings.Contains(problems[0].Message, "at most 10,000 steps") {
		t.Errorf("got %.300v", problems)
	}
	broken := strings.ReplaceAll(string(largeMenu(3000)), "next: s0}", "next: gone}")
	_, problems := check.CheckFile([]byte(broken), nil)
	if errors := problems.Errors(); len(errors) != 501 || !strings.Contains(errors.Error(), "99 more are not listed") {
		t.Errorf("got %d errors", len(errors))
	}
}

func BenchmarkCheckFile(b *testing.B) {
	for _, count := range []int{1250, 2500, 5000, 10_000} {
		data := largeMenu(count)
		b.Run(fmt.Sprint(count), func(b *testing.B) {
			for b.Loop() {
				if _, problems := check.CheckFile(data, nil); problems.Err() != nil {
					b.Fatal(problems)
				}
			}
		})
	}
}
