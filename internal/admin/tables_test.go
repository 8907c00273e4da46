package admin_test

import (
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/lib/sheet"
	"github.com/starhash/starhash/internal/store"
	"github.com/starhash/starhash/internal/table"
)

const usingThings = `
format: 1
tables: [{name: things, key: code, columns: {code: text, prize: text, spare: text, claimed_by: phone}}]
menus:
  - format: 1
    name: promo
    start: take
    steps:
      take: {type: claim, table: things, save: won, next: good, missing: bad, taken: bad, failed: bad}
      good: {type: end, text: "{{ won.prize }}"}
      bad: {type: end, text: Sorry}
`

func TestWhatALiveMenuUsesOfATableStays(t *testing.T) {
	r := newTableRig(t)
	r.Apply(usingThings)
	r.upload("code,prize,spare\n007,Cap,x\n", "")
	r.refuses(r.Delete(r.ctx, tableMarketer, r.name), "promo")
	r.refuses(r.DeleteColumn(r.ctx, tableMarketer, r.name, "prize"), "promo")
	r.refuses(r.ChangeColumn(r.ctx, tableMarketer, r.name, "prize", table.Column{Name: "gift", Type: table.Text}), "promo")
	r.refuses(r.SetKey(r.ctx, tableMarketer, r.name, "spare"), "promo")
	applied := r.Apply("format: 1\ntables: [{name: things, key: code, columns: {code: text}}]")
	if len(applied.Changes) != 0 || len(applied.Warnings) != 2 {
		t.Errorf("leaving out columns gave %+v", applied)
	}
	r.Must(r.DeleteColumn(r.ctx, tableMarketer, r.name, "spare"))
	r.Must(r.AddColumn(r.ctx, tableMarketer, r.name, table.Column{Name: "spare", Type: table.Date}))
	r.holds("007,Cap,")

	file, err := r.Admin.ExportSetup(r.ctx, auth.CommandLine)
	r.Must(err)
	other := newTableRig(t)
	other.Apply(string(file))
	copied, err := other.Get(r.ctx, tableOperator, r.name)
	if got := fmt.Sprint(copied.Definition, copied.UsedBy); err != nil || got != "{things code [{code text} {prize text} {spare date}] 0} [promo]" {
		t.Errorf("the setup file made %s, %v", got, err)
	}
	r.Must(r.Admin.Menus.Delete(r.ctx, auth.CommandLine, "promo"))
	r.Must(r.Delete(r.ctx, tableMarketer, r.name))
	if left := r.storedAnywhere("007"); slices.ContainsFunc(left, func(name string) bool { return strings.HasPrefix(name, "table") }) {
		t.Errorf("the rows are still in %v", left)
	}
}

func TestAColumnChangesOnlyIfItsCellsFit(t *testing.T) {
	r := newTableRig(t)
	r.Apply("format: 1\ntables: [{name: things, key: code, columns: {code: text, size: text, votes: number, phone: phone}}]")
	first := r.upload("code,size,phone\n007,10,"+firstNumber+"\n8,9,\n9,9,\n", "")
	r.ask(firstNumber, voteFor("8"), table.Done)
	change := func(column, name string, kind table.Type) error {
		return r.ChangeColumn(r.ctx, tableMarketer, r.name, column, table.Column{Name: name, Type: kind})
	}
	r.refuses(change("code", "code", table.Number), "leading zeros")
	r.refuses(change("size", "size", table.Date), "not a date")
	r.refuses(change("phone", "phone", table.Text), "mask")
	r.refuses(r.SetKey(r.ctx, tableMarketer, r.name, "size"), "the same size")
	r.refuses(r.SetKey(r.ctx, tableMarketer, r.name, "votes"), "have no votes")
	r.Must(change("size", "width", table.Number))
	r.Must(change("votes", "score", table.Number))
	r.refuses(r.UndoImport(r.ctx, tableMarketer, first.ID), "last import")
	r.upload("code,width,score\n8,2,0\n", "")
	if got := spell(r.rows(tableMarketer, admin.RowSearch{Order: "width"})); got != "8,2,1, / 9,9,, / 007,10,,2547*****001" {
		t.Errorf("the rows are %s", got)
	}
}

func TestRowsAreSearchedWithoutRevealingNumbers(t *testing.T) {
	r := newTableRig(t)
	r.upload("code,name,phone,price\nA1,Ada Obi,"+firstNumber+",10\nB2,Bo,"+secondNumber+",9.50\nC3,100% Cy,,\n", "")
	r.ask(secondNumber, claimOf("code", "c3"), table.Done)
	for want, search := range map[string]admin.RowSearch{
		"A1":       {Text: "DA o"},
		"C3":       {Text: "%"},
		"":         {Text: firstNumber},
		"B2":       {Where: map[string]string{"price": "9.5"}},
		"A1 B2":    {Claimed: "no"},
		"B2 A1 C3": {Order: "price"},
		"A1 B2 C3": {Order: "-price"},
		"C3 B2 A1": {Order: "-code"},
	} {
		var codes []string
		for search.Limit = 1; ; {
			page, err := r.Rows(r.ctx, tableMarketer, r.name, search)
			r.Must(err)
			for _, row := range page.Rows {
				codes = append(codes, row.Cells[0])
			}
			if search.After = page.Next; page.Next == "" {
				break
			}
		}
		if got := strings.Join(codes, " "); got != want {
			t.Errorf("%+v finds %q, not %q", search, got, want)
		}
	}
	if got := len(r.rows(tableOperator, admin.RowSearch{Text: "+" + secondNumber})); got != 2 {
		t.Errorf("an operator finds %d rows by a number", got)
	}
	for _, search := range []admin.RowSearch{{Order: "phone"}, {Where: map[string]string{"claimed_by": secondNumber}}} {
		_, err := r.CountRows(r.ctx, tableMarketer, r.name, search)
		r.refuses(err, "masked")
	}
	imports, err := r.Imports(r.ctx, tableMarketer, r.name)
	r.Must(err)
	report := imports[0].Report
	seen := fmt.Sprint(r.export(tableMarketer, sheet.CSV), spell(r.rows(tableMarketer, admin.RowSearch{})), *report.Sheet, report.Examples)
	if strings.Contains(seen, "25471100") {
		t.Errorf("a marketer sees %s", seen)
	}
	if _, err := r.AddRow(r.ctx, tableOperator, r.name, map[string]string{"code": "D4"}); !errors.Is(err, auth.ErrForbidden) {
		t.Errorf("an operator adding a row gets %v", err)
	}
}

func TestAnEditLeavesWhatThePersonDidNotChange(t *testing.T) {
	r := newTableRig(t)
	r.upload("code,name,votes,phone\nA1,Ada,5,"+firstNumber+"\nB2,Bo,0,\n", "")
	shown := map[string]string{"code": "A1", "name": "Ada", "votes": "5", "phone": "2547*****001"}
	edit := func(column, cell string) error {
		typed := maps.Clone(shown)
		typed[column] = cell
		return r.EditRow(r.ctx, tableMarketer, r.name, 1, shown, typed)
	}
	r.ask(secondNumber, voteFor("A1"), table.Done)
	r.Must(edit("name", ""))
	r.refuses(edit("votes", "50"), `changed to "6"`)
	r.refuses(edit("code", "b 2"), "another row")
	r.refuses(edit("code", ""), "every row needs one")
	r.refuses(edit("nmae", "x"), "name")
	r.holds("A1,,6," + firstNumber + " / B2,Bo,0,")
	r.Must(edit("phone", secondNumber))
	if holders := r.storedAnywhere(secondNumber); slices.Contains(holders, "audit_log") || len(holders) == 0 {
		t.Errorf("the number is in %v", holders)
	}
}

func TestErasingReachesEveryCopyAndFreesNoCode(t *testing.T) {
	r := newTableRig(t)
	r.upload("code,owner,phone\nA1,,\nB2,Shop,"+firstNumber+"\nC3,,\n", "")
	r.ask(firstNumber, claimOf("code", "A1"), table.Done)
	r.ask(firstNumber, recordOf("code", "A1", "owner", "Ada"), table.Done)
	r.ask(secondNumber, claimOf("code", "C3"), table.Done)
	_, err := r.Draw(r.ctx, tableMarketer, r.name, admin.DrawTerms{Name: "All", Winners: 3})
	r.Must(err)
	last := r.upload("code\nA1\nD4\n", admin.ImportReplace)
	waiting := r.preview("code,phone\nE5,"+firstNumber+"\n", admin.ImportOptions{})

	members := &tableRig{r.Rig, r.Tables, r.ctx, "members"}
	orders := &tableRig{r.Rig, r.Tables, r.ctx, "orders"}
	r.Apply("format: 1\ntables: [{name: members, key: phone, columns: {phone: phone, name: text}}, {name: orders, columns: {who: text}}]")
	for _, number := range []string{firstNumber, secondNumber} {
		members.ask(number, recordOf("phone", number, "name", "Ada"), table.Done)
		orders.ask(number, recordOf("who", number), table.Done)
	}

	erased, err := r.Admin.EraseSubscriber(r.ctx, auth.CommandLine, firstNumber)
	if holders := r.storedAnywhere(firstNumber); err != nil || erased.Rows != 3 || len(holders) > 0 {
		t.Fatalf("%+v, %v; the number is in %v", erased, err, holders)
	}
	members.holds(secondNumber + ",Ada")
	orders.holds(secondNumber)
	r.settled(waiting.ID, admin.ImportFailed)
	r.undo(last)
	r.holds("A1,,@ / B2,Shop, / C3,,@" + secondNumber)
	r.ask(secondNumber, claimOf("code", "A1"), table.Taken)
}

func TestRetentionForgetsSubscribersAndFreesNoCode(t *testing.T) {
	r := newTableRig(t)
	r.upload("code,name,votes\nA1,,0\nB2,Shop,0\n", "")
	r.Must(r.SetRetention(r.ctx, tableMarketer, r.name, 3))
	r.ask(firstNumber, claimOf("code", "A1"), table.Done)
	r.ask(firstNumber, recordOf("code", "A1", "name", "Ada"), table.Done)
	r.ask(firstNumber, recordOf("code", "C3", "name", "Ada"), table.Done)
	r.ask(firstNumber, voteFor("B2"), table.Done)
	last := r.upload("code\nD4\n", "")
	r.Must(r.Store.ExpireTableRows(r.ctx, time.Now().AddDate(0, 0, 2)))
	r.holds("A1,Ada,0@" + firstNumber + " / B2,Shop,1 / C3,Ada, / D4,,")
	r.Must(r.Store.ExpireTableRows(r.ctx, time.Now().AddDate(0, 0, 4)))
	r.holds("A1,,0@ / B2,Shop,1 / D4,,")
	r.undo(last)
	r.holds("A1,,0@ / B2,Shop,1")
}

func TestADrawIsMadeOnceAmongTheRowsAskedFor(t *testing.T) {
	r := newTableRig(t)
	r.upload("code\nA1\nB2\nC3\nD4\n", "")
	for _, number := range []string{firstNumber, firstNumber, secondNumber} {
		r.ask(number, claimOf(), table.Done)
	}
	draw := func(terms admin.DrawTerms) (admin.Draw, error) {
		terms.Search.Claimed = "yes"
		return r.Draw(r.ctx, tableMarketer, r.name, terms)
	}
	_, err := draw(admin.DrawTerms{Name: "First", Winners: 3, OnePer: table.ClaimedBy})
	r.refuses(err, "only 2 can win")
	first, err := draw(admin.DrawTerms{Name: "First", Winners: 1, OnePer: table.ClaimedBy})
	r.Must(err)
	_, err = draw(admin.DrawTerms{Name: "First", Winners: 1})
	r.refuses(err, "drawn already")
	second, err := draw(admin.DrawTerms{Name: "Second", Winners: 1, OnePer: table.ClaimedBy, SkipWinners: true})
	if r.Must(err); first.Entries != 3 || first.Winners[0].ClaimedBy == second.Winners[0].ClaimedBy || !strings.Contains(spell(first.Winners), "*") {
		t.Errorf("the draws are %+v and %+v", first, second)
	}
	_, err = draw(admin.DrawTerms{Name: "Third", Winners: 1, OnePer: table.ClaimedBy, SkipWinners: true})
	r.refuses(err, "only 0 can win")
	if draws, err := r.Draws(r.ctx, tableMarketer, r.name); err != nil || len(draws) != 2 || spell(draws[1].Winners) != spell(first.Winners) {
		t.Errorf("the draws kept are %+v, %v", draws, err)
	}

	// A fair draw leaves one of three rows out of 60 draws less than once in ten thousand million runs.
	wins := map[string]int{}
	for i := range 60 {
		made, err := draw(admin.DrawTerms{Name: strconv.Itoa(i), Winners: 1})
		r.Must(err)
		wins[made.Winners[0].Cells[0]]++
	}
	entries, err := r.Store.People.SearchAudit(r.ctx, store.AuditFilter{}, 0, 1)
	if r.Must(err); len(wins) != 3 || wins["D4"] > 0 || entries[0].Action != "drew" {
		t.Errorf("the wins are %v, and the last audit entry is %+v", wins, entries[0])
	}
}

func TestGeneratedCodesAreNewAndCannotBeGuessed(t *testing.T) {
	r := newTableRig(t)
	generate := func(batch admin.CodeBatch) admin.Import {
		id, err := r.GenerateCodes(r.ctx, tableMarketer, r.name, batch)
		r.Must(err)
		return r.settled(id, admin.ImportApplied)
	}
	_, err := r.GenerateCodes(r.ctx, tableMarketer, r.name, admin.CodeBatch{Count: 500, Length: 8, Digits: true})
	r.refuses(err, "9 characters or more")
	generate(admin.CodeBatch{Count: 500, Cells: map[string]string{"prize": "Cap"}})
	last := generate(admin.CodeBatch{Count: 300, Length: 12, Digits: true})
	rows := r.rows(tableMarketer, admin.RowSearch{Limit: 1000})
	if !regexp.MustCompile(`^([^01258BILOQSVZ,]{10},Cap / )+([1-9]\d{11}, / )+$`).MatchString(spell(rows)+" / ") || len(rows) != 800 {
		t.Errorf("the codes are %s", spell(rows))
	}
	r.undo(last)
	if count, err := r.CountRows(r.ctx, tableMarketer, r.name, admin.RowSearch{}); count != 500 || err != nil {
		t.Errorf("undoing leaves %d rows, %v", count, err)
	}
}
