package menudiff

import (
	"reflect"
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
			"the label of the option “Get” changes from “Buy” to “Get”", "the option “Help” is removed", "the text in French is now “Salut”",
		}},
		{Changed, "Charge week", []string{"the next step changes from “Bye” to “Paid”", "the charging rule changes from “day” to “week”"}},
		{Added, "Paid", nil},
		{Removed, "Gone", nil},
	}
	if got, err := Describe(before, after); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %q, %v", got, err)
	}
}
