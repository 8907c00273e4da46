package menus_test

import (
	"encoding/json"
	"net/url"
	"slices"
	"strings"
	"testing"
	"time"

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
      confirm: {type: choice, text: 'Buy for {{ currency("shop") }} {{ price("shop", sku) }}?', options: [{label: Buy, next: pay}]}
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
	page.WaitText("only the price of one")
	look(page, "purchase")
	page.Click("Show the total on the screen before")
	page.WaitText("No problems")
	testenv.Eventually(t, "the draft has the bounds, the purchase and the total", func() bool {
		draft, err := s.Admin.Menus.Draft(t.Context(), auth.CommandLine, "shop")
		if err != nil || draft.Document == nil {
			return false
		}
		saved, err := json.Marshal(draft.Document)
		s.Must(err)
		lacks := func(part string) bool { return !strings.Contains(string(saved), part) }
		return !slices.ContainsFunc([]string{
			`"min":"{{ today }}","max":"today + 280"`, `"item":"{{ sku }}","quantity":"{{ count }}"`,
			`"Buy for {{ currency(\"shop\") }} {{ total(\"shop\", sku, count) }}?"`, `"label":"Buy"`, `"min":1,"max":5,"decimals":0`,
		}, lacks)
	})
	page.Click("Dial again")
	page.Within("#screen").WaitText("Which code")
	answer(page, "D1", "How many")
	answer(page, "9", "Not valid")
	answer(page, "2", "Which day")
	answer(page, time.Now().AddDate(0, 1, 0).Format("02/01/2006"), "Buy for KES 21.00?\n1. Buy")
	look(page, "purchase-total")
}

const dearerDay = `
format: 1
rules: [{name: day, currency: KES, amount: "12.50"}]
menus:
  - format: 1
    name: day
    start: confirm
    steps:
      confirm: {type: choice, text: 'Pay {{ price("day") }}?', options: [{label: Buy, next: pay}]}
      pay: {type: charge, rule: day, next: done}
      done: {type: end, text: Bought}
    tests: [{name: Buys, prices: {day: 10.00 KES}, turns: [{shows: "Pay 10.00?"}]}]
`

func TestATestIsMendedAtItsOwnPrices(t *testing.T) {
	s := site.New(t)
	s.Apply(dearerDay)
	page := s.Browser(auth.Marketer)
	page.Open("/menus/day")
	page.Fill("Text", `Only {{ price("day") }}`)
	page.Within("#outline").Click("Charge day")
	page.WaitText("have finance raise its largest quantity")
	page.Click("Tests")
	page.WaitText("Only 10.00")
	page.Click("Expect the screens as they are now")
	page.Within("dialog[open]").WaitText("Only 10.00")
	page.Click("Expect these screens")
	page.WaitText("No problems")
}

func TestItemsPricesAreOfferedOnlyForTheirTable(t *testing.T) {
	s := site.NewDemo(t)
	marketer := s.Client(auth.Marketer)
	for _, name := range []string{"registration", "shop"} {
		marketer.Post("/menus/_new", url.Values{"from": {"template"}, "template": {name}, "title": {name}})
	}
	page := s.Browser(auth.Marketer)
	page.Open("/menus/registration")
	var matched []string
	page.Eval(`JSON.parse(document.getElementById("builder").dataset.opening).priceLists.shop.tables`, &matched)
	if !slices.Equal(matched, []string{"products"}) {
		t.Errorf("the shop's prices are for the tables %q", matched)
	}
	page.Click("Insert a price or value")
	page.WaitText("clinic.name")
	if offered := page.Text("dialog[open]"); strings.Contains(offered, "in shop") {
		t.Errorf("a menu of clinics is offered %q", offered)
	}
	page.Open("/menus/shop")
	page.Click("Insert a price or value")
	page.WaitText("Price of the product in shop")
}
