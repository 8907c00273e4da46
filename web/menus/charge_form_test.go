package menus_test

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/dev/testenv"
	"github.com/starhash/starhash/internal/dev/testenv/site"
)

const unfinishedShop = `
format: 1
rules: [{name: shop, currency: KES, items: {D1: "10.50"}, max_quantity: 5}]
menus:
  - format: 1
    name: shop
    start: what
    steps:
      what: {type: input, text: Which code, save: sku, next: count}
      count: {type: input, text: How many, save: count, expect: {kind: number}, next: day}
      day: {type: input, text: Which day, save: day, expect: {kind: date, order: dmy}, next: confirm}
      confirm: {type: choice, text: Sure, options: [{label: Buy, next: pay}]}
      pay: {type: charge, rule: shop, item: D1, next: done}
      done: {type: end, text: Bought}
`

func TestAPurchaseAndADatesBoundsNeedNoExpression(t *testing.T) {
	s := site.New(t)
	s.Apply(unfinishedShop)
	page := s.Browser(auth.Marketer)
	page.Open("/menus/shop")
	outline := page.Within("#outline")
	outline.Click("Which day")
	page.Select("Earliest", "Today")
	page.Select("Latest", "Days after today")
	page.Fill("Latest: days", "280")
	look(page, "date-bounds")

	outline.Click("Charge shop")
	page.Select("Item", "sku (Which code)")
	page.Select("Quantity", "count (How many)")
	look(page, "purchase")
	page.Click("Show the total on the screen before")
	testenv.Eventually(t, "the draft has the bounds, the purchase and the total", func() bool {
		draft, err := s.Admin.Menus.Draft(t.Context(), auth.CommandLine, "shop")
		if err != nil || draft.Document == nil {
			return false
		}
		saved, err := json.Marshal(draft.Document)
		s.Must(err)
		lacks := func(part string) bool { return !strings.Contains(string(saved), part) }
		return !slices.ContainsFunc([]string{
			`"min":"{{ today }}","max":"today + 280"`, `"item":"{{ sku }}","quantity":"{{ count }}"`, `{{ total(\"shop\", sku, count) }}`,
		}, lacks)
	})
}
