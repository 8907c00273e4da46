package check_test

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/starhash/starhash/internal/menu/check"
	"github.com/starhash/starhash/internal/menu/dialog"
)

const dice = `
format: 1
name: dice
start: first
resume: 1h
steps:
  first: {type: choice, text: Play, options: [{label: Roll, next: roll}, {label: Detour, next: detour}]}
  detour: {type: set, values: {other: "{{ random(6) }}"}, next: roll}
  roll: {type: set, values: {random: "{{ random(1000000000) }}", total: "{{ random(1000000000) }}"}, next: show}
  show:
    type: choice
    text: "{{ random }} {{ total }} {{ random(1000000000) }}"
    options: [{label: Again, next: roll}, {label: Stop, next: bye}]
  bye: {type: end, text: Bye}
`

func numbersOn(turn check.Turn) []string {
	return regexp.MustCompile(`[0-9]{3,}`).FindAllString(turn.Screen.Text, -1)
}

func TestRandomNumbersChangeOnlyWhenTheMenuDrawsAgain(t *testing.T) {
	phone := phoneFor(t, dice, new(check.Catalog))
	phone.Env.Seed = dialog.FixedSeed("a")
	phone.Dial()
	first := numbersOn(phone.Send("1"))
	if len(slices.Compact(slices.Sorted(slices.Values(first)))) != 3 {
		t.Fatalf("three draws gave %v", first)
	}
	same := func(after string, turn check.Turn) {
		t.Helper()
		if got := numbersOn(turn); !slices.Equal(got, first) {
			t.Errorf("after %s, %v became %v", after, first, got)
		}
	}
	phone.Env.Seed = dialog.FixedSeed("b")
	same("a wrong answer", phone.Send("7"))
	same("Back", send(phone, "0", "1"))
	same("Back and another way", send(phone, "0", "2"))
	moveNode(t, phone)
	same("a move to another node", phone.Send("7"))
	phone.Dial()
	same("resuming", phone.Send("1"))
	for _, number := range numbersOn(phone.Send("1")) {
		if slices.Contains(first, number) {
			t.Errorf("the loop drew %s again", number)
		}
	}
	if variables := phone.State.Variables(); len(variables) != 3 {
		t.Errorf("the variables are %v", variables)
	}
	phone.Send("2")
	phone.Dial()
	if got := numbersOn(phone.Send("1")); slices.Equal(got, first) {
		t.Errorf("another seed gave %v too", got)
	}
	phone.Send("2")
	phone.Env.Seed = dialog.FixedSeed("a")
	phone.Dial()
	same("dialling with the first seed", phone.Send("1"))
}

func TestRandomCoversItsRangeEvenly(t *testing.T) {
	for source, values := range map[string]string{
		`random(3)`: "1 2 3", `random(-1, 1)`: "-1 0 1", `random(["a", "b", "c"])`: "a b c",
		`first(sortBy(["a", "b", "c"], random(1000000)))`: "a b c",
	} {
		phone := phoneFor(t, `{format: 1, name: m, start: a, steps: {a: {type: end, text: '{{ `+source+` }}'}}}`, new(check.Catalog))
		counts := map[string]int{}
		for seed := range 900 {
			phone.Env.Seed = dialog.FixedSeed(strconv.Itoa(seed))
			counts[phone.Dial().Screen.Text]++
		}
		for value := range strings.FieldsSeq(values) {
			if len(counts) != 3 || counts[value] < 240 || counts[value] > 360 {
				t.Errorf("%s gave %v", source, counts)
			}
		}
	}
}
