package campaigns_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/dev/testenv/browser"
	"github.com/starhash/starhash/internal/dev/testenv/pushing"
	"github.com/starhash/starhash/internal/dev/testenv/rig"
	"github.com/starhash/starhash/internal/dev/testenv/site"
	"github.com/starhash/starhash/internal/gateway"
	"github.com/starhash/starhash/internal/node/demo"
	"github.com/starhash/starhash/internal/simulator"
)

var untidyList = strings.Join([]string{
	"December customers;", ";", "First name;Mobile No.",
	"Ren\xe9e;0711 000 001",
	"{{ first_name }} <b>;711000002",
	"Busy;+254 711-000-003;0722000003",
	"Absent;00254711000004",
	"Back later;254711000005",
	"Opted out;0711000006",
	"Again;+254711000001",
	"Rounded;2.547E+11",
	"Short;07110",
	strings.Repeat("Long ", 40) + ";0711000007",
	";0711000008",
}, "\r\n")

func TestAMarketerRunsACampaignOverEachProtocol(t *testing.T) {
	s := site.NewDemo(t)
	pushing.Work(s.Rig)
	page := s.Browser(auth.Marketer)
	page.Click("Campaigns")
	page.WaitText("No campaigns yet")
	page.Screenshot("campaigns-empty")

	page.Click("Opt-outs")
	page.Fill("Or paste numbers", "0711000098\n0711000099 0711000006\nnobody")
	page.Select("Country", "Kenya")
	page.Click("Add opt-outs")
	page.WaitText("Added: 3. Already here: 0. Rejected: 1.")
	page.Screenshot("opt-outs")
	page.Fill("Number to remove", "+254711000099")
	page.Click("Remove the opt-out")
	page.WaitText("can get pushes again")
	page.WaitNoText("2547*****099")

	for _, g := range s.App.Demo.Gateways {
		if g.Protocol == gateway.HTTP {
			page.Open("/campaigns/_new")
			page.WaitText("cannot push, so these are not offered: " + g.Name)
			continue
		}
		draftAndTest(t, page, g)
		send(s, page, g)
	}

	page.Open("/campaigns/pushes")
	page.Fill("Number", "+254700000001")
	page.Select("Or a menu", "survey")
	page.Click("Send the push")
	page.WaitText("The push is queued")
	page.Screenshot("single-pushes")
	page.CheckAccessibility()
	page.Open("/phone")
	page.WaitText("1. English")
}

func draftAndTest(t *testing.T, page *browser.Page, g demo.Gateway) {
	file := filepath.Join(t.TempDir(), "customers.csv")
	if err := os.WriteFile(file, []byte(untidyList), 0o600); err != nil {
		t.Fatal(err)
	}
	page.Open("/campaigns/_new")
	page.Fill("Name", "Offer on "+g.Protocol)
	page.Select("Account", g.Name)
	page.Fill("Notice", "Helo {{ first_name }}")
	page.Upload("File", file)
	page.Select("Country", "Kenya")
	page.Screenshot("campaign-new")
	page.Click("Preview")
	page.WaitText("Helo Renée")
	page.Click("Change the draft")
	page.Fill("Notice", "Hello {first_name}")
	page.ExpectStatus(422)
	page.Click("Preview")
	page.WaitText("would be sent as it stands")
	page.Fill("Notice", "Hello {{ surname }}")
	page.ExpectStatus(422)
	page.Click("Preview")
	page.WaitText("no column for {{ surname }}; it has first_name")
	page.Fill("Notice", "Hello {{ First name }} on "+g.Protocol)
	page.Click("Preview")
	for _, text := range []string{
		"Numbers 6", "Duplicates 1", "Rejected 4", "2547*****001", "Windows-1252", "get no push, and this list has 1", "10 254711000001 An earlier row",
		"11 2.547E+11 A spreadsheet has rounded", "13 0711000007 The notice takes", "14 0711000008 There is no value",
	} {
		page.WaitText(text)
	}
	page.Fill("Your number", "0700000001")
	page.Click("Send a test")
	page.WaitText("The test: Delivered")
	page.Screenshot("campaign-draft")
	page.CheckAccessibility()
	draft, _, _ := strings.Cut(page.URL(), "?")
	page.Open("/phone")
	page.WaitText("Hello Renée on " + g.Protocol)
	page.Click("[name=key][value=end]")
	page.Open(draft)
}

func send(s *site.Site, page *browser.Page, g demo.Gateway) {
	handsets := make([]*rig.Call, 8)
	traits := map[int][]simulator.Option{2: {simulator.Busy()}, 3: {simulator.Absent()}, 4: {simulator.Absent()}}
	for i := range handsets {
		handsets[i] = s.Handset(g.Gateway, fmt.Sprintf("25471100000%d", i+1), traits[i]...)
	}
	page.Fill("Retries", "1")
	page.Click("Start the campaign")
	for _, text := range []string{"3 of 6 done", "Queued The handset was off or out of reach 2", "Queued The handset was busy 1"} {
		page.WaitText(text)
	}
	page.Screenshot("campaign-running")
	page.Click("Pause")
	page.WaitText("Paused")
	s.Handset(g.Gateway, "254711000005")
	// The wait between tries is over.
	_, err := s.SQL().Exec(s.T.Context(), "UPDATE pushes SET due_at = now()")
	s.Must(err)
	page.Click("Resume")
	page.WaitText("Finished")
	page.WaitText("Delivered 3")
	page.WaitText("Failed 3")

	_, export := page.Download("Export CSV")
	for _, row := range []string{
		"4,2547*****001,delivered,,1,", "5,2547*****002,delivered,,1,", "6,2547*****003,failed,the handset was busy,2,",
		"7,2547*****004,failed,the handset was off or out of reach,2,", "8,2547*****005,delivered,,2,",
		"9,2547*****006,failed,the subscriber has opted out,0,",
	} {
		if !strings.Contains(string(export), row) {
			s.T.Errorf("%s: the export lacks %q:\n%s", g.Protocol, row, export)
		}
	}
	for i, handset := range handsets {
		var want []string
		if name, ok := map[int]string{0: "Renée", 1: "{{ first_name }} <b>", 4: "Back later"}[i]; ok {
			want = []string{"Hello " + name + " on " + g.Protocol}
		}
		if seen := pushing.Seen(handset); !slices.Equal(seen, want) {
			s.T.Errorf("%s: handset %d saw %q, want %q", g.Protocol, i+1, seen, want)
		}
	}
}
