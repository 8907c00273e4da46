package menus_test

import (
	"fmt"
	"testing"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/admin/setup"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/dev/testenv/browser"
	"github.com/starhash/starhash/internal/dev/testenv/site"
	"github.com/starhash/starhash/internal/gateway"
)

func TestATemplateIsTriedCopiedAndRearranged(t *testing.T) {
	s := site.NewDemo(t)
	s.Must(admin.Accounts.Save(t.Context(), s.Admin, auth.CommandLine, setup.Account{HasPassword: true, Account: gateway.Account{
		Name: "north", Protocol: "smpp", Address: "127.0.0.1:2775", Login: "app", Password: "secret", Disabled: true,
		Settings: map[string]string{"screen_octets": "120"},
	}}))
	page := s.Browser(auth.Marketer)
	screen, outline := page.Within("#screen"), page.Within("#outline")
	page.Open("/menus/_new")
	page.Fill("Name", "Shop")
	page.Check("A template")
	page.Check("Bundle shop")
	page.Screenshot("builder-template")
	page.Click("Create menu")
	page.WaitText("No problems")

	tryOtherWays(page)
	changeTests(page)
	file := s.Client(auth.Marketer).Get("/menus/shop/export").Body
	draft, err := s.Admin.Menus.Draft(t.Context(), auth.CommandLine, "shop")
	s.Must(err)
	poor, replies := draft.Document.Tests[2], draft.Document.Tests[3].Replies
	if got := fmt.Sprint(poor.Prices, poor.Dial, poor.Fail, len(replies)); got != "map[weekly-bundle:7.00 KES] [1 2] [pay-weekly] 1" {
		t.Errorf("the tests now hold %s", got)
	}

	page.Click("History")
	page.Click("Make a copy")
	page.Click("Create menu")
	page.WaitText("Copy of Shop")
	// Dragging is made ready once the pointer has moved.
	page.Click("Screen")
	page.WaitFor(`Object.keys(document.querySelector(".entries")).some((key) => key.startsWith("Sortable"))`)
	page.Drag("Move option 1", 0, 55)
	screen.WaitText("1. My balance 2. Data bundles 3. Deals")
	outline.Drag("My balance", 0, -28)
	screen.WaitText("1. Data bundles 2. Deals for me 3. Language 4. My balance")
	page.WaitText("Draft, saved")
	if s.Client(auth.Marketer).Get("/menus/shop/export").Body != file {
		t.Error("editing the copy changed its original")
	}

	page.Click("Map")
	page.Click("Fit")
	const card = `document.querySelector(".map-card").getBoundingClientRect()`
	page.Eval(`window.fitted = `+card+`; 0`, nil)
	page.Drag(".map", 0, 40)
	page.WaitFor(`Math.round(` + card + `.top - fitted.top) === 40`)
	page.Click("Zoom in")
	page.WaitFor(card + `.width > fitted.width * 1.2`)
	page.Click("Fit")
	page.Within(".map").Click("Pick a bundle")
	page.WaitFor(`document.querySelector(".screen-text")?.value === "Pick a bundle"`)
}

func tryOtherWays(page *browser.Page) {
	screen := page.Within("#screen")
	page.Click("Try it another way")
	page.Fill("Text", "For {{ msisdn }}")
	page.Fill("Subscriber's number", "+254 711 000 222")
	screen.WaitText("For 254711000222")
	page.WaitText("/ 160")
	page.Select("Gateway", "north")
	page.WaitText("/ 120")
	page.Select("Language to edit and try", "Swahili")
	screen.WaitText("2. Salio langu")
	page.Select("Language to edit and try", "English")
	answer(page, "2", "Airtime: 42.50")
	page.Within("#phone-notes").WaitText("balance.megabytes 310")
	page.Check("Make calls fail")
	page.Click("Dial again")
	answer(page, "2", "The shop is busy")
	page.Check("Make charges fail")
	page.Fill("Long dial", "1*1")
	screen.WaitText("150MB for a day costs")
	answer(page, "1", "We could not confirm your payment")
	look(page, "failing")
}

func changeTests(page *browser.Page) {
	page.Click("Tests")
	poor := page.Within(`[data-field="tests.2"]`)
	poor.Click("How it runs")
	poor.Fill("Price of weekly-bundle", "7.00 KES")
	poor.Uncheck("Charge weekly-bundle")
	poor.WaitText("Your bundle is active")
	look(page, "test-form")
	poor.Check("Charge weekly-bundle")
	poor.WaitText("Passes")
	deals := page.Within(`[data-field="tests.3"]`)
	deals.Click("How it runs")
	deals.WaitText("Reply to Call shop/deals")
	deals.Click("Add an entry")
	deals.Click("Remove 0")
	page.Screenshot("builder-test-reply")
	page.WaitText("Draft, saved")
}
