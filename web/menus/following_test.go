package menus_test

import (
	"testing"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/dev/testenv/site"
	"github.com/starhash/starhash/internal/menu"
)

const ageQuiz = `format: 1
name: quiz
title: Quiz
start: ask
steps:
  ask: {type: input, text: Your age, save: age, expect: {kind: number}, next: adult}
  adult: {type: branch, cases: [{when: age >= 18, next: pay}], else: young}
  pay: {type: charge, rule: daily-bundle, next: thanks}
  thanks: {type: end, text: 'Your age is {{ age }}, {{ "age" }}'}
  young: {type: end, text: Too young}
tests:
  - name: Adult
    turns: [{shows: [Your age]}, {send: "20", shows: ["Your age is 20, age"]}]
`

func TestTheRestOfAMenuFollowsAnEdit(t *testing.T) {
	s := site.NewDemo(t)
	document, problems := menu.Parse([]byte(ageQuiz))
	if len(problems) > 0 {
		t.Fatal(problems)
	}
	s.Must(s.Admin.Menus.Create(t.Context(), auth.CommandLine, document))
	page := s.Browser(auth.Marketer)
	page.Open("/menus/quiz")
	screen := page.Within("#screen")

	page.Fill("Text", "🙂 Your 🙂 age 🙂")
	page.Click("Use plain characters")
	page.WaitFor(`document.querySelector(".screen-text").value === "Your age"`)
	page.Fill("Save the answer as", "years")
	page.Press("Tab")
	page.WaitText("If years is at least 18")
	answer(page, "20", "Your age is 20, age")

	page.Eval(`window.online = fetch; window.fetch = () => Promise.reject(new TypeError("offline")); 0`, nil)
	page.Fill("Text", "Your age is {{ years }}, age!")
	page.Within("#phone-notes").WaitText("cannot be reached")
	page.Eval(`window.fetch = online; 0`, nil)
	screen.WaitText("Your age is 20, age!")

	page.Click("Translations")
	page.Click("Add a language")
	page.Fill("Another language", "Nothing")
	page.Press("Enter")
	page.WaitText("No language is known as “Nothing”")
	page.Fill("Another language", "swahili")
	page.Press("Enter")
	page.Click("Ask on their first dial")
	page.Click("Publish")
	page.WaitText("Subscribers can be charged without seeing the price")
	// The button is there only if the saved walk still passes.
	page.Click("Publish now")
	page.WaitText("is published")

	page.Click("Open the builder")
	page.Within("#outline").Click("Your age")
	page.Fill("Text", "Years lived")
	page.Click("Tests")
	page.WaitText("1 problem")
	page.Click("Expect the screens as they are now")
	page.Within("dialog[open]").WaitText("1 Your age Years lived")
	page.Click("Expect these screens")
	page.WaitText("Passes")
}
