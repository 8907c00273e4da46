package store_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/starhash/starhash/internal/dev/testenv/rig"
	"github.com/starhash/starhash/internal/table"
)

// asker makes up requests, from cells that are alike in awkward ways.
type asker struct {
	*rand.Rand
	now time.Time
}

var (
	longCell     = strings.Repeat("ሀ", table.MaxKey)
	awkwardCells = map[string][]string{
		"kind":          {"Red", "r ed", "RED", "Blue", "é", "e\u0301", "it's", `%_\`},
		"name":          {"Ann", "an na", "Zoë", "zoe", "İpek", "Σας", "10", "9", "%", longCell + "b", longCell + "a"},
		"votes":         {"0", "1", "1.0", "9", "10", "-2", "-10.5", "12.50", "0.05"},
		"day":           {"2030-01-07", "2029-12-31", "2030-10-01"},
		table.ClaimedBy: {"254700000000", "254700000001"},
		table.ClaimedAt: {"2030-01-08", "2030-01-09"},
	}
	anyColumn = []string{"code", "kind", "kind", "name", "votes", "day", table.ClaimedBy, table.ClaimedAt}
)

func pick[T any](a *asker, from ...T) T { return from[a.IntN(len(from))] }

func (a *asker) value(column string) table.Value {
	if column == "code" {
		return table.Value{Column: column, Cell: fmt.Sprint(pick(a, "c", "C", "c "), a.IntN(70))}
	}
	return table.Value{Column: column, Cell: pick(a, awkwardCells[column]...)}
}

func (a *asker) columns(most int) []string {
	var columns []string
	for range a.IntN(most + 1) {
		if column := pick(a, anyColumn...); !slices.Contains(columns, column) {
			columns = append(columns, column)
		}
	}
	return columns
}

func (a *asker) request() table.Request {
	a.now = a.now.Add(5 * time.Minute)
	r := claim(a.IntN(4))
	r.Now = a.now
	r.Action = pick(a, table.List, table.List, table.List, table.Find, table.Record, table.Record, table.Claim)
	if r.Action == table.Record {
		r.Set = []table.Value{a.value("code")}
		for _, column := range []string{"kind", "name", "day", "votes"} {
			r.Set = append(r.Set, pick(a, a.value(column), a.value(column), table.Value{Column: column}))
		}
		r.Set = r.Set[:1+a.IntN(len(r.Set))]
		r.Add = pick(a, nil, []table.Value{a.value("votes")})
		return r
	}
	for _, column := range a.columns(2) {
		r.Where = append(r.Where, a.value(column))
	}
	r.Free = r.Action != table.Claim && a.IntN(4) == 0
	if r.Action != table.List {
		r.Tries = pick(a, 0, 2)
		if r.Action == table.Claim {
			r.PerSubscriber = pick(a, 0, 3)
		}
		return r
	}
	r.Limit = pick(a, 1, 3, 200)
	r.Distinct = pick(a, "", pick(a, anyColumn...))
	for _, column := range a.columns(2) {
		r.Order = append(r.Order, table.Order{Column: column, Descending: a.IntN(2) == 0})
	}
	if a.IntN(3) == 0 {
		r.Starts = table.Value{Column: pick(a, "name", "votes"), Cell: pick(a, "A n", "z", "1", "%", "r", "ሀ")}
		r.StartsElse = pick(a, "", "kind")
	}
	return r
}

func describe(d *table.Definition, outcome table.Outcome) string {
	text := fmt.Sprint(outcome.Status, outcome.More, outcome.Own)
	for _, row := range outcome.Rows {
		text += fmt.Sprintf("\n%q %s %s", row.Cells, row.ClaimedBy, d.Cell(row, table.ClaimedAt))
	}
	return text
}

func TestTheDatabaseAnswersAsMemoryDoes(t *testing.T) {
	t.Parallel()
	r := rig.Open(t)
	zone, err := time.LoadLocation("Pacific/Auckland")
	r.Must(err)
	for seed, key := range []string{"code", ""} {
		s := stockIn(r, fmt.Sprint("stock", seed), key)
		a := &asker{rand.New(rand.NewPCG(uint64(seed), 0)), time.Date(2030, 1, 7, 12, 0, 0, 0, zone)}
		empty := table.NewMemory(&s.stored.Definition, nil)
		var model table.Overlay
		seen := map[table.Status]bool{}
		for i := range 500 {
			request := s.complete(a.request())
			// Some queries are of another form once they have their index.
			if i%20 == 0 || i%3 == 0 && request.Distinct != "" {
				r.Must(s.live.KeepIndexes(t.Context(), []table.Request{*request}))
			}
			want, err := model.Answer(*request, empty.Read)
			r.Must(err)
			got := s.ask(*request)
			if got.err != nil || describe(request.Table, got.Outcome) != describe(request.Table, want) {
				t.Fatalf("request %d is %+v\ngot %v %s\nwant %s", i, request, got.err, describe(request.Table, got.Outcome), describe(request.Table, want))
			}
			seen[want.Status] = true
			if request.Action == table.List && i%5 == 0 {
				read, err := r.Store.LiveTables.Reader(t.Context())(*request)
				if err != nil || describe(request.Table, read) != describe(request.Table, want) {
					t.Fatalf("for %+v the reader gave %v %s", request, err, describe(request.Table, read))
				}
			}
		}
		if len(seen) != 5 {
			t.Errorf("only the statuses %v came up", seen)
		}
	}
}

func TestMenusReadFewPagesOfALargeTable(t *testing.T) {
	t.Parallel()
	s := newStock(t)
	s.fill(20_000)
	s.exec("UPDATE {rows} SET claimed_at = now(), claimed_by = id WHERE id < 19990 AND id > 14000; CREATE INDEX {rows}_for_0ff ON {rows} (recorded)")
	byVotes := []table.Order{{Column: "votes", Descending: true}}
	byName := []table.Order{{Column: "name"}}
	letters := table.Value{Column: "name", Cell: "abc"}
	shapes := []table.Request{
		{Action: table.Find, Where: values("kind", "k2")},
		{Action: table.Find, Where: values("kind", "none")},
		{Action: table.Find, Where: values("kind", "k2"), Free: true},
		{Action: table.Find, Where: values("kind", "k2", table.ClaimedBy, "15000")},
		{Action: table.Find, Where: values("name", "none", "votes", "7")},
		{Action: table.List, Limit: 5, Order: byVotes},
		{Action: table.List, Limit: 5, Order: byName, Where: values("kind", "k1")},
		{Action: table.List, Limit: 5, Distinct: "kind"},
		{Action: table.List, Limit: 5, Distinct: "kind", Order: byVotes},
		{Action: table.List, Limit: 5, Starts: letters, Order: byName},
		{Action: table.List, Limit: 5, Starts: letters, StartsElse: "code", Order: byVotes},
	}
	for i := range shapes {
		shapes[i] = *s.complete(shapes[i])
	}
	isDue := func() bool {
		due, err := s.live.NoteIndexes(t.Context(), shapes)
		s.Must(err)
		return due
	}
	if pages, err := s.live.PagesRead(t.Context(), &shapes[1]); err != nil || pages < 400 || !isDue() {
		t.Fatalf("with no index it read %d pages: %v", pages, err)
	}
	s.Must(s.live.KeepIndexes(t.Context(), shapes))
	for _, shape := range shapes {
		if pages, err := s.live.PagesRead(t.Context(), &shape); err != nil || pages > 60 {
			t.Errorf("%+v read %d pages: %v", shape, pages, err)
		}
	}
	if isDue() || s.count("pg_indexes WHERE indexname LIKE '%_for_0ff'") > 0 {
		t.Error("the indexes are not those that the menus need")
	}
}

func TestCapsAndSumsHoldBetweenNodes(t *testing.T) {
	t.Parallel()
	s := newStock(t)
	s.fill(300)
	nodes := []*stock{s, s.at(s.DatabaseURL)}

	requireStatuses(t, race(nodes, 100, func(i int) table.Request { return claim(i, "code", "C 7") }),
		map[table.Status]int{table.Done: 1, table.Taken: 99})
	requireStatuses(t, race(nodes, 100, func(int) table.Request {
		r := claim(1000, "kind", "k2")
		r.PerSubscriber = 3
		return r
	}), map[table.Status]int{table.Done: 3, table.Capped: 97})
	requireStatuses(t, race(nodes, 100, func(i int) table.Request {
		r := claim(1001, "code", fmt.Sprint("wrong", i))
		r.Tries = 4
		return r
	}), map[table.Status]int{table.Missing: 4, table.Blocked: 96})

	answers := race(nodes, 400, func(i int) table.Request { return claim(2000 + i) })
	requireStatuses(t, answers, map[table.Status]int{table.Done: 296, table.Taken: 104})
	stored, err := s.Store.Tables.FirstRows(t.Context(), s.stored, 300, time.UTC)
	s.Must(err)
	for i, a := range answers {
		if a.Status == table.Done && stored[a.Rows[0].ID-1].ClaimedBy != claim(2000+i).Subscriber {
			t.Fatalf("subscriber %d was given %+v", i, stored[a.Rows[0].ID-1])
		}
	}

	totals := map[string]bool{}
	for _, a := range race(nodes, 1000, func(i int) table.Request { return vote(fmt.Sprint("new", i/2%5), "1") }) {
		s.Must(a.err)
		totals[a.Rows[0].Cells[0]+" "+a.Rows[0].Cells[3]] = true
	}
	if right := s.count(`{rows} WHERE recorded AND cells->>'votes' = '200' AND written = '{votes}'`); right != 5 || len(totals) != 1000 {
		t.Errorf("%d nominees have all their votes, and the voters saw %d different totals", right, len(totals))
	}
}

func TestABadRecordFailsAlone(t *testing.T) {
	t.Parallel()
	s := newStock(t)
	s.exec("ALTER TABLE {rows} ADD CHECK (key <> 'refused')")
	most := strings.Repeat("9", 30)
	s.Must(s.ask(vote("most", most)).err)
	bad := map[int]table.Request{
		10: vote("refused", "1"), 20: vote("a\x00", "1"), 30: vote("most", "1"), 40: vote(" ", "1"), 50: vote(longCell+"a", "1"),
	}
	var waiting []<-chan answer
	for i := range 60 {
		request, isBad := bad[i]
		if !isBad {
			request = vote("good", "1")
		}
		waiting = append(waiting, s.start(request, time.Time{}))
	}
	for i, answered := range waiting {
		if _, isBad := bad[i]; ((<-answered).err != nil) != isBad {
			t.Errorf("request %d came out wrongly", i)
		}
	}
	if s.count("{rows}") != 2 || s.count("{rows} WHERE cells->>'votes' IN ('55', '"+most+"')") != 2 {
		t.Error("the rows are wrong")
	}

	s.exec(`UPDATE tables SET columns = replace(columns::text, 'number', 'date')::jsonb`)
	if err := s.ask(vote("good", "1")).err; err == nil || !strings.Contains(err.Error(), "columns were changed") {
		t.Errorf("a number was added to a column of dates: %v", err)
	}
}

func TestAFullTableTakesNoMoreRows(t *testing.T) {
	t.Parallel()
	s := newStock(t)
	s.exec(fmt.Sprintf("UPDATE tables SET counted = %d, counted_to = %[1]d; SELECT setval('{ids}', %[1]d)", table.MaxRows-4))
	s.Must(s.ask(vote("first", "1")).err)
	for _, a := range race([]*stock{s, s.at(s.DatabaseURL)}, 20, func(i int) table.Request { return vote(fmt.Sprint(i), "1") }) {
		if a.err != nil && !strings.Contains(a.err.Error(), "is full") {
			t.Error(a.err)
		}
	}
	s.Must(s.ask(vote("first", "1")).err)
	if rows := s.count("{rows}"); rows != 4 {
		t.Errorf("%d rows were added where 4 fit", rows)
	}
}
