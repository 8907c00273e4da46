package diff

import (
	"reflect"
	"strings"
	"testing"

	"github.com/starhash/starhash/internal/menu"
)

func TestChangesAreToldInWords(t *testing.T) {
	before, _ := menu.Parse([]byte(`{format: 1, name: m, start: a, steps: {
		a: {type: choice, text: Hi, options: [{label: Buy, next: pay}, {label: Help, next: b}]},
		pay: {type: charge, rule: day, next: b}, b: {type: end, text: Bye}, old: {type: end, text: Gone}}}`))
	after, _ := menu.Parse([]byte(`{format: 1, name: m, languages: [en, fr], start: a, steps: {
		a: {type: choice, text: {en: Hi, fr: Salut}, options: [{label: Get, next: pay}]},
		pay: {type: charge, rule: week, next: c}, b: {type: end, text: Bye}, c: {type: end, text: Paid}}}`))
	want := []Change{
		{Changed, "Settings of the menu", []string{"the list of languages changes from “English” to “English, French”"}},
		{Changed, "Hi", []string{
			"the label of the option “Buy” changes from “Buy” to “Get”", "the option “Help” is removed", "the text in French is now “Salut”",
		}},
		{Changed, "Charge week", []string{"the next step changes from “Bye” to “Paid”", "the charging rule changes from “day” to “week”"}},
		{Added, "Paid", nil},
		{Removed, "Gone", nil},
	}
	if got, err := Describe(before, after); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestConditionsAreToldInWordsUnlessAdvanced(t *testing.T) {
	for source, want := range map[string]string{
		`balance < 10`:                               "balance is less than 10",
		`now.weekday == "sat" or not member`:         "the weekday is “sat” or member has no value",
		`reply.left >= price("day") and pin`:         "reply.left is at least the price of day and pin has a value",
		`note contains "a \" or b" and to != msisdn`: "note contains “a \" or b” and to is not the subscriber's number",
		`a > 1 and b > 2 or c`:                       `a > 1 and b > 2 or c`,
		`random(50) == 1`:                            "lucky, 1 time in 50",
		`member and random(2) == 1 and a > 1`:        "member has a value and lucky, 1 time in 2 and a is more than 1",
		`random(50) == 10`:                           `random(50) == 10`,
		`a or random(2) == 1 and b`:                  `a or random(2) == 1 and b`,
		`not a > 1`:                                  `not a > 1`,
		`len(offers) > 0`:                            `len(offers) > 0`,
	} {
		if got := conditionInWords(source); got != want {
			t.Errorf("%s reads %q", source, got)
		}
	}
}

func TestChangesComeInTheOutlinesOrder(t *testing.T) {
	const steps = `{format: 1, name: m, start: home, steps: {
		loose: {type: end, text: Loose}, help: {type: end, text: Help}, poor: {type: end, text: Poor},
		paid: {type: end, text: 'Paid {{ currency("day") }} {{ price("day") }}, {{ total("shop", product.code, int(n)) }}, {{ who }}'},
		rich: {type: branch, cases: [{when: balance < 10, next: poor}], else: paid},
		home: {type: choice, text: Home, options: [{label: Buy, next: rich}, {label: Help, next: help}]}}}`
	before, _ := menu.Parse([]byte(steps))
	changes, err := Describe(nil, before)
	var got []string
	for _, change := range changes {
		got = append(got, change.Subject)
	}
	if want := []string{"Home", "If balance is less than 10", "Poor", "Paid ‹price›, ‹total›, ‹who›", "Help", "Loose"}; err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %q, %v", got, err)
	}
	after, _ := menu.Parse([]byte(strings.Replace(steps, "< 10", "<= 5", 1)))
	want := []Change{{Changed, "If balance is at most 5", []string{"the condition changes from “balance is less than 10” to “balance is at most 5”"}}}
	if changes, err = Describe(before, after); err != nil || !reflect.DeepEqual(changes, want) {
		t.Errorf("got %q, %v", changes, err)
	}
}
