package check_test

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/check"
	"github.com/starhash/starhash/internal/menu/dialog"
)

const shop = `
format: 1
name: shop
start: pick
resume: 1h
steps:
  pick:
    type: choice
    text: Shop
    save: sku
    list: {from: '["d 1", "W1", "gone"]', label: '{{ item }} {{ price("shop", item) }}', next: count}
  count: {type: input, text: How many?, save: count, expect: {kind: pattern, pattern: ".+"}, next: confirm}
  confirm: {type: choice, text: 'Pay {{ total("shop", sku, count) }}?', options: [{label: Yes, next: pay}]}
  pay: {type: charge, rule: shop, item: "{{ sku }}", quantity: "{{ count }}", next: done, failed: sorry}
  done: {type: end, text: Done}
  sorry: {type: end, text: Not sold}
`

func shopCatalog(t *testing.T, day string) *check.Catalog {
	t.Helper()
	catalog := new(check.Catalog)
	for _, spec := range []billing.RuleSpec{
		{Name: "shop", Currency: "KES", Items: map[string]string{"D1": day, "W1": "50"}, MaxQuantity: new(5)},
		{Name: "vote", Currency: "KES", Amount: "1.50", MaxQuantity: new(10)},
		{Name: "fee", Currency: "KES", Amount: "1.50"},
	} {
		rule, err := spec.Rule()
		if err != nil {
			t.Fatal(err)
		}
		catalog.AddRule(rule)
	}
	return catalog
}

func phoneFor(t *testing.T, source string, catalog *check.Catalog) *check.Phone {
	t.Helper()
	doc, problems := check.CheckFile([]byte(source), catalog)
	if len(problems) > 0 {
		t.Fatal(problems)
	}
	program, err := menu.Compile(doc)
	if err != nil {
		t.Fatal(err)
	}
	return &check.Phone{Program: program, Env: dialog.Env{Catalog: catalog}}
}

// moveNode saves the dialogue and loads it again.
func moveNode(t *testing.T, phone *check.Phone) {
	t.Helper()
	saved, err := json.Marshal(phone.State)
	if err == nil {
		phone.State, err = dialog.Load(saved, phone.Program, phone.Env.Catalog)
	}
	if err != nil {
		t.Fatal(err)
	}
}

func send(phone *check.Phone, answers ...string) (turn check.Turn) {
	for _, answer := range answers {
		turn = phone.Send(answer)
	}
	return turn
}

func TestAChargeTakesTheTotalThatWasShownOrNothing(t *testing.T) {
	for _, c := range []struct{ pick, count, shown, taken string }{
		{"1", "3", "Pay 31.50?", "[charge shop D1 x 3 KES 31.50]"},
		{"2", "1", "Pay 50.00?", "[charge shop W1 KES 50.00]"},
		{"2", "05.0", "Pay 250.00?", "[charge shop W1 x 5 KES 250.00]"},
	} {
		phone := phoneFor(t, shop, shopCatalog(t, "10.50"))
		phone.Dial()
		shown := send(phone, c.pick, c.count).Screen.Text
		last := phone.Send("1")
		if !strings.HasPrefix(shown, c.shown) || fmt.Sprint(last.Effects) != c.taken || last.Screen.Text != "Done" {
			t.Errorf("%+v: showed %q, took %v, and ended with %q", c, shown, last.Effects, last.Screen.Text)
		}
	}
}

func TestWhatCannotBeSoldIsNeitherShownNorSaidToBeUnpaid(t *testing.T) {
	const confirm = `text: 'Pay {{ total("shop", sku, count) }}?', options: [{label: Yes,`
	for name, source := range map[string]string{
		"in the text":   shop,
		"in a label":    strings.Replace(shop, confirm, `options: [{label: 'Yes {{ total("shop", sku, count) }}',`, 1),
		"at the charge": strings.Replace(shop, "next: confirm}", "next: pay}", 1),
	} {
		doc, _ := menu.Parse([]byte(source))
		program, err := menu.Compile(doc)
		if err != nil {
			t.Fatal(err)
		}
		for _, count := range []string{"6", "0", "-1", "1.5", "two", "18446744073709551617"} {
			phone := &check.Phone{Program: program, Env: dialog.Env{Catalog: shopCatalog(t, "10")}}
			phone.Dial()
			if last := send(phone, "1", count); !last.Over() || len(last.Effects) > 0 || !strings.HasPrefix(last.Screen.Text, "Sorry") {
				t.Errorf("%s, %s: took %v, and showed %q", name, count, last.Effects, last.Screen.Text)
			}
		}
	}
}

func TestAListLeavesOutWhatHasNoPrice(t *testing.T) {
	phone := phoneFor(t, strings.Replace(shop, `"W1", "gone"`, `"gone", "W1"`, 1), shopCatalog(t, "10"))
	if got := phone.Dial().Screen.Text; got != "Shop\n1. d 1 10.00\n2. W1 50.00" {
		t.Errorf("the list is %q", got)
	}
	if got := fmt.Sprint(send(phone, "2", "1", "1").Effects); got != "[charge shop W1 KES 50.00]" {
		t.Errorf("its second entry took %s", got)
	}
}

func TestAReceiptShowsWhatWasPaid(t *testing.T) {
	const paid = `'Paid {{ total("shop", sku, count) }}'`
	for _, c := range []struct{ done, then, want string }{
		{`{type: end, text: ` + paid + `}`, "", "Paid 21.00"},
		{`{type: choice, text: ` + paid + `, options: [{label: More, next: pick}]}`, "", "Paid 21.00"},
		{"{type: input, text: Where to, next: last}\n  last: {type: end, text: " + paid + "}", "home", "Paid 21.00"},
		{`{type: choice, text: Thanks, options: [{label: More, next: pick}]}`, "1", "d 1 99.00"},
	} {
		phone := phoneFor(t, strings.Replace(shop, "{type: end, text: Done}", c.done, 1), shopCatalog(t, "10.50"))
		phone.Dial()
		send(phone, "1", "2")
		phone.Env.Catalog = shopCatalog(t, "99")
		turn := phone.Send("1")
		if c.then != "" {
			moveNode(t, phone)
			turn = phone.Send(c.then)
		}
		if !strings.Contains(turn.Screen.Text, c.want) {
			t.Errorf("%+v: showed %q", c, turn.Screen.Text)
		}
	}
}

func TestTheCheckerComparesAQuestionWithTheLargestQuantity(t *testing.T) {
	for expect, warns := range map[string]bool{
		`kind: number, min: 1, max: 5, decimals: 0`: false,
		`kind: number, min: 2, max: 3, decimals: 0`: false,
		`kind: number, min: 1, max: 6, decimals: 0`: true,
		`kind: number, min: 0, max: 5, decimals: 0`: true,
		`kind: number, min: 1, decimals: 0`:         true,
		`kind: number, max: 5, decimals: 0`:         true,
		`kind: number, min: 1, max: 5`:              true,
		`kind: digits, min: 1, max: 5`:              true,
		`kind: text`:                                true,
	} {
		_, problems := check.CheckFile([]byte(strings.Replace(shop, `kind: pattern, pattern: ".+"`, expect, 1)), shopCatalog(t, "10"))
		warned := len(problems) == 1 && problems[0].Step == "count" && strings.Contains(problems[0].Message, "from 1 to 5")
		if warned != warns || !warns && len(problems) > 0 {
			t.Errorf("%s: got %v", expect, problems)
		}
	}
}

func TestAnItemKeepsThePriceThatTheListShowed(t *testing.T) {
	for name, interrupt := range map[string]func(*check.Phone){
		"another node": func(phone *check.Phone) { moveNode(t, phone) },
		"resume":       func(phone *check.Phone) { phone.Dial(); phone.Send("1") },
	} {
		phone := phoneFor(t, shop, shopCatalog(t, "10.50"))
		phone.Dial()
		phone.Send("1")
		phone.Env.Catalog = shopCatalog(t, "99")
		interrupt(phone)
		if got := fmt.Sprint(send(phone, "2", "1").Effects); got != "[charge shop D1 x 2 KES 21.00]" {
			t.Errorf("%s: took %s", name, got)
		}
		if got := phone.Dial().Screen.Text; !strings.Contains(got, "99.00") {
			t.Errorf("%s: the next session shows %q", name, got)
		}
	}
}

func TestTheCheckerKnowsItemsAndQuantities(t *testing.T) {
	for _, c := range []struct{ text, charge, want string }{
		{`{{ total("shop", "w 1", 5) }}`, `rule: shop, item: W1, quantity: 5`, ""},
		{`{{ price("shop", "w 1") }}`, `rule: shop, item: W1, quantity: 5`, "only the price of one"},
		{`{{ price("vote") }}`, `rule: vote, quantity: "{{ now.day }}"`, "only the price of one"},
		{`{{ price("vote") }}`, `rule: vote, quantity: 1`, ""},
		{`{{ price("vote") * 2 }}`, `rule: vote, quantity: 2`, ""},
		{`{{ total("vote", 2) }}`, `rule: vote, quantity: 2`, ""},
		{`Buy`, `rule: shop, item: W1, quantity: "{{ now.day }}"`, `show {{ total("shop", "W1", now.day) }}`},
		{`{{ price("shop", "W1") }}`, `rule: shop, item: W22`, `has no item "W22"`},
		{`{{ price("shop", "W22") }}`, `rule: shop, item: W1`, `has no item "W22"`},
		{`{{ price("shop", "W1") }}`, `rule: shop`, "say which item is bought"},
		{`{{ price("shop") }}`, `rule: shop, item: W1`, "name the item too"},
		{`{{ price("fee") }}`, `rule: fee, item: W1`, "has no items"},
		{`{{ total("vote", 11) }}`, `rule: vote, quantity: 11`, "at most 10 at a time"},
		{`{{ total("vote", 1) }}`, `rule: vote, quantity: 1.5`, "write a whole number"},
		{`{{ total("fee", now.day) }}`, `rule: fee, quantity: "{{ now.day }}"`, "sells one at a time"},
	} {
		_, problems := check.CheckFile(fmt.Appendf(nil, `{format: 1, name: m, start: ask, steps: {
  ask: {type: choice, text: '%s', options: [{label: Yes, next: pay}]},
  pay: {type: charge, %s, next: done}, done: {type: end, text: Done}}}`, c.text, c.charge), shopCatalog(t, "10"))
		if len(problems) != min(len(c.want), 1) || c.want != "" && !strings.Contains(problems[0].Message, c.want) {
			t.Errorf("%+v: got %v", c, problems)
		}
	}
}

func TestASavedTestExpectsCharges(t *testing.T) {
	for charges, passes := range map[string]bool{
		`[{rule: shop, item: d1, quantity: 2, amount: 14}]`: true,
		`[{item: W1}]`: false, `[{quantity: 3}]`: false, `[{amount: 7}]`: false, `[{rule: vote}]`: false, `[]`: false,
	} {
		source := shop + `tests: [{name: buy, prices: {shop/D1: "7"}, turns: [{send: 1}, {send: 2}, {send: 1, charges: ` + charges + `}]}]`
		for _, catalog := range []*check.Catalog{shopCatalog(t, "10"), nil} {
			if _, problems := check.CheckFile([]byte(source), catalog); (len(problems) == 0) != passes {
				t.Errorf("%s: got %v", charges, problems)
			}
		}
	}
}
