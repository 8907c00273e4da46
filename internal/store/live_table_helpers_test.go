package store_test

import (
	"fmt"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/starhash/starhash/internal/dev/testenv/rig"
	"github.com/starhash/starhash/internal/store"
	"github.com/starhash/starhash/internal/table"
)

// stock is a table, and one node's way to it.
type stock struct {
	*rig.Rig
	stored store.Table
	live   *store.LiveTable
}

func newStock(t *testing.T) *stock { return stockIn(rig.Open(t), "stock", "code") }

func stockIn(r *rig.Rig, name, key string) *stock {
	s := &stock{Rig: r}
	columns := []table.Column{
		{Name: "code", Type: table.Text}, {Name: "kind", Type: table.Text}, {Name: "name", Type: table.Text},
		{Name: "votes", Type: table.Number}, {Name: "day", Type: table.Date},
	}
	r.Write(func(tx *store.Tx) (err error) {
		s.stored, err = tx.CreateTable(r.T.Context(), table.Definition{Name: name, Key: key, Columns: columns})
		return err
	})
	s.live = r.Store.LiveTables.Open(s.stored.ID)
	return s
}

// at returns the same table as another node reaches it.
func (s *stock) at(url string) *stock {
	other := rig.OpenAt(s.T, url)
	return &stock{Rig: other, stored: s.stored, live: other.Store.LiveTables.Open(s.stored.ID)}
}

func (s *stock) named(sql string) string {
	return strings.NewReplacer("{rows}", fmt.Sprint("table_rows_", s.stored.ID), "{ids}", fmt.Sprint("table_ids_", s.stored.ID)).Replace(sql)
}

func (s *stock) exec(sql string) {
	s.T.Helper()
	conn := s.SQL()
	defer conn.Close(s.T.Context())
	_, err := conn.Exec(s.T.Context(), s.named(sql))
	s.Must(err)
}

func (s *stock) count(from string) (count int) {
	s.T.Helper()
	conn := s.SQL()
	defer conn.Close(s.T.Context())
	s.Must(conn.QueryRow(s.T.Context(), s.named("SELECT count(*) FROM "+from)).Scan(&count))
	return count
}

// fill adds free rows with the codes c1 and up, of the kinds k0, k1 and k2 in thirds.
func (s *stock) fill(rows int) {
	s.exec(fmt.Sprintf(`INSERT INTO {rows} (key, cells, matches) SELECT 'c' || n, cells, cells FROM generate_series(1, %d) n,
		jsonb_build_object('code', 'c' || n, 'kind', 'k' || (n - 1) * 3 / %[1]d, 'name', md5(n::text), 'votes', (n %% 977)::text) cells ORDER BY n`, rows))
}

// values takes columns and cells in turn.
func values(pairs ...string) (all []table.Value) {
	for i := 0; i < len(pairs); i += 2 {
		all = append(all, table.Value{Column: pairs[i], Cell: pairs[i+1]})
	}
	return all
}

func claim(subscriber int, where ...string) table.Request {
	return table.Request{Action: table.Claim, Subscriber: fmt.Sprint(254700000000 + subscriber), Where: values(where...)}
}

func vote(code, votes string) table.Request {
	return table.Request{Action: table.Record, Set: values("code", code), Add: values("votes", votes)}
}

type answer struct {
	table.Outcome
	err error
}

func (s *stock) complete(r table.Request) *table.Request {
	r.Table = &s.stored.Definition
	if r.Now.IsZero() {
		r.Now = time.Now().UTC()
	}
	return &r
}

func (s *stock) start(r table.Request, deadline time.Time) <-chan answer {
	answered := make(chan answer, 1)
	done := func(outcome table.Outcome, err error) { answered <- answer{outcome, err} }
	if err := s.live.Ask(s.complete(r), deadline, done); err != nil {
		done(table.Outcome{}, err)
	}
	return answered
}

func (s *stock) ask(r table.Request) answer { return <-s.start(r, time.Time{}) }

// race makes requests all at once, on the nodes in turn.
func race(nodes []*stock, count int, request func(i int) table.Request) []answer {
	answers := make([]answer, count)
	var all sync.WaitGroup
	for i := range count {
		all.Go(func() { answers[i] = nodes[i%len(nodes)].ask(request(i)) })
	}
	all.Wait()
	return answers
}

func requireStatuses(t *testing.T, answers []answer, want map[table.Status]int) {
	t.Helper()
	got := map[table.Status]int{}
	for _, a := range answers {
		if a.err != nil {
			t.Fatal(a.err)
		}
		got[a.Status]++
	}
	if fmt.Sprint(got) != fmt.Sprint(want) {
		t.Errorf("the statuses are %v; want %v", got, want)
	}
}
