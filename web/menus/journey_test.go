package menus_test

import (
	"testing"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/dev/testenv/browser"
	"github.com/starhash/starhash/internal/dev/testenv/site"
	"github.com/starhash/starhash/internal/simulator"
)

func look(page *browser.Page, name string) {
	page.Screenshot("builder-" + name)
	page.CheckAccessibility()
}

func answer(page *browser.Page, text, shown string) {
	page.Fill("Your answer", text)
	page.Press("Enter")
	page.Within("#screen").WaitText(shown)
}

func publish(page *browser.Page, change string) {
	page.Click("Publish")
	page.WaitText(change)
	look(page, "publish")
	page.Click("Publish now")
	page.WaitText("is published")
}

func TestAMarketerBuildsPublishesAndRollsBack(t *testing.T) {
	s := site.NewDemo(t)
	page := s.Browser(auth.Marketer)
	page.Open("/menus/_new")
	page.Fill("Name", "Jua")
	page.Screenshot("builder-new")
	page.Click("Create menu")

	page.Click("Add option")
	page.Fill("Option 1", "Data")
	page.Click("Step after option 1: Empty last screen")
	page.Screenshot("builder-blank")
	page.Click("Options")
	page.Fill("Text", "Bundles")
	page.Click("Add option")
	page.Fill("Option 1", "Daily")
	page.Click("Step after option 1: Empty last screen")
	page.Click("Question")
	page.Fill("Text", "Your age? 🙂")
	page.Click("Use plain characters")
	page.WaitText("9 / 160 · one page")
	page.Select("Kind of answer", "A number")
	page.Fill("Save the answer as", "age")
	page.Click("Change Then")
	page.Screenshot("builder-destination")
	page.Click("Condition")
	page.Select("Field", "age")
	page.Select("Comparison", "is at least")
	page.Fill("Value", "18")
	page.Screenshot("builder-condition")
	page.Click("Change Then")
	page.Click("Charge")
	page.Select("Charging rule", "daily-bundle")
	page.Click("Show the price on the screen before")
	page.Click("When paid: Empty last screen")
	page.Fill("Text", "Enjoy")
	page.Click("1 problem")
	look(page, "problems")
	page.Click(".problem")
	page.Press("N", "o")
	page.Click("No problems")

	page.Click("Translations")
	page.Click("Add a language")
	page.Select("Language", "Arabic")
	page.Click("Use this language")
	page.Fill("Jua in Arabic", "شمس")
	page.WaitText("1 of 7")
	look(page, "translations")
	page.Select("Language to edit and try", "English")
	page.Click("Screen")
	page.Click("Dial again")
	answer(page, "1", "1. Daily\n0. Back")
	answer(page, "1", "Your age?\nPrice: KES 1.50")
	answer(page, "30", "Enjoy")
	page.WaitFor(`document.querySelector(".screen-text").value === "Enjoy"`)
	page.Click("Save this walk as a test")
	page.Fill("Name of the test", "An adult buys")
	page.Click("Save test")
	publish(page, "If age is at least 18 Added Charge daily-bundle")
	page.WaitText("Ask an operator")

	s.Apply("format: 1\ncodes: [{code: '*777#', routes: [{menu: jua}]}]")
	north := s.Gateway("north", simulator.Config{Protocol: "smpp"})
	s.Dial(north, "254700000001", "*777#").Shows("Jua\n1. Data").Type("1").Shows("Bundles\n1. Daily\n0. Back").
		Type("1").Shows("Your age?\nPrice: KES 1.50").Type("30").Ends("Enjoy")
	s.Dial(north, "254700000002", "*777*1*1#").Type("12").Ends("No")

	page.Click("Open the builder")
	page.Fill("Option 1", "Internet")
	publish(page, "changes from “Data” to “Internet”")
	page.WaitText("Live on *777#")
	look(page, "history")
	s.Dial(north, "254700000003", "*777#").Shows("1. Internet")
	page.Click("Version 1")
	page.Screenshot("builder-version")
	page.Click("Restore this version")
	page.WaitText("Version 3 of Jua is published")
	s.Dial(north, "254700000004", "*777#").Shows("1. Data")
}
