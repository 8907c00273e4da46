package diff_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/diff"
)

func TestChangesToTableStepsAreInWords(t *testing.T) {
	parse := func(list, claim string) *menu.Document {
		doc, _ := menu.Parse([]byte(`{format: 1, name: m, start: a, steps: {a: {type: choice, text: Show, list: {table: seats, next: b` + list + `}},
  b: {type: claim, table: seats, next: z` + claim + `}, z: {type: end, text: Bye}}}`))
		return doc
	}
	changes, err := diff.Describe(parse("", ", tries: 3"), parse(", free: true, order: row", ", tries: 5, taken: z"))
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, change := range changes {
		got = append(got, change.Subject+": "+strings.Join(change.Details, "; "))
	}
	want := []string{
		"Show: the hiding of claimed rows of the list is now on; the order of the list is now “row”",
		"Claim from seats: the step for a row that is taken is now “Bye”; the limit on wrong guesses changes from 3 to 5",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}
