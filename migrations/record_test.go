package migrations_test

import (
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"testing"
	"time"

	"github.com/google/uuid"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/admin/setup"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/dev/testenv"
	"github.com/starhash/starhash/internal/dev/testenv/pushing"
	"github.com/starhash/starhash/internal/dev/testenv/site"
	"github.com/starhash/starhash/internal/engine/backend"
	"github.com/starhash/starhash/internal/outreach/campaign"
	"github.com/starhash/starhash/internal/simulator"
	"github.com/starhash/starhash/internal/store"
	"github.com/starhash/starhash/internal/ussd"
)

var newRelease = flag.String("record", "", "the name of a new folder of testdata, in which to keep the sample database")

const (
	member = "254700000001"
	tester = "254700000009"
)

const sampleSetup = `
format: 1
timezone: Africa/Nairobi
country: KE
retention_days: 3650
services:
  - name: shop
    url: https://shop.example.com
    headers: {X-Key: sesame}
    secrets: {passkey: sesame}
    token: {url: "https://shop.example.com/token", client_id: app, client_secret: sesame, lifetime: 15m}
rules: [{name: day, amount: "1.50", currency: KES, source: DAY}, {name: shop, currency: KES, items: {D1: "10"}, max_quantity: 5}]
menus:
  - format: 1
    name: club
    title: %s
    languages: [en, fr]
    start: count
    steps:
      count: {type: set, remember: true, values: {visits: "{{ (visits ?? 0) + 1 }}"}, next: home}
      home:
        type: choice
        text: {en: "Hello, visit {{ visits }}", fr: "Bonjour, visite {{ visits }}"}
        options: [{label: Buy, next: confirm}, {label: Language, next: language}, {label: No more, next: out}]
      confirm: {type: choice, text: 'Pay {{ price("day") }}?', options: [{label: "Yes", next: pay}]}
      pay: {type: charge, rule: day, next: cups, failed: bye}
      cups: {type: input, text: Cups, save: cups, next: bye}
      language: {type: language, text: Language, next: home}
      out: {type: opt-out, next: bye}
      bye: {type: end, text: Goodbye}
codes:
  - {code: "*123#", rate_limit: {dials: 100, per: 1m}, routes: [{days: [sun], hours: "03:00-03:01", menu: club}, {menu: club}]}
`

// The sample is made on every run, so that a new table cannot be left out of the next release's.
func TestTheSampleUsesEveryTable(t *testing.T) {
	s := site.New(t)
	pushing.Work(s.Rig)
	r := &record{Answers: map[string]string{}, Pages: map[string][]string{}}
	addPeople(s, r)
	s.Apply(fmt.Sprintf(sampleSetup, "The club"))
	s.Apply(fmt.Sprintf(sampleSetup, "Le café"))
	g := s.Gateway("north", simulator.Config{Protocol: "ussdc", Settings: map[string]string{"response_timeout": "5s"}})
	addTraffic(s, g, r)
	addTables(s, g, r)
	addBooks(s, r)
	addInquiry(s)
	addDraft(s, r)
	addServiceToken(s)
	// Whoever opens the sample must not dial the port that this gateway happened to have.
	account := g.Account("north")
	account.Address, account.Disabled = "gateway.example.com:4400", true
	s.Must(admin.Accounts.Save(t.Context(), s.Admin, auth.CommandLine, setup.Account{Account: account, HasPassword: true}))

	client := s.Client(auth.Admin)
	for _, path := range []string{"charges", "charges/export", "sessions/export", "accounts", "codes", "rules", "services", "menus/club"} {
		r.Answers["/api/v1/"+path] = ""
	}
	for path := range r.Answers {
		r.Answers[path] = read(s, client, r.Token, path)
	}
	checkPages(s, client, r)
	exported, err := s.Admin.ExportSetup(t.Context(), auth.CommandLine)
	s.Must(err)
	r.Setup, r.Rows = string(exported), countRows(s)
	for table, rows := range r.Rows {
		if rows == 0 {
			t.Errorf("the sample has no row in %s", table)
		}
	}
	if *newRelease != "" && !t.Failed() {
		keep(s, r, filepath.Join("testdata", *newRelease))
	}
}

func addServiceToken(s *site.Site) {
	_, err := s.Store.Live.ClaimServiceToken(s.T.Context(), "shop", time.Minute)
	s.Must(err)
	s.Must(s.Store.Live.SaveServiceToken(s.T.Context(), "shop", backend.Token{Value: "sesame"}))
}

// addInquiry leaves an unknown charge to be asked about. Its service has gone, so whoever opens the sample asks nobody.
func addInquiry(s *site.Site) {
	charge := billing.Charge{
		ID: uuid.New(), Time: time.Now().Truncate(time.Microsecond), Origin: billing.Origin{MSISDN: member, Account: "north"},
		Rule: "day", Price: billing.Money{Minor: 150, Decimals: 2, Currency: "KES"}, Entry: billing.ChargeEntry,
		Status: billing.Pending, Delivery: billing.NotDelivered, Inquiry: billing.Inquiry{Service: "gone"},
	}
	written := charge
	charge.Answer(ussd.ChargeAnswer{Reference: "P7", Words: "the operator's payment P7 is processing"})
	s.Must(s.Store.Live.SaveCharges(s.T.Context(), []billing.Charge{written, charge}))
}

func addPeople(s *site.Site, r *record) {
	ctx := s.T.Context()
	link, err := s.Admin.Access.NewSetupLink(ctx)
	s.Must(err)
	finance, err := s.Store.People.UserByEmail(ctx, s.Person(auth.Finance))
	s.Must(err)
	s.Must(s.Admin.Access.BeginTwoStep(ctx, finance.Actor(), site.Password))
	_, err = s.Admin.People.Invite(ctx, auth.CommandLine, "invited@example.com", auth.Marketer)
	s.Must(err)
	if r.Token, err = s.Admin.People.CreateToken(ctx, auth.CommandLine, "reports", auth.Admin); err != nil || link == "" {
		s.T.Fatal(link, err)
	}
	r.Pages["/people"] = []string{"finance@example.com", "invited@example.com"}
	r.Pages["/audit?q=club"] = []string{"command line", "club"}
}

func addTraffic(s *site.Site, g *simulator.Gateway, r *record) {
	s.Dial(g, member, "*123#").Type("2", "2").Shows("Bonjour").Type("1", "1", "=2+é").Ends("Goodbye")
	s.Dial(g, "254700000002", "*123#").Type("3").Ends("Goodbye")
	g.SetFaults(simulator.Faults{IgnoreCharges: true})
	s.Dial(g, "254700000003", "*123#").Type("1", "1").Ends("Goodbye")

	finished := pushing.Draft(s.Rig, "north", campaign.Message{Text: "Hello {{ name }}"}, "number,name\n0700000004,Renée\n0700000002,Out")
	pushing.Start(s.Rig, finished, pushing.AtOnce)
	pushing.Finished(s.Rig, finished)
	draft := pushing.Draft(s.Rig, "north", campaign.Message{Menu: "club"}, "0700000005\n2.547E+11")
	push, err := s.Admin.Campaigns.SendPush(s.T.Context(), auth.CommandLine,
		campaign.Push{Account: "north", MSISDN: "254700000006", Message: campaign.Message{Text: "Hi"}}, "once", s.Node.Pool)
	s.Must(err)
	for _, session := range s.Sessions(5) {
		r.Answers["/api/v1/sessions/"+session.ID.String()] = ""
	}
	testenv.Eventually(s.T, "the push is delivered", func() bool {
		push, err = s.Store.Campaigns.Push(s.T.Context(), push.ID)
		return err == nil && push.Status == campaign.Delivered
	})
	s.Must(s.Node.FlushInsight(s.T.Context()))
	days := "?from=" + time.Now().AddDate(0, 0, -1).Format(time.DateOnly) + "&to=" + time.Now().AddDate(0, 0, 1).Format(time.DateOnly)
	for _, path := range []string{
		"/api/v1/pushes/" + push.ID.String(), fmt.Sprintf("/campaigns/%d/export.csv", finished), "/insight/club/answers.csv" + days, "/insight/club/counts" + days,
	} {
		r.Answers[path] = ""
	}
	r.Pages[fmt.Sprint("/campaigns/", draft)] = []string{"254700000005", "2.547E+11"}
	r.Pages["/campaigns/opt-outs"] = []string{"254700000002"}
}

func addBooks(s *site.Site, r *record) {
	ctx := s.T.Context()
	var closed store.ClosedPeriod
	testenv.Eventually(s.T, "the period can be closed", func() bool {
		var err error
		closed, err = s.Admin.Ledger.ClosePeriod(ctx, auth.CommandLine, time.Now().Format(time.RFC3339))
		return err == nil
	})
	s.Must(s.Admin.Ledger.Correct(ctx, auth.CommandLine, s.Charges()[1].ID, billing.WasPaid, "On the operator's bill"))
	bill := "number,amount,date\n" + member + ",1.50," + time.Now().In(s.Node.Zone()).Format(time.DateTime)
	id, err := s.Admin.Ledger.UploadStatement(ctx, auth.CommandLine, "bill.csv", []byte(bill))
	s.Must(err)
	r.Answers["/api/v1/charges/export?period="+closed.Name] = ""
	r.Pages["/periods"] = []string{closed.Checksum}
	r.Pages[fmt.Sprintf("/reconciliation/%d/columns", id)] = []string{"bill.csv", member}
}

func addDraft(s *site.Site, r *record) {
	ctx := s.T.Context()
	draft, err := s.Admin.Menus.Draft(ctx, auth.CommandLine, "club")
	s.Must(err)
	text, err := json.Marshal(draft.Document)
	s.Must(err)
	s.Must(json.Unmarshal(regexp.MustCompile("Hello,").ReplaceAll(text, []byte("Draft,")), draft.Document))
	saved, err := s.Admin.Menus.SaveDraft(ctx, auth.CommandLine, draft.Document, draft.Revision)
	s.Must(err)
	s.Must(s.Admin.Menus.AddTester(ctx, auth.CommandLine, "club", store.Tester{MSISDN: tester, Name: "Desk phone"}))
	s.Must(s.Admin.Menus.PublishDraft(ctx, auth.CommandLine, admin.DraftPublication{Menu: "club", Revision: saved.Revision, Note: "For later", At: time.Now().AddDate(0, 6, 0)}))
	r.Pages["/menus/club/versions/1"] = []string{"The club"}
	r.Pages["/menus/club/history"] = []string{"For later", "Desk phone"}
}

func keep(s *site.Site, r *record, folder string) {
	s.Must(os.MkdirAll("testdata", 0o755))
	s.Must(os.Mkdir(folder, 0o755))
	dump, err := exec.Command("pg_dump", "--inserts", "--no-owner", "--no-privileges", "--exclude-table-data", "nodes", s.DatabaseURL).Output()
	s.Must(err)
	// Comments and psql's own commands are left out.
	s.Must(os.WriteFile(filepath.Join(folder, "database.sql"), regexp.MustCompile(`(?m)^(--.*|\\(un)?restrict .*)\n+`).ReplaceAll(dump, nil), 0o644))
	text, err := json.MarshalIndent(r, "", "\t")
	s.Must(err)
	s.Must(os.WriteFile(filepath.Join(folder, "record.json"), append(text, '\n'), 0o644))
}
