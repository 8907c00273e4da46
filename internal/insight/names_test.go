package insight

import (
	"slices"
	"testing"

	"github.com/starhash/starhash/internal/menu"
)

func TestStepsAndOptionsAreNamedAsInTheBuilder(t *testing.T) {
	doc, problems := menu.Parse([]byte(`
format: 1
name: shop
languages: [en, sw]
start: language-1
steps:
  offer:
    type: choice
    text: "Hello {{ msisdn }}"
    next: bye
    options: [{label: 'Day {{ price("day") }}'}, {label: '{{ price("week") }}'}, {label: '{{ price("month") }}'}]
  bye: {type: end, text: Bye}
  language-1: {type: language, text: Lugha, next: offer}
`))
	if doc == nil {
		t.Fatal(problems)
	}
	n, ctx := newNames(nil, Query{Menu: "shop", Version: 1}), t.Context()
	n.documents[Scope{Menu: "shop", Version: 1}] = doc
	got := []string{"bye", "gone", "offer", "language-1"}
	inMenuOrder(ctx, n, got, func(id string) string { return id })
	for i, id := range got {
		got[i] = n.title(ctx, 1, id)
	}
	got = append(got, n.option(ctx, 1, "language-1", "sw"), n.option(ctx, 1, "offer", "options.0"), n.option(ctx, 1, "offer", "options.1"))
	if want := []string{"Lugha", "Hello ‹msisdn›", "Bye", "gone", "Swahili", "Day ‹price›", `{{ price("week") }}`}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}
