package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/starhash/starhash/internal/dev/testenv"
)

var menuFiles = map[string]string{
	"shop.yaml": `format: 1
name: shop
start: home
steps:
  home:
    type: choice
    text: Pay {{ price("day") }}?
    options: [{label: Yes, next: pay}, {label: Help, next: help}, {label: Odd, next: odd}]
  pay: {type: charge, rule: day, next: paid, failed: unpaid}
  help: {type: submenu, menu: help, next: unpaid}
  odd: {type: end, text: "{{ imsi.x }}"}
  paid: {type: end, text: "Paid by {{ msisdn }}"}
  unpaid: {type: end, text: Unpaid}
`,
	"help.yaml":   "{format: 1, name: help, start: a, steps: {a: {type: notice, text: Call us, next: b}, b: {type: return}}}",
	"broken.yaml": "format: 1\nname: broken\nstart: hmoe\nsteps:\n  home: {type: end, text: Hi}\n",
	"two.yaml":    "format: 1\nname: two\nlanguages: [en, fr]\nstart: a\nsteps:\n  a: {type: notice, text: Hi, next: b}\n  b: {type: end, text: Bye}\n",
	"look.yaml": `{format: 1, name: look, start: a, steps: {a: {type: input, text: Code, save: code, next: b},
  b: {type: claim, table: caps, where: {code: "{{ code }}"}, save: cap, next: c}, c: {type: end, text: "{{ cap.prize }}"}}}`,
	"caps.csv":   "\uFEFFcode;prize\r\n007;Hat\r\n008;Bag\r\n",
	"gifts.csv":  "code,prizes\n007,Hat\n",
	"setup.yaml": "format: 1\nrules: [{name: day, amount: 2.50, currency: KES}]\n",
}

func TestCheckAndDial(t *testing.T) {
	folder := t.TempDir()
	for name, content := range menuFiles {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	const home = "?\n1. Yes\n2. Help\n3. Odd\n"
	const brokenLink = `broken.yaml:3: error: start: there is no step "hmoe"; did you mean "home"?` + "\n"
	for _, c := range []struct {
		args, typed    string
		code           int
		stdout, stderr string
	}{
		{"check shop.yaml", "", 0, "", "shop.yaml has no errors"},
		{"check broken.yaml shop.yaml", "", 1, brokenLink, "errors in 1 of 2 files"},
		{"check gone.yaml", "", 1, "gone.yaml:1: error: open gone.yaml: no such file or directory\n", ""},
		{"check --setup setup.yaml shop.yaml", "", 1, `shop.yaml:10: error: help.menu: there is no menu "help"; publish it first, or name another` + "\n", ""},
		{"check --setup setup.yaml shop.yaml help.yaml", "", 0, "", ""},
		{"dial --setup setup.yaml --msisdn +255700000002 shop.yaml help.yaml", "1\r\n", 0, "Pay 2.50" + home + "\nPaid by 255700000002\n", "[charge day KES 2.50]"},
		{"dial --fail pay shop.yaml", "1", 0, "Pay 1.00" + home + "\nUnpaid\n", "stands in for the price of day"},
		{"dial shop.yaml help.yaml", "2", 0, "Pay 1.00" + home + "\nCall us\n\nUnpaid\n", ""},
		{"dial shop.yaml", "", 0, "Pay 1.00" + home, "[hung up]"},
		{"dial --code *123*3# shop.yaml", "", 1, "Sorry, something went wrong. Please try again later.\n", "at the step odd, imsi.x failed"},
		{"dial --table caps=caps.csv look.yaml", "0 08", 0, "Code\n\nBag\n", "[claim from caps: code 008]"},
		{"dial look.yaml", "008", 1, "Code\n\nSorry, something went wrong. Please try again later.\n", "give its rows with --table caps=FILE"},
		{"check --table caps=gifts.csv look.yaml", "", 1, `look.yaml:2: error: c.text: the table caps has no column "prize"; did you mean "prizes"?` + "\n", ""},
		{"check --table caps.csv look.yaml", "", 1, "", "write the table's name and its file"},
		{"check two.yaml", "", 0, "two.yaml:6: warning: 2 texts have no translation into fr (lines 6, 7); the default language fills in\n", ""},
		{"check --translations two.yaml", "", 0, `two.yaml:6: warning: a.text: "Hi" has no translation into fr; add it, or en is shown
two.yaml:7: warning: b.text: "Bye" has no translation into fr; add it, or en is shown
`, ""},
		{"dial shop.yaml gone.yaml", "", 1, "", "open gone.yaml: no such file"},
		{"dial shop.yaml broken.yaml", "", 1, "", brokenLink},
		{"dial shop.yaml", "", 0, "Pay 1.00" + home, "give its file after shop.yaml"},
		{"dial --msisdn abc help.yaml", "", 1, "", "--msisdn: write the number's digits"},
		{"dial broken.yaml", "", 1, "", brokenLink},
	} {
		cmd := testenv.Starhash(t, strings.Fields(c.args)...)
		cmd.Dir, cmd.Stdin = folder, strings.NewReader(c.typed)
		if got := testenv.Run(t, cmd); got.Code != c.code || got.Stdout != c.stdout || !strings.Contains(got.Stderr, c.stderr) {
			t.Errorf("%s: got %+v", c.args, got)
		}
	}
}
