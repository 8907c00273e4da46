package moneysim

import (
	"fmt"
	"math/rand/v2"
	"strings"

	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/store"
)

// author writes the menus of one service. Its links go anywhere, so loops are common.
type author struct {
	*rand.Rand
	service int
	// steps is the number in the menu in hand, and name is unique to the step in hand.
	steps int
	name  string
	rules []string
	// onward, unless empty, is where the next link goes.
	onward string
	// tables gives the type of the step that writes each table.
	tables map[string]string
}

// stepKinds writes the keys of a step. A kind that is listed twice is drawn twice as often.
var stepKinds = []func(*author) string{
	choice, choice, choice, charge, charge, charge, post, post, submenu, submenu, record, claim,
	func(a *author) string {
		return "type: input, text: Amount, save: amount, expect: {kind: digits}, next: " + a.link()
	},
	func(a *author) string { return "type: notice, text: Note, next: " + a.link() },
	func(a *author) string { return a.call("GET") },
	func(*author) string { return "type: return" },
	func(*author) string { return "type: end, text: Done" },
	func(a *author) string { return fmt.Sprintf("type: switch, code: %q%s", codeOf(a.service), a.failed()) },
}

// purchases are how the first services begin, so that every run has each kind of delivery.
var purchases = [][]func(*author) string{{choice, charge, post}, {choice, charge, record}, {choice, charge, claim}}

func choice(a *author) string {
	return fmt.Sprintf("type: choice, text: Pick, options: [{label: One, next: %s}, {label: Two, next: %s}]", a.link(), a.link())
}

// charge has a rule of its own, so that the ledger and the wire name the step.
func charge(a *author) string {
	a.rule(a.name, "")
	return fmt.Sprintf("type: charge, rule: %s, long_dial: %t, next: %s%s", a.name, a.IntN(2) == 0, a.link(), a.failed())
}

func post(a *author) string { return a.call("POST") }

// record and claim have a table each, so that its rows name the step.
func record(a *author) string {
	a.tables[a.name] = "record"
	return fmt.Sprintf(`type: record, table: %s, values: {phone: "{{ msisdn }}"}, next: %s%s`, a.name, a.link(), a.failed())
}

func claim(a *author) string {
	a.tables[a.name] = "claim"
	return fmt.Sprintf("type: claim, table: %s, next: %s, taken: %s%s", a.name, a.link(), a.link(), a.failed())
}

func submenu(a *author) string {
	return fmt.Sprintf("type: submenu, menu: %s, next: %s", menuName(a.service, a.IntN(3)), a.link())
}

func (a *author) call(method string) string {
	return fmt.Sprintf(`type: call, service: shop, method: %s, path: /%s, query: {msisdn: "{{ msisdn }}"}, next: %s%s`, method, a.name, a.link(), a.failed())
}

func (a *author) link() string {
	if onward := a.onward; onward != "" {
		a.onward = ""
		return onward
	}
	return fmt.Sprint("s", a.IntN(a.steps+1))
}

func (a *author) failed() string {
	if a.IntN(2) == 0 {
		return ""
	}
	return ", failed: " + a.link()
}

func (a *author) rule(name, more string) {
	a.rules = append(a.rules, fmt.Sprintf(`{name: %s, amount: "1.00", currency: KES, source: %[1]s%s}`, name, more))
}

func menuName(service, part int) string { return fmt.Sprintf("m%d-%d", service, part) }

// write returns a service's menu, or with a part above 0 one of its submenus, which are shorter.
func (a *author) write(part int) string {
	last := "type: end, text: Goodbye"
	a.steps = 3 + a.IntN(4)
	if part > 0 {
		last, a.steps = "type: return", a.IntN(3)
	}
	text := fmt.Sprintf("format: 1\nname: %s\nstart: s0\nsteps:\n", menuName(a.service, part))
	for step := range a.steps {
		a.name = fmt.Sprintf("%s-s%d", menuName(a.service, part), step)
		kind := stepKinds[a.IntN(len(stepKinds))]
		if part == 0 && a.service < len(purchases) && step < len(purchases[a.service]) {
			kind = purchases[a.service][step]
			a.onward = fmt.Sprint("s", step+1)
		}
		text += fmt.Sprintf("  s%d: {%s}\n", step, kind(a))
	}
	return text + fmt.Sprintf("  s%d: {%s}\n", a.steps, last)
}

// publish stores the menus unchecked, since the interpreter must hold whatever the checker misses.
func (w *world) publish(random *rand.Rand, shopURL string) {
	a := &author{Rand: random, tables: map[string]string{}}
	var codes []string
	for a.service = range services {
		var texts []string
		for part := range 3 {
			texts = append(texts, a.write(part))
			doc, problems := menu.Parse([]byte(texts[part]))
			w.Must(problems.Err())
			w.Must(w.Store.Change(w.T.Context(), func(tx *store.Tx) error {
				_, err := tx.PublishMenu(w.T.Context(), doc, "", "simulation")
				return err
			}))
		}
		w.menus = append(w.menus, strings.Join(texts, ""))
		codes = append(codes, fmt.Sprintf("{code: %q, routes: [{menu: %s}]}", codeOf(a.service), menuName(a.service, 0)))
		if per := []string{"session", "screen", "", ""}[a.IntN(4)]; per != "" {
			a.rule(fmt.Sprintf("%s-%d", per, a.service), fmt.Sprintf(", codes: [%q], per: %s", codeOf(a.service), per))
		}
	}
	w.makeTables(a.tables)
	w.Apply(fmt.Sprintf("format: 1\nservices: [{name: shop, url: %q, max_concurrent: 500}]\nrules: [%s]\ncodes: [%s]",
		shopURL, strings.Join(a.rules, ", "), strings.Join(codes, ", ")))
}
