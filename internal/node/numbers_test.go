package node_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/dev/testenv"
	"github.com/starhash/starhash/internal/dev/testenv/rig"
	"github.com/starhash/starhash/internal/engine"
	"github.com/starhash/starhash/internal/engine/routing"
	"github.com/starhash/starhash/internal/simulator"
	"github.com/starhash/starhash/internal/store"
)

const (
	localNumber = "0712345678"
	kenyan      = "254712345678"
	tanzanian   = "255712345678"
)

const numbersSetup = `
format: 1
timezone: %s
rules:
  - {name: fee, amount: 30, currency: KES, type: monthly, codes: ["*1#"], per: session}
  - {name: capped, amount: 5, currency: KES, daily_cap: 5, codes: ["*2#"], per: session}
  - {name: each, amount: 1, currency: KES, exempt: ["254712345678"], codes: ["*3#"], per: session}
menus:
  - {format: 1, name: who, start: who, steps: {who: {type: end, text: "You are {{ msisdn }}."}}}
  - format: 1
    name: visits
    start: count
    steps:
      count: {type: set, remember: true, values: {visits: "{{ (visits ?? 0) + 1 }}"}, next: hello}
      hello: {type: end, text: "Visit {{ visits }}"}
codes:
  - {code: "*1#", routes: [{menu: who}]}
  - {code: "*2#", routes: [{menu: who}]}
  - {code: "*3#", routes: [{menu: who}]}
  - {code: "*4#", routes: [{menu: visits}]}
`

// withoutCountry starts an installation that has no country, in a zone where no day ends during the test.
func withoutCountry(t *testing.T, protocol string) (*rig.Rig, *simulator.Gateway) {
	r := rig.New(t)
	r.Apply(fmt.Sprintf(numbersSetup, fmt.Sprintf("Etc/GMT%+d", time.Now().UTC().Hour()-12)))
	return r, r.Gateway("net", simulator.Config{Protocol: protocol})
}

func moveToKenya(r *rig.Rig) { r.Apply("{format: 1, country: KE}") }

func requireCharges(r *rig.Rig, want ...string) {
	r.T.Helper()
	var got []string
	for _, c := range r.Charges() {
		got = append(got, c.Rule+" "+c.MSISDN)
	}
	if !slices.Equal(got, want) {
		r.T.Errorf("the ledger has %q; want %q", got, want)
	}
}

func waitForNotes(r *rig.Rig, number string) {
	r.T.Helper()
	testenv.Eventually(r.T, "the notes are stored", func() bool {
		notes, err := r.Store.Live.Notes(r.T.Context(), []string{number})
		return err == nil && len(notes) > 0
	})
}

func TestAnAccountWithoutACountryUsesTheInstallations(t *testing.T) {
	for _, protocol := range []string{"smpp", "ussdc"} {
		t.Run(protocol, func(t *testing.T) {
			r, g := withoutCountry(t, protocol)
			moveToKenya(r)
			r.Dial(g, localNumber, "*3#").Ends("You are " + kenyan)
			r.Dial(g, tanzanian, "*3#").Ends("You are " + tanzanian)
			r.Apply("{format: 1, country: UG}")
			r.Dial(g, localNumber, "*3#").Ends("You are 256712345678")
			requireCharges(r, "each "+tanzanian, "each 256712345678")
			file, err := r.Admin.ExportSetup(t.Context(), auth.CommandLine)
			if r.Must(err); strings.Count(string(file), "country") != 1 {
				t.Errorf("the account has been given a country:\n%s", file)
			}
		})
	}
}

func TestWhatWasPaidUnderALocalSpellingCounts(t *testing.T) {
	spellings := []string{"0712000001", "712000002", "00254712000003", "000254712000004", "2540712000005", "00255712000006"}
	for name, setCountry := range map[string]func(*rig.Rig, *simulator.Gateway) *simulator.Gateway{
		"the installation's country": func(r *rig.Rig, g *simulator.Gateway) *simulator.Gateway {
			moveToKenya(r)
			return g
		},
		"the account's country": func(r *rig.Rig, _ *simulator.Gateway) *simulator.Gateway {
			return r.Gateway("net", simulator.Config{Protocol: "ussdc", Settings: map[string]string{"country": "KE"}})
		},
	} {
		t.Run(name, func(t *testing.T) {
			r, g := withoutCountry(t, "ussdc")
			for _, spelling := range spellings {
				r.Dial(g, spelling, "*1#").Ends("You are " + spelling)
				r.Dial(g, spelling, "*2#").Ends("You are " + spelling)
			}
			r.Sessions(2 * len(spellings))
			_, err := r.Admin.EraseSubscriber(t.Context(), auth.CommandLine, spellings[0])
			r.Must(err)
			g = setCountry(r, g)
			// A new gateway counts its session ids afresh, so in the same order these would be repeated dials.
			for _, spelling := range slices.Backward(spellings) {
				r.Dial(g, spelling, "*1#").Ends("You are 25")
				r.Dial(g, spelling, "*2#")
			}
			if charges := r.Charges(); len(charges) != 2*len(spellings) {
				t.Errorf("%d subscribers have %d charges", len(spellings), len(charges))
			}
		})
	}
}

func TestWhatWasRememberedUnderALocalSpellingApplies(t *testing.T) {
	r, g := withoutCountry(t, "smpp")
	r.Dial(g, localNumber, "*4#").Ends("Visit 1")
	waitForNotes(r, localNumber)
	const other, otherLocally = "254712000002", "712000002"
	r.Must(r.Store.Live.SaveNotes(t.Context(), []engine.Note{
		{MSISDN: otherLocally, Kind: engine.LanguageNote, Value: []byte("fr")},
		{MSISDN: "0" + otherLocally, Kind: engine.ResumeNote, Menu: "shop", Value: []byte("{}")},
		{MSISDN: "0712000003", Kind: engine.OptOutNote, Value: []byte("shop")},
		{MSISDN: "0712000004", Kind: engine.OptOutNote, Value: []byte("shop")},
	}))
	r.Must(r.Store.Live.SaveNotes(t.Context(), []engine.Note{{MSISDN: other, Kind: engine.LanguageNote, Value: []byte("sw")}}))
	moveToKenya(r)
	r.Dial(g, localNumber, "*4#").Ends("Visit 2")
	r.Dial(g, kenyan, "*4#").Ends("Visit 3")

	r.Must(r.Store.Live.SaveNotes(t.Context(), []engine.Note{{MSISDN: other, Kind: engine.ResumeNote, Menu: "shop"}}))
	notes, err := r.Store.Live.Notes(t.Context(), []string{other})
	if r.Must(err); len(notes) != 1 || string(notes[0].Value) != "sw" {
		t.Errorf("got %+v; want the later language, and no place to resume", notes)
	}
	r.Must(r.Admin.Campaigns.RemoveOptOut(t.Context(), auth.CommandLine, "0712000004"))
	optedOut, err := r.Store.Campaigns.OptedOut(t.Context(), []string{"254712000003", "254712000004", "255712000003"})
	if r.Must(err); !slices.Equal(optedOut, []string{"254712000003"}) {
		t.Errorf("%v have opted out", optedOut)
	}
}

func TestSearchesAndErasureReachEverySpelling(t *testing.T) {
	r, g := withoutCountry(t, "smpp")
	ctx, by := t.Context(), auth.CommandLine
	r.Dial(g, localNumber, "*4#")
	waitForNotes(r, localNumber)
	r.Dial(g, localNumber, "*1#")
	moveToKenya(r)
	r.Dial(g, localNumber, "*2#")
	r.Dial(g, tanzanian, "*2#")
	r.Sessions(4)
	for _, typed := range []string{localNumber, kenyan, "+254 712 345678"} {
		sessionFilter, err := r.Admin.Sessions.Filter(ctx, by, admin.SessionSearch{Number: typed})
		r.Must(err)
		sessions, err := r.Store.Records.SearchSessions(ctx, sessionFilter, 0, 10)
		r.Must(err)
		chargeFilter, err := r.Admin.Ledger.Filter(ctx, by, admin.ChargeSearch{Number: typed})
		r.Must(err)
		charges, err := r.Store.Ledger.CountCharges(ctx, chargeFilter)
		if r.Must(err); len(sessions) != 3 || charges != 2 {
			t.Errorf("%s has %d sessions and %d charges", typed, len(sessions), charges)
		}
	}
	erased, err := r.Admin.EraseSubscriber(ctx, by, kenyan)
	if r.Must(err); erased.Sessions != 3 || erased.Notes != 1 || erased.Charges != 2 {
		t.Errorf("erased %+v", erased)
	}
	r.Dial(g, localNumber, "*1#").Ends("You are")
	requireCharges(r, "fee ", "capped ", "capped "+tanzanian)
}

func TestAnotherCountrysSubscriberGetsNothingOfALocalSpelling(t *testing.T) {
	r, g := withoutCountry(t, "smpp")
	r.Dial(g, localNumber, "*1#")
	r.Dial(g, localNumber, "*4#").Ends("Visit 1")
	waitForNotes(r, localNumber)
	r.Sessions(2)
	moveToKenya(r)
	south := r.Gateway("south", simulator.Config{Protocol: "smpp", Settings: map[string]string{"country": "TZ"}})
	r.Dial(south, localNumber, "*1#").Ends("You are " + tanzanian)
	r.Dial(south, localNumber, "*4#").Ends("Visit 1")
	_, err := r.Admin.EraseSubscriber(t.Context(), auth.CommandLine, tanzanian)
	r.Must(err)
	r.Dial(g, localNumber, "*1#").Ends("You are " + kenyan)
	r.Dial(g, localNumber, "*4#").Ends("Visit 2")
	requireCharges(r, "fee "+localNumber, "fee ")
}

func TestListsInALocalSpellingStillMatch(t *testing.T) {
	r, g := withoutCountry(t, "smpp")
	ctx, listed := t.Context(), []string{localNumber}
	rule, err := billing.RuleSpec{Name: "each", Amount: "1", Currency: "KES", Exempt: listed, Codes: []string{"*3#"}, Per: "session"}.Rule()
	r.Must(err)
	r.Write(func(tx *store.Tx) error { return tx.SaveRule(ctx, rule) })
	who := []routing.Route{{Menu: "who"}}
	for _, code := range []routing.Code{
		{Code: "*5#", Access: routing.Access{Deny: listed}, Routes: who},
		{Code: "*6#", Access: routing.Access{Allow: listed}, Routes: who},
		{Code: "*7#", Routes: []routing.Route{{Menu: "who", Conditions: routing.Conditions{Numbers: listed, Prefixes: []string{"071"}}}}},
	} {
		r.Write(func(tx *store.Tx) error { return tx.SaveCode(ctx, code) })
	}
	moveToKenya(r)
	r.Dial(g, localNumber, "*3#").Ends("You are " + kenyan)
	r.Dial(g, localNumber, "*5#").Ends("not available")
	r.Dial(g, localNumber, "*6#").Ends("You are")
	r.Dial(g, localNumber, "*7#").Ends("You are")
	r.Dial(g, tanzanian, "*7#").Ends("not available")
	requireCharges(r)

	live, err := r.Store.Menus.LiveVersion(ctx, "who")
	r.Must(err)
	r.Write(func(tx *store.Tx) error { return tx.SaveDraft(ctx, live.Document, live.Version, "test") })
	r.Must(r.Store.Menus.SaveTester(ctx, "who", store.Tester{MSISDN: localNumber, Name: "Desk phone"}))
	r.Reload()
	r.Dial(g, localNumber, "*1#").Ends("You are")
	if !r.Sessions(6)[5].Test {
		t.Error("the test number did not get the draft")
	}
}

func TestNumbersStayLocalUntilTheFirstReleaseHasStopped(t *testing.T) {
	r := rig.Open(t)
	stop := r.FirstReleaseNode()
	r.Start()
	r.Apply(fmt.Sprintf(numbersSetup, "UTC"))
	moveToKenya(r)
	g := r.Gateway("net", simulator.Config{Protocol: "smpp"})
	r.Dial(g, localNumber, "*1#").Ends("You are " + localNumber)
	stop()
	testenv.Eventually(t, "the number is international", func() bool {
		return strings.Contains(r.Dial(g, localNumber, "*1#").Screen.Text, kenyan)
	})
	requireCharges(r, "fee "+localNumber)
}
