package menus_test

import (
	"strings"
	"testing"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/dev/testenv"
	"github.com/starhash/starhash/internal/dev/testenv/browser"
	"github.com/starhash/starhash/internal/dev/testenv/pushing"
	"github.com/starhash/starhash/internal/dev/testenv/site"
	"github.com/starhash/starhash/internal/outreach/campaign"
)

func TestAPastedSurveyIsPushedAndItsAnswersAreRead(t *testing.T) {
	s := site.NewDemo(t)
	pushing.Work(s.Rig)
	page := s.Browser(auth.Marketer)
	page.Open("/menus/_new")
	page.Fill("Name", "Poll")
	page.Check("An outline")
	page.Fill("Outline", "Which drink?\n1. Tea\n2. Coffee\nWant data?\n1. Yes\n2. No\nYour town?\nAsante")
	page.Click("Create menu")

	page.Within("#screen").WaitText("Which drink?")
	page.Click("Duplicate")
	page.WaitFor(`document.querySelector("[data-field$='.save']").value === "which_drink_2"`)
	page.Click("Undo")

	const offer = `#outline > :not(.link)[title="Want data?"]`
	page.Click(offer)
	page.Click("Change Step after option 1")
	page.Click("Charge")
	page.Select("Charging rule", "daily-bundle")
	page.Click(offer)
	page.Fill("Text", "Want data for")
	page.Click("Insert a price or value")
	page.Click("Price of daily-bundle (KES 1.50)")
	page.WaitText("Reads as: Want data for KES 1.50")
	look(page, "reading")
	failOneTurn(page)
	translatePrice(page)
	publish(page, "Which drink?")
	page.Open("/insight/poll/answers")
	page.WaitText("Push it to a list")

	g := s.App.Demo.Gateways[0]
	handset := s.Handset(g.Gateway, "254711000001")
	pushing.Start(s.Rig, pushing.Draft(s.Rig, g.Name, campaign.Message{Menu: "poll"}, "0711000001"), pushing.AtOnce)
	handset.Wait().Type("2").Shows("Want data for KES 1.50").Type("1").Shows("Your town?").Type("Kisumu").Ends("Asante")
	marketer := s.Client(auth.Marketer)
	testenv.Eventually(t, "the answers are in Insight", func() bool {
		export := marketer.Get("/insight/poll/answers.csv").Body
		return strings.Contains(export, ",which_drink,want_data,your_town") && strings.Contains(export, ",Coffee,Yes,Kisumu")
	})
}

func TestShowingThePriceKeepsTheSavedAnswer(t *testing.T) {
	s := site.NewDemo(t)
	s.Apply(`format: 1
menus:
  - format: 1
    name: offer
    start: ask
    steps:
      ask: {type: choice, text: Want data, save: time, options: [{label: "Yes", next: pay}, {label: "No", next: which}]}
      pay: {type: charge, rule: daily-bundle, next: which}
      which: {type: branch, cases: [{when: 'time == "Yes"', next: sold}], else: unsold}
      sold: {type: end, text: On its way}
      unsold: {type: end, text: Maybe next time}
codes:
  - {code: "*777#", routes: [{menu: offer}]}
`)
	page := s.Browser(auth.Marketer)
	page.Open("/menus/offer")
	page.Click(`#outline > :not(.link)[title="Charge daily-bundle"]`)
	page.Click("Show the price on the screen before")
	page.WaitText("No problems")
	look(page, "charge")
	publish(page, "Want data")
	s.Reload()
	s.Dial(s.App.Demo.Gateways[0].Gateway, "254711000001", "*777#").Shows("1. Yes KES 1.50").Type("1").Ends("On its way")
	operator := s.Client(auth.Operator)
	testenv.Eventually(t, "the answer is exported, apart from the session's own time", func() bool {
		export := operator.Get("/insight/offer/answers.csv").Body
		return strings.Contains(export, "session,time,msisdn,version,language,answer.time\r\n") && strings.HasSuffix(export, ",254711000001,2,en,Yes\r\n")
	})
}

func failOneTurn(page *browser.Page) {
	page.Click("Dial again")
	page.Within("#screen").WaitText("Which drink?")
	answer(page, "1", "Want data")
	answer(page, "1", "Your town?")
	page.Click("Save this walk as a test")
	page.Fill("Name of the test", "Buys")
	page.Click("Save test")
	page.Click("Tests")
	page.Click("3 screens")
	page.Click(`[data-field="tests.0.turns.2.fail"]`)
	page.Check("Charge daily-bundle")
	page.Click("Use these")
	page.Within(".test").WaitText("could not confirm your payment")
	page.Click("Failing from here: Charge daily-bundle")
	page.Uncheck("Charge daily-bundle")
	page.Click("Use these")
	page.WaitText("Passes")
}

func translatePrice(page *browser.Page) {
	page.Click("Translations")
	page.Click("Add a language")
	page.Select("Language", "Swahili")
	page.Click("Use this language")
	page.Fill("Want data for KES 1.50 in Swahili", "Data kwa")
	page.Click("Insert KES 1.50")
	page.WaitText("Reads as: Data kwa KES 1.50")
}
