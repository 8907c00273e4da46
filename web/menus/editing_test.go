package menus_test

import (
	"fmt"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/dev/testenv/site"
	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/simulator"
	"github.com/starhash/starhash/internal/store"
)

// retitle saves a new text for one of the bundle shop's screens, as a colleague would.
func retitle(s *site.Site, step, text string) store.MenuSummary {
	draft, err := s.Admin.Menus.Draft(s.T.Context(), auth.CommandLine, "bundles")
	s.Must(err)
	draft.Document.EachText(func(at *menu.Step, field string, words menu.Text) {
		if at != nil && at.ID == step && field == "text" {
			words["en"] = text
		}
	})
	saved, err := s.Admin.Menus.SaveDraft(s.T.Context(), auth.CommandLine, draft.Document, draft.Revision)
	s.Must(err)
	return saved
}

func TestEditsSurviveAColleagueAndALostNetwork(t *testing.T) {
	s := site.NewDemo(t)
	page := s.Browser(auth.Marketer)
	page.Open("/menus/bundles")
	screen := page.Within("#screen")
	page.Within("#outline").Click("Data bundles")
	screen.WaitText("Pick a bundle")
	page.WaitText("No problems")
	look(page, "editor")
	page.Press("Alt+ArrowDown", "Ctrl+d", "Home")
	screen.WaitText("1. My balance 2. Data bundles 3. Data bundles")
	page.WaitText("Draft, saved")
	page.Click("Tests")
	page.WaitText("Expect the screens as they are now")
	page.Screenshot("builder-tests")
	page.Click("Undo")
	page.Click("Undo")
	page.WaitText("Version 1, no changes")
	page.Click("Settings")
	page.Screenshot("builder-settings")
	page.Click("Map")
	look(page, "map")
	page.Within("#outline").Click("My balance")
	page.Click("Screen")
	look(page, "call")
	page.Within("#outline").Click("Starhash Mobile")

	retitle(s, "no-deals", "None today")
	retitle(s, "home", "Theirs first")
	page.ExpectStatus(409)
	page.Fill("Text", "Mine first")
	page.WaitText("Two changes to the same thing")
	page.Screenshot("builder-clash")
	page.Click("Keep these")
	page.WaitText("Draft, saved")

	draft, err := s.Admin.Menus.Draft(t.Context(), auth.CommandLine, "bundles")
	s.Must(err)
	home := draft.Document.Step("home").Body.(*menu.Choice)
	home.Options = append(home.Options, menu.Option{Label: menu.Text{"": "Their option"}, Next: "no-deals"})
	_, err = s.Admin.Menus.SaveDraft(t.Context(), auth.CommandLine, draft.Document, draft.Revision)
	s.Must(err)
	page.ExpectStatus(409)
	page.Click("Remove option 4")
	screen.WaitText("3. Deals for me 4. Their option")
	page.WaitText("Draft, saved")

	page.Eval(`window.fetch = () => Promise.reject(new TypeError("offline")); 0`, nil)
	page.Fill("Option 2", "Typed offline")
	page.WaitText("Your changes are kept in this browser")
	page.Screenshot("builder-offline")
	page.Open("/menus/bundles")
	screen.WaitText("Mine first 1. Data bundles 2. Typed offline")
	page.WaitText("Draft, saved")
	file := s.Client(auth.Operator).Get("/menus/bundles/export").Body
	for _, want := range []string{"None today", "Typed offline", "42.50"} {
		if !strings.Contains(file, want) {
			t.Errorf("the draft lacks %q:\n%s", want, file)
		}
	}
}

func TestTestersGetTheDraftUntilItsScheduledTime(t *testing.T) {
	s, ctx := site.NewDemo(t), t.Context()
	north := s.Gateway("north", simulator.Config{Protocol: "smpp"})
	saved := retitle(s, "home", "Sale")
	s.Must(s.Admin.Menus.AddTester(ctx, auth.CommandLine, "bundles", store.Tester{MSISDN: "+254 700 000 001", Name: "Desk phone"}))
	due := time.Now().Add(time.Hour)
	s.Must(s.Admin.Menus.PublishDraft(ctx, auth.CommandLine, admin.DraftPublication{Menu: "bundles", Revision: saved.Revision, At: due}))
	retitle(s, "home", "Later edit")
	page := s.Browser(auth.Marketer)
	page.Open("/menus/bundles")
	page.WaitText("without the edits made since it was scheduled")
	page.Screenshot("builder-scheduled")
	page.Click("See what is scheduled")
	page.WaitText("Later edits, which it leaves out")
	page.WaitText("Later edit”")
	page.Screenshot("history-scheduled")
	s.Must(s.Admin.Menus.PublishDue(ctx, time.Now()))
	s.Reload()
	s.Dial(north, "254700000001", "*123#").Shows("Later edit")
	s.Dial(north, "254700000002", "*123#").Shows("Starhash Mobile")
	s.Must(s.Admin.Menus.PublishDue(ctx, due.Add(time.Second)))
	s.Reload()
	s.Dial(north, "254700000003", "*123#").Shows("Sale")
	if answer := s.Client(auth.Marketer).Post("/menus/bundles/delete", nil); !strings.Contains(answer.Body, "is live on *123#") {
		t.Errorf("deleting a live menu gave status %d", answer.Status)
	}
}

func TestAnOperatorReadsALiveMenu(t *testing.T) {
	page := site.NewDemo(t).Browser(auth.Operator)
	page.Open("/menus")
	page.Click("Bundle shop")
	page.WaitText("The whole menu")
	page.WaitText("confirm-daily")
	page.Screenshot("menu-for-operator")
}

// BenchmarkBuilder opens a menu of 500 steps, and times a key press until the phone shows it.
func BenchmarkBuilder(b *testing.B) {
	s := site.New(b)
	var outline strings.Builder
	for i := range 499 {
		fmt.Fprintf(&outline, "%s- Offer %d\n", strings.Repeat(" ", min(i%50, 1)+min(i%50%7, 1)), i)
	}
	s.Client(auth.Marketer).Post("/menus/_new", url.Values{"title": {"Large"}, "from": {"outline"}, "outline": {outline.String()}})
	page := s.Browser(auth.Marketer)
	const shown = `const shown = (text) => new Promise((done) => { const poll = () =>
		document.getElementById("screen").textContent.includes(text) ? done(performance.now()) : requestAnimationFrame(poll); poll(); });`
	var opening, editing float64
	for b.Loop() {
		var times [2]float64
		page.Open("/menus/large")
		page.Eval(`(async () => {`+shown+`
			const opened = await shown("Offer"), box = document.querySelector(".screen-text"), began = performance.now();
			box.value = "At " + Date.now();
			box.dispatchEvent(new Event("input"));
			return [opened, await shown(box.value) - began];
		})()`, &times)
		opening, editing = opening+times[0], editing+times[1]
		page.WaitText("Draft, saved")
	}
	b.ReportMetric(opening/float64(b.N), "ms/open")
	b.ReportMetric(editing/float64(b.N), "ms/edit")
}
