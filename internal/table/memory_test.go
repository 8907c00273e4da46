package table_test

import (
	"cmp"
	"fmt"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/starhash/starhash/internal/table"
)

var scores = &table.Definition{Name: "scores", Key: "name", Columns: []table.Column{
	{Name: "name", Type: table.Text}, {Name: "team", Type: table.Text}, {Name: "score", Type: table.Number},
}}

func memoryOf(lines ...string) *table.Memory {
	var rows []table.Row
	for i, line := range lines {
		rows = append(rows, table.Row{ID: int64(i + 1), Cells: strings.Split(line, ",")})
	}
	return table.NewMemory(scores, rows)
}

func names(outcome table.Outcome) string {
	var all []string
	for _, row := range outcome.Rows {
		all = append(all, row.Cells[0])
	}
	if outcome.More {
		all = append(all, "...")
	}
	return strings.Join(all, " ")
}

func where(column, cell string) []table.Value { return []table.Value{{Column: column, Cell: cell}} }

func TestLists(t *testing.T) {
	rows := memoryOf("Eve,Red,9.5", "ann,red,10", "Bo,,-2", "Al,Blue,", "Cy,Blue,9.50", "Di,R ed,-10")
	byScore := []table.Order{{Column: "score", Descending: true}}
	for want, request := range map[string]table.Request{
		"Eve ann ...":         {Limit: 2},
		"Eve ann Di":          {Where: where("team", "RED")},
		"Eve Cy":              {Where: where("score", "9.500")},
		"Cy":                  {Where: append(where("score", "9.5"), where("team", "blue")...)},
		"ann Eve Cy Bo Di Al": {Order: byScore},
		"Di Bo Eve Cy ann Al": {Order: []table.Order{{Column: "score"}}},
		"Al ann Bo Cy Di Eve": {Order: []table.Order{{Column: "name"}}},
		"ann Cy":              {Order: byScore, Distinct: "team"},
		"ann Al":              {Starts: table.Value{Column: "name", Cell: " A"}},
		"Bo Al Cy":            {Starts: table.Value{Column: "team", Cell: "b"}, StartsElse: "name"},
		"":                    {Where: where(table.ClaimedBy, "254700000001")},
	} {
		request.Action = table.List
		request.Limit = cmp.Or(request.Limit, 6)
		if outcome, _ := rows.Read(request); names(outcome) != want {
			t.Errorf("%+v gives %q, want %q", request, names(outcome), want)
		}
	}
}

type counter int

func (c *counter) Spend(units int) { *c += counter(units) }

func TestOnlyTheFirstSearchOfAColumnIsDear(t *testing.T) {
	lines := make([]string, 20_000)
	for i := range lines {
		lines[i] = fmt.Sprintf("n%d,t%d,1", i, i/10)
	}
	rows := memoryOf(lines...)
	work := func(r table.Request, want string) int {
		var used counter
		if got := names(rows.Answer(r, &used)); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
		return int(used)
	}
	if used := work(table.Request{Action: table.Find, Where: where("name", "N 7")}, "n7"); used < len(lines) {
		t.Errorf("indexing %d rows counts as %d units", len(lines), used)
	}
	var others sync.WaitGroup
	for range 4 {
		others.Go(func() { rows.Prepare("team", "unknown") })
	}
	others.Wait()
	for want, request := range map[string]table.Request{
		"n19999":     {Action: table.Find, Where: where("name", "n19999")},
		"n19990 ...": {Action: table.List, Where: where("team", "t1999"), Limit: 1},
		"n1999 ...":  {Action: table.List, Starts: table.Value{Column: "name", Cell: "n1999"}, Limit: 1},
	} {
		if used := work(request, want); used > 100 {
			t.Errorf("%+v takes %d units", request, used)
		}
	}
}

func TestAnOverlaySeesItsWritesAndTheRowsDoNot(t *testing.T) {
	rows := memoryOf("Ann,Red,1", "Bo,Red,5", "Cy,Blue,3")
	var overlay table.Overlay
	ask := func(r table.Request) string {
		r.Table, r.Subscriber, r.Now = scores, "254700000001", time.Now()
		outcome, err := overlay.Answer(r, rows.Read)
		if err != nil {
			t.Fatal(err)
		}
		return names(outcome)
	}
	leaders := table.Request{Action: table.List, Order: []table.Order{{Column: "score", Descending: true}}, Limit: 2}
	for i, step := range []struct {
		request table.Request
		want    string
	}{
		{table.Request{Action: table.Record, Set: where("name", "BO"), Add: where("score", "-5")}, "Bo"},
		{leaders, "Cy Ann ..."},
		{table.Request{Action: table.Record, Set: where("name", "Di"), Add: where("score", "2")}, "Di"},
		{leaders, "Cy Di ..."},
		{table.Request{Action: table.Claim}, "Ann"},
		{table.Request{Action: table.Claim, PerSubscriber: 1}, ""},
		{table.Request{Action: table.Claim}, "Bo"},
		{table.Request{Action: table.List, Free: true, Distinct: "team", Limit: 5}, "Cy"},
	} {
		if got := ask(step.request); got != step.want {
			t.Errorf("step %d gives %q, want %q", i, got, step.want)
		}
	}
	leaders.Free = true
	if outcome, _ := rows.Read(leaders); names(outcome) != "Bo Cy ..." {
		t.Errorf("the rows themselves give %q", names(outcome))
	}
}
