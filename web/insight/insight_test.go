package insight_test

import (
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"testing"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/dev/testenv"
	"github.com/starhash/starhash/internal/dev/testenv/browser"
	"github.com/starhash/starhash/internal/dev/testenv/pushing"
	"github.com/starhash/starhash/internal/dev/testenv/site"
	"github.com/starhash/starhash/internal/simulator"
)

const poll = `
format: 1
country: KE
menus:
  - format: 1
    name: poll
    title: Drinks poll
    start: wording
    steps:
      wording: {type: split, arms: [{name: only, next: drink}, {name: unused, weight: 0, next: drink}]}
      drink:
        type: choice
        text: Which drink?
        save: drink
        next: cups
        options: [{label: Tea}, {label: Coffee}]
      cups: {type: input, text: "How many cups?", save: cups, expect: {kind: number}, back: true, next: why}
      why: {type: input, text: "Why?", save: why, next: pin}
      pin: {type: input, text: "Your PIN", save: pin, secret: true, next: thanks}
      thanks: {type: end, text: Thank you}
codes:
  - {code: "*5#", routes: [{menu: poll}]}
`

func expectText(t *testing.T, p *browser.Page, selector, want string) {
	t.Helper()
	if got := strings.Join(strings.Fields(p.Text(selector)), " "); got != want {
		t.Errorf("%s shows %q, want %q", selector, got, want)
	}
}

func waitForSessions(t *testing.T, c *site.Client, menu string, count int) {
	t.Helper()
	testenv.Eventually(t, "the sessions to be counted", func() bool {
		return strings.Contains(c.Get("/insight/"+menu+"/counts").Body, `"sessions":`+strconv.Itoa(count)+",")
	})
}

func startCampaign(p *browser.Page, account, numbers string) {
	p.Open("/campaigns/_new")
	p.Fill("Name", "Poll on "+account)
	p.Select("Account", account)
	p.Select("Or a menu", "Drinks poll")
	p.Fill("Or paste numbers", numbers)
	p.Click("Preview")
	p.Fill("Retries", "0")
	p.Click("Start the campaign")
}

func TestFunnelAndAnswersEqualWhatHandsetsDid(t *testing.T) {
	s := site.New(t)
	pushing.Work(s.Rig)
	s.Apply(poll)
	p := s.Browser(auth.Marketer)
	p.Open("/insight/poll")
	p.WaitText("No sessions in this period")
	p.Screenshot("insight-empty")

	for i, protocol := range []string{"smpp", "ussdc"} {
		g := s.Gateway(protocol, simulator.Config{Protocol: protocol})
		number := "2547123456" + strconv.Itoa(i)
		first, second := s.Handset(g, number+"1"), s.Handset(g, number+"2")
		s.Handset(g, number+"4", simulator.Busy())
		s.Handset(g, number+"5", simulator.Absent())
		startCampaign(p, protocol, "Mobile\n+"+number+"1\n00"+number+"2\n"+number+"1\n0"+number[3:]+"4\n"+number+"5\n2.547E+11")
		second.Wait().Type("1").Shows("How many").Handset.HangUp()
		if !first.Wait().Type("1", "2", "=<b>taste</b>", "918273").Screen.Last {
			// Over USSDC the handset is not told that a push's screen is the last.
			first.Shows("Thank you").Handset.HangUp()
		}
		for _, text := range []string{"Finished", "Delivered 2", "Failed 2"} {
			p.WaitText(text)
		}
		s.Dial(g, number+"1", "*5#").Type("9", "9", "1", "0", "2", "many", "35", "call 0722123456", "918273").Ends("Thank you")
		s.Dial(g, number+"3", "*5#").Shows("Which drink").Handset.HangUp()
	}
	marketer := s.Client(auth.Marketer)
	// The four pushes to busy and absent handsets are recorded, but are not counted.
	s.Sessions(12)
	waitForSessions(t, marketer, "poll", 8)

	p.Open("/insight/poll")
	p.WaitText("≈ 6")
	p.WaitText("4 reached an end")
	p.Click("Screens")
	p.WaitText("What they chose")
	expectText(t, p, "[data-step=drink]", "Which drink? 8 100.0% Tea 6 75.0% Coffee 2 25.0% 2 0 2")
	expectText(t, p, "[data-step=cups]", "How many cups? 6 75.0% 2 0 2")
	expectText(t, p, "[data-step=thanks]", "Thank you 4 50.0% 0 0 0")
	p.CheckAccessibility()

	p.Click("Open in the builder")
	p.WaitText("8 sessions")
	expectText(t, p, "#outline > :nth-child(2) .counts", "−2 8")
	p.Click("Map")
	p.WaitText("8 reached · 2 left · 2 invalid")
	expectText(t, p, ".map-card.choice > span", "1. Tea 6")
	p.CheckAccessibility()
	p.Click("8 sessions")
	p.WaitText("What they chose")

	p.Click("A/B tests")
	p.Select("Goal", "Thank you")
	p.Click("Compare")
	p.WaitText("Too little data")
	expectText(t, p, ".card tbody", "only 8 ≈ 6 4 50.0% 18.8% to 81.2%")

	p.Click("Answers")
	p.WaitText("Responses")
	expectText(t, p, "[data-question=drink] table", "Tea 4 66.7% Coffee 2 33.3%")
	expectText(t, p, "[data-question=cups] table", "2 2 50.0% 30–39 2 50.0%")
	p.WaitText("=<b>taste</b>")
	p.CheckAccessibility()
	_, file := p.Download("Export CSV")
	if rows := strings.Count(string(file), "\n"); rows != 7 || !strings.Contains(string(file), "drink,cups,why\r\n") {
		t.Errorf("the export has %d lines:\n%s", rows, file)
	}
	for _, private := range []string{"918273", "0722123456", "254712345601"} {
		if strings.Contains(string(file)+p.Text("main"), private) {
			t.Errorf("a marketer sees %s", private)
		}
	}

	operator := s.Client(auth.Operator)
	if body := operator.Get("/insight/poll/answers.csv").Body; strings.Count(body, "254712345601") != 2 || strings.Contains(body, "918273") {
		t.Errorf("an operator's export:\n%s", body)
	}
	erased, err := s.Store.Insight.EraseResponses(t.Context(), "254712345601")
	if body := operator.Get("/insight/poll/answers").Body; err != nil || erased != 2 || strings.Contains(body, "254712345601") {
		t.Errorf("erased %d responses: %v", erased, err)
	}
	for path, status := range map[string]int{
		"/insight/poll/answers.xlsx": http.StatusOK, "/insight/poll?version=7": http.StatusOK, "/insight/none": http.StatusNotFound,
		"/insight/poll?from=soon": http.StatusUnprocessableEntity, "/insight/poll?from=2001-01-01": http.StatusUnprocessableEntity,
		"/insight/poll/counts?version=99999999999": http.StatusUnprocessableEntity,
	} {
		if got := marketer.Get(path).Status; got != status {
			t.Errorf("%s: status %d, want %d", path, got, status)
		}
	}
	if got := marketer.Post("/insight", url.Values{"sessions": {"5"}}).Status; got != http.StatusConflict {
		t.Errorf("traffic without the demo: status %d", got)
	}
}

func TestDemoTrafficFillsThePagesAndRevenueMatchesTheLedger(t *testing.T) {
	s := site.NewDemo(t)
	p := s.Browser(auth.Marketer)
	p.Open("/insight")
	p.Fill("Sessions", "400")
	p.Click("Generate traffic")
	p.WaitText("Made 400 sessions")
	sessions := map[string]int{}
	for _, record := range s.Sessions(400) {
		sessions[record.Menu]++
	}
	marketer := s.Client(auth.Marketer)
	for menu, count := range sessions {
		waitForSessions(t, marketer, menu, count)
	}
	p.Screenshot("insight-list")

	var paid billing.Money
	for _, charge := range s.Charges() {
		if charge.Menu == "bundles" && (charge.Status == billing.Confirmed || charge.Status == billing.Recorded) {
			paid = billing.Money{Minor: paid.Minor + charge.Price.Minor, Decimals: charge.Price.Decimals, Currency: charge.Price.Currency}
		}
	}
	if paid.Minor == 0 {
		t.Fatal("nobody bought a bundle")
	}
	p.Open("/insight/bundles")
	p.WaitText(paid.String())
	p.CheckAccessibility()
	p.Screenshot("insight-overview")
	for _, tab := range []string{"screens", "splits?goal=thanks", "answers"} {
		p.Open("/insight/survey/" + tab)
		p.WaitText("%")
		p.Screenshot("insight-" + tab[:6])
	}
	p.Click("Open in the builder")
	p.Click("Map")
	p.WaitText("reached")
	p.Screenshot("insight-builder")
}
