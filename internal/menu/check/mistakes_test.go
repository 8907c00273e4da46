package check_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/check"
)

// notice puts a text on line 7.
func notice(text string) string { return steps("a:", "  type: notice", "  text: "+text, "  next: z") }

func TestTextThatWouldBeShownWrongly(t *testing.T) {
	expectProblems(t, [][2]string{
		{notice("Our #1 offer?"), `7: warning: a.text: "#1 offer?" is a comment, so subscribers see only "Our"`},
		{notice("\n      en: Press # to go on"), `8: warning: a.text.en: "# to go on" is a comment`},
		{notice("To go on,\n      press # now"), `7: warning: a.text: "# now" is a comment`},
		{notice("Hello   # a greeting"), ""},
		{notice(`"Our #1" # a boast`), ""},
		{notice("Dial *123# now"), ""},
		{notice("&more fun"), "7: error: put text that starts with & in quotes"},
		{steps("a: {type: notice, text: &hello Hi, next: b}", "b: {type: notice, text: *hello, next: z}"), ""},
		{notice("Hi {msisdn}"), "7: warning: a.text: {msisdn} stays as it is written; for a value, write {{ msisdn }}"},
		{notice(`Hi {{ "{x}" }}`), ""},
		{steps("a: {type: call, service: shop, path: '/users/{msisdn}', next: z}"), "5: warning: a.path: {msisdn} stays"},
		{steps("a: {type: call, service: shop, body: {to: '${msisdn}'}, next: z}"), "5: warning: a.body.to: ${msisdn} stays"},
		{notice(`One\nTwo`), `7: warning: a.text: \n is shown as it is written`},
		{notice(`"One\nTwo"`), ""},
		{notice(`All {{ join(["a", "b"], "\n") }}`), ""},
		{steps("a: {type: choice, next: z, options: [{label: 1. Buy}, {label: 1.5 GB}]}"), "5: warning: a.options.0.label: each option is shown with its key"},
		{steps("a: {type: set, values: {n: 1, m: n + 1, plan: n-daily, name: voice + data}, next: z}"), `5: warning: a.values.m: this saves the words "n + 1"`},
		{steps("a: {type: input, text: A, save: new_pin, next: z}"), "5: warning: a.save: new_pin looks like a secret"},
		{steps("a: {type: input, text: A, save: shipping, next: z}"), ""},
	})
}

func TestMisspeltFields(t *testing.T) {
	shop := func(from, label, text string) string {
		return steps("a: {type: call, service: shop, save: r, sample: {offers: [{name: A}, {price: 1}]}, next: b}",
			fmt.Sprintf(`b: {type: choice, save: offer, list: {from: %s, label: "{{ %s }}", next: c}}`, from, label),
			fmt.Sprintf(`c: {type: notice, text: "{{ %s }}", next: z}`, text))
	}
	expectProblems(t, [][2]string{
		{shop("r.offers", "item.name + item.price", "offer.colour"), ""},
		{shop("r.offers", "item.name", "[now.year, now.month, now.day, now.hour, now.minute, now.time, now.weekday]"), ""},
		{shop("r.ofers", "item.name", "now.day"), `6: warning: b.list.from: the sample has no r.ofers; did you mean "offers"?`},
		{shop("r.offers", "upper(item.nmae)", "1"), `6: warning: b.list.label: the sample has no item.nmae; did you mean "name"?`},
		{shop("r.offers", "item.name", "offer?.Price"), `7: warning: c.text: the sample has no offer.Price; did you mean "price"?`},
		{shop("r.offers", "item.name", "now.dya"), `7: warning: c.text: now has no dya; did you mean "day"?`},
	})
}

func TestErrorsGiveTheRightCure(t *testing.T) {
	expectProblems(t, [][2]string{
		{steps("a: {type: menu}"), `5: error: a.type: unknown type "menu"; use one of branch, call`},
		{steps("a: {type: end, text: A, next: z}"), `5: error: a.next: unknown key "next"; remove it`},
		{steps("a: {type: input, text: A, expect: digits, next: z}"), "5: error: a.expect: write the kind with its key"},
	})
	for source, advice := range map[string]string{
		notice("'It's here'"):         `:7 "double quotes"`,
		notice(`"Say "hi" now"`):      ":7 'single quotes'",
		notice(`"Gold" is back`):      ":7 'single quotes'",
		notice("[Promo] Win"):         ":7 starts with [ in quotes",
		notice("@shop"):               ":7 starts with @ in quotes",
		notice("- Win"):               ":7 starts with - in quotes",
		notice("Enter the amount:"):   ":7 has a colon in quotes",
		steps("a: {key: #, text: A}"): ":5 has # in quotes",
		steps("a: {type: branch, cases: [{when: imsi AND vlr, next: z}], else: z}"): ":5 in small letters",
		"steps:\n  a:\n\u00a0\u00a0\u00a0\u00a0type: end\n    text: A\n":            ":6 no-break spaces",
		"accounts: []\nmenus: [a.yaml]\n":                                           ":1 give a menu file here",
	} {
		line, ending, _ := strings.Cut(advice, " ")
		_, problems := check.CheckFile([]byte(head+source), nil)
		if len(problems) != 1 || !strings.HasPrefix(problems[0].In(""), line+":") || !strings.HasSuffix(problems[0].Message, ending) {
			t.Errorf("%s\ngot:\n%v\nwant: %s", source, problems, advice)
		}
	}
}

func TestMissingTranslationsAreSummedAndHideNothing(t *testing.T) {
	lines := []string{"a: {type: notice, text: {en: Hi, fr: Salut}, next: s0}"}
	for i := range 600 {
		lines = append(lines, fmt.Sprintf("s%d: {type: notice, text: {en: Hi, sw: Jambo}, next: s%d}", i, i+1))
	}
	lines = append(lines, "s600: {type: charge, rule: daily, next: z}")
	_, problems := check.CheckFile([]byte(head+"languages: [en, fr, sw]\ntime_limit: 1h\n"+steps(lines...)), nil)
	if p := problems[1]; p.Step != "s0" || p.Field != "text" || p.Severity != menu.Warning {
		t.Errorf("a missing translation has no problem of its own: %v", p)
	}
	want := []string{
		"f:608: warning: s600.rule: a subscriber can be charged here",
		"f:7: warning: 1 text has no translation into sw (line 7);",
		"f:8: warning: 600 texts have no translation into fr (lines 8, 9, 10, 11, 12, ...);",
	}
	summary := problems.Summary()
	if len(summary) != len(want) {
		t.Fatalf("got %.900v", summary)
	}
	for i, p := range summary {
		if !strings.HasPrefix(p.In("f"), want[i]) {
			t.Errorf("got %s, want %s", p.In("f"), want[i])
		}
	}
}

func TestANameWithSpacesIsSentToTitle(t *testing.T) {
	_, problems := check.CheckFile([]byte("format: 1\nname: My bank\nstart: z\n"+steps()), nil)
	if len(problems) != 1 || !strings.HasSuffix(problems[0].Message, "under title") {
		t.Errorf("got %v", problems)
	}
}
