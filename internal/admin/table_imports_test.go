package admin_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/dev/testenv"
	"github.com/starhash/starhash/internal/lib/sheet"
	"github.com/starhash/starhash/internal/node/jobs"
	"github.com/starhash/starhash/internal/table"
)

func countsOf(i admin.Import) string {
	r := i.Report
	return fmt.Sprintf("added %d changed %d unchanged %d missing %d removed %d kept %d protected %d rejected %d",
		r.Added, r.Changed, r.Unchanged, r.Missing, r.Removed, r.Kept, r.Protected, r.Rejected)
}

func TestAnUploadIsPreviewedAppliedAndUndone(t *testing.T) {
	r := newTableRig(t)
	first := r.preview("code,name,price\n001,Tea,1.50\n002,Milk,2\n003,Salt,3\n004,Rice,4\n", admin.ImportOptions{})
	if _, err := r.Get(r.ctx, tableMarketer, r.name); !errors.Is(err, admin.ErrNotFound) {
		t.Fatalf("after the preview, the table is %v", err)
	}
	r.apply(first)

	second := r.preview("code,price,size\n001,1.75,S\n002,2,\n003,dear,\n005,5,L\n0 05,6,L\n,7,\n", admin.ImportOptions{Mode: admin.ImportReplace})
	if got := countsOf(second); got != "added 1 changed 1 unchanged 1 missing 1 removed 1 kept 0 protected 0 rejected 3" {
		t.Errorf("the preview says %s", got)
	}
	const examples = "[{added [] [005  5 L]} {changed [001 Tea 1.50 ] [001 Tea 1.75 S]} {removed [004 Rice 4 ] []}]"
	if report := second.Report; fmt.Sprint(report.Examples) != examples || report.Rejections[1].String() != "line 6: it has the same code as line 5" {
		t.Errorf("the preview shows %v and %v", report.Examples, report.Rejections)
	}
	r.holds("001,Tea,1.50 / 002,Milk,2 / 003,Salt,3 / 004,Rice,4")
	r.apply(second)
	r.holds("001,Tea,1.75,S / 002,Milk,2, / 003,Salt,3, / 005,,5,L")
	r.refuses(r.ApplyImport(r.ctx, tableMarketer, second.ID), "not waiting")
	r.refuses(r.UndoImport(r.ctx, tableMarketer, first.ID), "last import")

	_, err := r.PutRows(r.ctx, tableMarketer, r.name, []map[string]string{{"code": "001", "name": "Chai"}, {"code": "006", "name": "Oil"}})
	r.Must(err)
	r.Must(r.DeleteRow(r.ctx, tableMarketer, r.name, 2))
	r.undo(second)
	r.holds("001,Chai,1.50 / 003,Salt,3 / 004,Rice,4 / 006,Oil,")
}

func TestAnUploadNeverLosesWhatSubscribersDid(t *testing.T) {
	r := newTableRig(t)
	r.upload("code,name,votes,phone\nA1,Ada,0,"+firstNumber+"\nB2,Bo,0,\nC3,Cy,0,\nD4,Di,0,\n", "")
	r.ask(firstNumber, voteFor("A1"), table.Done)
	stale := strings.NewReplacer("Ada", "Adah", "C3,Cy,0,\r\n", "", "D4,Di,0,\r\n", "").Replace(r.export(tableMarketer, sheet.CSV))
	waiting := r.preview(stale, admin.ImportOptions{Mode: admin.ImportReplace})

	r.ask(firstNumber, voteFor("A1"), table.Done)
	r.ask(firstNumber, voteFor("E5"), table.Done)
	r.ask(secondNumber, claimOf("code", "B2"), table.Done)
	r.ask(secondNumber, claimOf("code", "C3"), table.Done)
	applied := r.apply(waiting)
	if got := countsOf(applied); got != "added 0 changed 1 unchanged 1 missing 3 removed 1 kept 2 protected 1 rejected 0" {
		t.Errorf("the report says %s", got)
	}
	claimed := " / B2,Bo,0,@" + secondNumber + " / C3,Cy,0,@" + secondNumber
	r.holds("A1,Adah,2," + firstNumber + claimed + " / E5,,1,")

	r.ask(firstNumber, voteFor("A1"), table.Done)
	r.undo(applied)
	all := "A1,Ada,3," + firstNumber + claimed + " / D4,Di,0, / E5,,1,"
	r.holds(all)

	for _, format := range []sheet.Format{sheet.CSV, sheet.XLSX} {
		moved := &tableRig{r.Rig, r.Tables, r.ctx, "moved_" + string(format)}
		moved.upload(r.export(tableOperator, format), "")
		moved.holds(all)
		moved.ask(firstNumber, claimOf("code", "B2"), table.Taken)
	}
}

func TestOnlyReplacingKeepsRowsForSubscribers(t *testing.T) {
	r := newTableRig(t)
	r.upload("code,votes\nA1,0\nB2,0\nC3,0\nD4,0\nE5,0\n", "")
	r.ask(firstNumber, voteFor("C3"), table.Done)
	for mode, want := range map[admin.ImportMode]string{
		admin.ImportUpdate:  "unchanged 2 missing 3 removed 0 kept 0",
		admin.ImportReplace: "unchanged 2 missing 3 removed 2 kept 1",
	} {
		if got := countsOf(r.preview("code,votes\nA1,0\nB2,0\n", admin.ImportOptions{Mode: mode})); !strings.Contains(got, want) {
			t.Errorf("in the mode %q, the preview says %s", mode, got)
		}
	}
}

func TestATableWithNoKeyIsComparedByWholeRows(t *testing.T) {
	r := newTableRig(t)
	r.upload("prize,size\nCap,S\nCap,S\nCap,S\nMug,S\n", "")
	r.ask(firstNumber, claimOf(), table.Done)
	r.ask(firstNumber, recordOf("prize", "Pen"), table.Done)
	used := "Cap,S@" + firstNumber
	replaced := r.upload("prize,size\nCap,S\nCap,S\nHat,L\n", admin.ImportReplace)
	r.holds(used + " / Cap,S / Pen, / Hat,L")

	again := r.preview("prize,size\nHat,L\n", admin.ImportOptions{})
	r.Must(r.ApplyImport(r.ctx, tableMarketer, again.ID))
	r.settled(again.ID, admin.ImportFinal)
	r.ask(secondNumber, claimOf("prize", "Hat"), table.Done)
	r.undo(replaced)
	before := used + " / Cap,S / Cap,S / Mug,S / Pen, / Hat,L@" + secondNumber
	r.holds(before)
	r.upload("prize,size\nMug,S\n", admin.ImportAppend)
	r.holds(before + " / Mug,S")
}

func TestAFileThatCannotBeImportedChangesNothing(t *testing.T) {
	r := newTableRig(t)
	r.upload("phone,price\n"+firstNumber+",1\n", "")
	replace := admin.ImportTerms{ImportOptions: admin.ImportOptions{Mode: admin.ImportReplace}, SkipRejected: true}
	for file, reason := range map[string]string{
		"":                                 "empty",
		"phone,price\n":                    "no rows",
		r.export(tableMarketer, sheet.CSV): "hidden digits",
	} {
		_, err := r.ImportFile(r.ctx, tableMarketer, r.name, strings.NewReader(file), replace)
		r.refuses(err, reason)
	}
	_, err := r.ImportFile(r.ctx, tableMarketer, r.name, strings.NewReader("phone,price\n"+secondNumber+",2\nx,3\n"), admin.ImportTerms{})
	r.refuses(err, "line 3")

	waiting := r.preview("phone,size\n"+secondNumber+",2\n", admin.ImportOptions{})
	r.Must(r.AddColumn(r.ctx, tableMarketer, r.name, table.Column{Name: "size", Type: table.Date}))
	r.Must(r.ApplyImport(r.ctx, tableMarketer, waiting.ID))
	if failed := r.settled(waiting.ID, admin.ImportFailed); !strings.Contains(failed.Problem, "changed since the preview") {
		t.Errorf("the problem is %q", failed.Problem)
	}
	r.Must(r.DiscardImport(r.ctx, tableMarketer, waiting.ID))
	r.holds(firstNumber + ",1,")
}

func TestTrafficGoesOnThroughImportsAndNothingIsLostOrDoubled(t *testing.T) {
	r := newTableRig(t)
	fileOf := func(prize string, count int) string {
		var file strings.Builder
		file.WriteString("code,prize,votes\n")
		for i := range count {
			fmt.Fprintf(&file, "C%05d,%s,0\n", i, prize)
		}
		return file.String()
	}
	r.upload(fileOf("Cap", 5000), "")
	ask := r.asker()

	var votes, added atomic.Int64
	var claims sync.Map
	var stop atomic.Bool
	var subscribers sync.WaitGroup
	finish := func() {
		stop.Store(true)
		subscribers.Wait()
	}
	defer finish()
	for i := range 4 {
		subscribers.Go(func() {
			number := fmt.Sprint(254711000000 + i)
			for turn := 0; !stop.Load(); turn++ {
				if _, err := ask(number, voteFor("C00000")); err == nil {
					votes.Add(1)
				}
				if _, err := ask(number, voteFor(fmt.Sprintf("N%d-%d", i, turn))); err == nil {
					added.Add(1)
				}
				if outcome, err := ask(number, claimOf()); err == nil && outcome.Status == table.Done {
					if _, twice := claims.LoadOrStore(outcome.Rows[0].Cells[0], number); twice {
						t.Errorf("%v was claimed twice", outcome.Rows[0])
					}
				}
			}
		})
	}
	for _, count := range []int{6000, 10} {
		r.undo(r.upload(fileOf("Mug", count), admin.ImportReplace))
	}
	finish()

	var stored, claimed, recorded int64
	for search := (admin.RowSearch{Limit: 1000, After: "0"}); search.After != ""; {
		page, err := r.Rows(r.ctx, tableOperator, r.name, search)
		r.Must(err)
		for _, row := range page.Rows {
			stored++
			if number, _ := claims.LoadAndDelete(row.Cells[0]); row.Claimed() && number != row.ClaimedBy || !row.Claimed() && number != nil {
				t.Errorf("%+v was given to %v", row, number)
			} else if row.Claimed() {
				claimed++
			}
			if row.Cells[0][0] == 'N' && row.Cells[2] == "1" {
				recorded++
			}
			if row.Cells[0] == "C00000" && fmt.Sprint(row.Cells) != fmt.Sprintf("[C00000 Cap %d]", votes.Load()) {
				t.Errorf("after %d votes, the row is %v", votes.Load(), row.Cells)
			}
		}
		search.After = page.Next
	}
	for code := range claims.Range {
		t.Errorf("the claimed row %s is gone", code)
	}
	summary, err := r.Get(r.ctx, tableOperator, r.name)
	if r.Must(err); claimed == 0 || recorded != added.Load() || summary.Rows != stored {
		t.Errorf("%d are claimed; %d of %d recorded rows are there; %d rows are counted as %d", claimed, recorded, added.Load(), stored, summary.Rows)
	}
}

func TestAnImportThatIsCutShortIsTakenUpByAJob(t *testing.T) {
	r := newTableRig(t)
	r.Start()
	r.upload("code,prize\nA1,Cap\nB2,Cap\n", "")
	waiting := r.preview("code,prize\nA1,Mug\n", admin.ImportOptions{Mode: admin.ImportReplace})

	// A reader keeps the new copy from taking the table's place.
	reader, err := r.SQL().Begin(r.ctx)
	r.Must(err)
	_, err = reader.Exec(r.ctx, "SELECT FROM table_rows_1")
	r.Must(err)
	doomed, crash := context.WithCancel(r.ctx)
	ended := make(chan error)
	go func() { ended <- r.ApplyImport(doomed, tableMarketer, waiting.ID) }()
	sql := r.SQL()
	has := func(relation string) (has bool) {
		r.Must(sql.QueryRow(r.ctx, "SELECT to_regclass($1) IS NOT NULL", relation).Scan(&has))
		return has
	}
	testenv.Eventually(t, "the copy is made", func() bool { return has("table_next_1_key") })
	r.ask(firstNumber, claimOf("code", "B2"), table.Done)
	crash()
	r.Must(<-ended)
	r.Must(reader.Rollback(r.ctx))
	r.holds("A1,Cap / B2,Cap@" + firstNumber)
	testenv.Eventually(t, "the copy is tidied away", func() bool {
		r.Must(r.Store.TidyTables(r.ctx, time.Now()))
		return !has("table_next_1")
	})

	runner, err := jobs.Start(r.ctx, jobs.Env{Store: r.Store, Admin: r.Admin, Node: r.Node, Log: r.Log})
	r.Must(err)
	defer runner.Stop()
	testenv.Eventually(t, "a job applies it", func() bool {
		i, err := r.Import(r.ctx, tableMarketer, waiting.ID)
		return err == nil && i.State == admin.ImportApplied
	})
	r.holds("A1,Mug / B2,Cap@" + firstNumber)
	testenv.Eventually(t, "the old rows go after a week", func() bool {
		r.Must(r.Store.TidyTables(r.ctx, time.Now().AddDate(0, 0, 8)))
		return !has("table_previous_1")
	})
	r.settled(waiting.ID, admin.ImportFinal)
}
