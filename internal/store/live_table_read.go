package store

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/starhash/starhash/internal/table"
)

const (
	// searchesInTrip is how many different searches go to the database together.
	searchesInTrip = 32
	// slowTrip is how long those may take before their shape counts as slow.
	slowTrip = 250 * time.Millisecond
	// selectByKeys finds the rows with some keys.
	selectByKeys = "SELECT " + rowColumns + " FROM {rows} WHERE key = ANY ($1)"
)

// collectRows reads rowColumns for a request.
func collectRows(rows pgx.Rows, r *table.Request) ([]table.Row, error) {
	return pgx.CollectRows(rows, func(row pgx.CollectableRow) (table.Row, error) { return scanRow(row, r.Table, r.Now.Location()) })
}

// collectByKey is collectRows for selectByKeys.
func collectByKey(rows pgx.Rows, r *table.Request) (map[string]*table.Row, error) {
	found, err := collectRows(rows, r)
	byKey := make(map[string]*table.Row, len(found))
	for i := range found {
		byKey[r.Table.KeyOf(found[i].Cells)] = &found[i]
	}
	return byKey, err
}

// findByKey answers a batch of finds with one statement.
func (t *LiveTable) findByKey(all []*asked) {
	ctx, cancel := context.WithTimeout(t.store.open, tableTimeout)
	defer cancel()
	keys := each(all, func(a *asked) string { return keyIn(a.Table, a.Where) })
	rows, _ := t.store.pool.Query(ctx, t.sql(selectByKeys), keys)
	byKey, err := collectByKey(rows, all[0].Request)
	if err != nil {
		failAll(all, err)
		return
	}
	for i, a := range all {
		var found []table.Row
		if row := byKey[keys[i]]; row != nil && holds(a.Request, *row) && (!a.Free || !row.Claimed()) {
			found = []table.Row{*row}
		}
		a.answer(outcomeOf(a.Request, found), nil)
	}
}

// rowsWanted is one more than a list shows, to tell whether it has more.
func rowsWanted(r *table.Request) int {
	if r.Action == table.List {
		return r.Limit + 1
	}
	return 1
}

// outcomeOf answers a list or a find, given up to rowsWanted of its rows.
func outcomeOf(r *table.Request, rows []table.Row) table.Outcome {
	switch {
	case r.Action == table.List:
		return table.Outcome{Status: table.Done, Rows: rows[:min(len(rows), r.Limit)], More: len(rows) > r.Limit}
	case len(rows) == 0:
		return table.Outcome{Status: table.Missing}
	}
	return table.Outcome{Status: table.Done, Rows: rows}
}

// searcher answers the lists, and the finds that name no key, of one shape.
type searcher struct {
	table *LiveTable
	slow  bool
}

// search is one query, and all who wait for its rows.
type search struct {
	arguments []any
	waiting   []*asked
	rows      []table.Row
}

func (s *searcher) run(all []*asked) {
	var searches []*search
	byArguments := map[string]*search{}
	for _, a := range all {
		arguments := tableQuery{a.Request}.arguments(rowsWanted(a.Request))
		key := fmt.Sprintf("%d %q", arguments[0], arguments[1:])
		if byArguments[key] == nil {
			byArguments[key] = &search{arguments: arguments}
			searches = append(searches, byArguments[key])
		}
		byArguments[key].waiting = append(byArguments[key].waiting, a)
	}
	sql := s.table.sql(tableQuery{all[0].Request}.sql(*s.table.indexes.Load()))
	for len(searches) > 0 {
		size := searchesInTrip
		if s.slow {
			size = 1
		}
		trip := searches[:min(len(searches), size)]
		searches = searches[s.answer(sql, trip):]
	}
}

// answer makes one trip to the database. It returns how many of the searches it has dealt with, which stop at one that is refused.
func (s *searcher) answer(sql string, trip []*search) (dealtWith int) {
	var queries pgx.Batch
	var sent []*search
	read := 0
	for _, one := range trip {
		if !slices.ContainsFunc(one.waiting, func(a *asked) bool { return !a.isAnswered() }) {
			continue
		}
		sent = append(sent, one)
		queries.Queue(sql, one.arguments...).Query(func(rows pgx.Rows) (err error) {
			if one.rows, err = collectRows(rows, one.waiting[0].Request); err == nil {
				read++
			}
			return err
		})
	}
	if len(sent) == 0 {
		return len(trip)
	}
	err := s.send(&queries)
	for i, one := range sent {
		if i < read {
			for _, a := range one.waiting {
				a.answer(outcomeOf(a.Request, one.rows), nil)
			}
			continue
		}
		failAll(one.waiting, err)
		if refusalCode(err) != "" {
			return slices.Index(trip, one) + 1
		}
	}
	return len(trip)
}

func (s *searcher) send(queries *pgx.Batch) error {
	store := s.table.store
	ctx, cancel := context.WithTimeout(store.open, tableTimeout)
	defer cancel()
	send := func() error {
		return inTurn(ctx, store.searching, func() error {
			began := time.Now()
			err := store.pool.SendBatch(ctx, queries).Close()
			s.slow = time.Since(began) > slowTrip
			return err
		})
	}
	if s.slow {
		// This wait comes first, so that a slow search leaves its table's places to the others meanwhile.
		return inTurn(ctx, store.searchingSlowly, func() error { return inTurn(ctx, s.table.searching, send) })
	}
	return inTurn(ctx, s.table.searching, send)
}

// Reader reads real rows for someone who tries a menu, on no connection that live sessions need.
func (s *LiveTables) Reader(ctx context.Context) table.Reader {
	return func(r table.Request) (table.Outcome, error) {
		ctx, cancel := context.WithTimeout(ctx, tableTimeout)
		defer cancel()
		if err := checkRequest(&r); err != nil {
			return table.Outcome{}, err
		}
		rows, err := s.readOnce(ctx, &r)
		if err != nil {
			return table.Outcome{}, plainFailure(err)
		}
		return outcomeOf(&r, rows), nil
	}
}

func (s *LiveTables) readOnce(ctx context.Context, r *table.Request) ([]table.Row, error) {
	stored, err := s.all.Tables.Table(ctx, r.Table.Name)
	if err != nil {
		return nil, err
	}
	_, ready, err := menuIndexes(ctx, s.searches, stored.ID)
	if err != nil {
		return nil, err
	}
	q := tableQuery{r}
	rows, _ := s.searches.Query(ctx, tableSQL(stored.ID, q.sql(ready)), q.arguments(rowsWanted(r))...)
	return collectRows(rows, r)
}
