package node_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/dev/testenv/rig"
	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/simulator"
	"github.com/starhash/starhash/internal/store"
)

const promoTables = `
format: 1
tables:
  - {name: codes, key: code, columns: {code: text, prize: text}}
  - {name: votes, key: nominee, columns: {nominee: text, votes: number}}
  - {name: clinics, key: name, columns: {name: text, province: text}}
`

const promoMenu = `
    format: 1
    name: promo
    start: home
    steps:
      home:
        type: choice
        text: Promo
        options:
          - {label: Redeem, next: code}
          - {label: Any, next: any}
          - {label: Vote, next: vote}
          - {label: Clinics, next: province}
          - {label: Buy, next: confirm}
      code: {type: input, text: Code, save: code, secret: true, next: redeem}
      redeem: {type: claim, table: codes, where: {code: "{{ code }}"}, save: row, next: won, taken: used, failed: sorry}
      any: {type: claim, table: codes, save: row, next: won, taken: used, failed: sorry}
      won: {type: end, text: "Won {{ row.code }}"}
      used: {type: end, text: Used}
      sorry: {type: end, text: Try later}
      vote: {type: record, table: votes, values: {nominee: Amina}, add: {votes: 1}, next: top, failed: sorry}
      top: {type: choice, text: Leaders, list: {table: votes, order: -votes, label: "{{ item.nominee }} {{ item.votes }}", next: used}}
      province: {type: choice, text: Province, save: province, list: {table: clinics, distinct: province, next: clinic}}
      clinic: {type: choice, text: Clinic, save: clinic, list: {table: clinics, where: {province: "{{ province }}"}, next: chosen}}
      chosen: {type: end, text: "Go to {{ clinic.name }}"}
      confirm: {type: choice, text: 'Pay {{ price("ticket") }}?', options: [{label: "Yes", next: pay}]}
      pay: {type: charge, rule: ticket, next: any, failed: sorry}
`

// promote adds a menu at *500#, with the voucher codes C1 and up.
func promote(r *rig.Rig, codes int) {
	r.Apply(promoTables)
	importSheet(r, "codes", codesSheet(codes, "Cap"))
	importSheet(r, "clinics", "name,province\nHill,North\nLake,South\nMill,South\n")
	r.Apply("format: 1\nrules: [{name: ticket, amount: '2.00', currency: KES}]\ncodes: [{code: '*500#', routes: [{menu: promo}]}]\nmenus:\n  -" + promoMenu)
}

func codesSheet(codes int, prize string) string {
	var sheet strings.Builder
	sheet.WriteString("code,prize\n")
	for i := range codes {
		fmt.Fprintf(&sheet, "C%d,%s\n", i+1, prize)
	}
	return sheet.String()
}

func importSheet(r *rig.Rig, name, sheet string) {
	r.T.Helper()
	_, err := r.Admin.Tables.ImportFile(r.T.Context(), auth.CommandLine, name, strings.NewReader(sheet), admin.ImportTerms{FileName: name + ".csv"})
	r.Must(err)
}

// rowsOf returns the name of a table's rows in the database.
func rowsOf(r *rig.Rig, name string) string {
	stored, err := r.Store.Tables.Table(r.T.Context(), name)
	r.Must(err)
	return fmt.Sprint("table_rows_", stored.ID)
}

func TestAClaimDeliversAPurchaseOrSaysWhyNot(t *testing.T) {
	t.Parallel()
	f := newFleet(t)
	promote(f.Rig, 2)
	f.Start()
	g := f.Gateway("net", simulator.Config{Protocol: "ussdc"})
	f.Dial(g, f.number(), "*500#").Type("1", "c 2").Ends("Won C2")
	f.Dial(g, f.number(), "*500#").Type("5", "1").Ends("Won C1")
	f.Dial(g, f.number(), "*500#").Type("5", "1").Ends("Used")
	_, err := f.SQL().Exec(t.Context(), "ALTER TABLE "+rowsOf(f.Rig, "votes")+" ADD CHECK (false)")
	f.Must(err)
	f.Dial(g, f.number(), "*500#").Type("3").Ends("Try later")

	sessions := f.Sessions(4)
	if noted := fmt.Sprint(sessions[0].Transcript); !strings.Contains(noted, "table codes claim") || strings.Contains(strings.ToLower(noted), "c2") {
		t.Errorf("the transcript is %s", noted)
	}
	if detail := sessions[3].Detail; !strings.Contains(detail, "the table votes failed") {
		t.Errorf("the detail is %q", detail)
	}
	f.awaitCount(1, "charges WHERE delivery = 'delivered' AND progress = 'succeeded'")
	f.awaitCount(1, "charges WHERE delivery = 'failed'")
	if c := f.Charges()[1]; c.Progress != billing.CallRefused || !strings.Contains(c.Detail, "the claim in the table codes: taken already") {
		t.Errorf("the charge for nothing is %+v", c)
	}
}

func TestADraftReadsRealRowsAndWritesNone(t *testing.T) {
	t.Parallel()
	f := newFleet(t)
	promote(f.Rig, 1)
	const tester = "254799000000"
	draft, problems := menu.Parse([]byte(strings.Replace(promoMenu, "text: Promo", "text: Draft", 1)))
	f.Must(problems.Err())
	stored, err := f.Admin.Menus.Draft(t.Context(), auth.CommandLine, "promo")
	f.Must(err)
	_, err = f.Admin.Menus.SaveDraft(t.Context(), auth.CommandLine, draft, stored.Revision)
	f.Must(err)
	f.Must(f.Admin.Menus.AddTester(t.Context(), auth.CommandLine, "promo", store.Tester{MSISDN: "+" + tester, Name: "Desk phone"}))
	f.Start()
	g := f.Gateway("net", simulator.Config{Protocol: "smpp"})
	f.Dial(g, f.number(), "*500#").Type("3").Shows("Amina 1")
	for range 2 {
		f.Dial(g, tester, "*500#").Shows("Draft").Type("2").Ends("Won C1")
		f.Dial(g, tester, "*500#").Type("3").Shows("Amina 2").Handset.HangUp()
	}
	f.Dial(g, f.number(), "*500#").Type("2").Ends("Won C1")
	f.Dial(g, f.number(), "*500#").Type("3").Shows("Amina 2")
}

func TestHeldTablesFollowChangesAndOutlastPostgreSQL(t *testing.T) {
	t.Parallel()
	p := newPostgres(t)
	f := newFleetOn(t, p.url)
	promote(f.Rig, 1)
	node := f.serve("only")
	g := f.Gateway("net", simulator.Config{Protocol: "smpp"})
	node.awaitMetric("starhash_table_held_rows", 3)
	importSheet(f.Rig, "clinics", "name,province\nPier,South\n")
	node.awaitMetric("starhash_table_held_rows", 4)

	p.stop()
	f.Dial(g, f.number(), "*500#").Type("4").Shows("1. North\n2. South").Type("2").Shows("1. Lake\n2. Mill\n3. Pier").Type("3").Ends("Go to Pier")
	f.Dial(g, f.number(), "*500#").Type("2").Ends("Try later")
	f.Dial(g, f.number(), "*500#").Type("3").Ends("Try later")
	p.start()
	f.Dial(g, f.number(), "*500#").Type("2").Ends("Won C1")
	f.Dial(g, f.number(), "*500#").Type("3").Shows("Amina 1")
	if !strings.Contains(node.get("/metrics"), `starhash_table_request_seconds_count{action="claim",result="failed",table="codes"} 1`) {
		t.Error("the failed claim was not counted")
	}
}

func TestALargeTableIsIndexedForItsMenu(t *testing.T) {
	t.Parallel()
	f := newFleet(t)
	promote(f.Rig, 1)
	importSheet(f.Rig, "votes", strings.Replace(codesSheet(1000, "7"), "code,prize", "nominee,votes", 1))
	f.Start()
	f.awaitCount(2, "pg_indexes WHERE indexname LIKE '"+rowsOf(f.Rig, "votes")+"_for_%'")
}
