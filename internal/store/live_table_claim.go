package store

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/starhash/starhash/internal/table"
)

// giveBackFor is how long a node goes on trying to free the rows of claims that failed.
const giveBackFor = 24 * time.Hour

// claiming is the transaction of a batch of claims, or of finds that count wrong guesses.
type claiming struct {
	table *LiveTable
	all   []*asked
	// candidates holds, for each request, enough of the rows that it may be about to answer it. Requests share them.
	candidates map[*asked]*candidates
	// owned counts the rows of the subscribers who have a cap.
	owned   map[string]int
	guesses guesses
	claimed []table.Row
}

// candidates are rows in the order of their ids.
type candidates struct{ rows []*table.Row }

func (c *candidates) add(rows []table.Row) {
	for i := range rows {
		c.rows = append(c.rows, &rows[i])
	}
	slices.SortStableFunc(c.rows, func(a, b *table.Row) int { return cmp.Compare(a.ID, b.ID) })
	c.rows = slices.CompactFunc(c.rows, func(a, b *table.Row) bool { return a.ID == b.ID })
}

func newClaiming(t *LiveTable, all []*asked) tableChange {
	return &claiming{table: t, all: all, candidates: map[*asked]*candidates{}, owned: map[string]int{}}
}

func (c *claiming) read(reads *pgx.Batch) {
	first := c.all[0].Request
	if namesKey(first) {
		c.readByKey(reads)
	} else {
		c.readByValues(reads)
	}
	if first.Tries > 0 {
		c.guesses.read(reads, c.table, c.all)
	}
	capped := map[string]bool{}
	for _, a := range c.all {
		if a.PerSubscriber > 0 {
			capped[a.Subscriber] = true
		}
	}
	if len(capped) == 0 {
		return
	}
	const query = "SELECT who, (SELECT count(*) FROM {rows} WHERE claimed_by = who) FROM unnest($1::text[]) who"
	reads.Queue(c.table.sql(query), slices.Collect(maps.Keys(capped))).Query(func(rows pgx.Rows) error {
		var subscriber string
		var count int
		_, err := pgx.ForEachRow(rows, []any{&subscriber, &count}, func() error {
			c.owned[subscriber] = count
			return nil
		})
		return err
	})
}

func (c *claiming) readByKey(reads *pgx.Batch) {
	keys := each(c.all, func(a *asked) string { return keyIn(a.Table, a.Where) })
	query := selectByKeys
	if c.all[0].Action == table.Claim {
		query += " FOR UPDATE"
	}
	reads.Queue(c.table.sql(query), keys).Query(func(rows pgx.Rows) error {
		byKey, err := collectByKey(rows, c.all[0].Request)
		for i, a := range c.all {
			c.candidates[a] = &candidates{}
			if row := byKey[keys[i]]; row != nil {
				c.candidates[a].rows = []*table.Row{row}
			}
		}
		return err
	})
}

// readByValues reads, for each different Where, a free row for each who asks and the first row of all.
// It also reads a row that a guesser has already, since asking for that again is no wrong guess.
func (c *claiming) readByValues(reads *pgx.Batch) {
	first := c.all[0].Request
	ready := *c.table.indexes.Load()
	free := *first
	free.Free = true
	firstSQL := c.table.sql(tableQuery{first}.sql(ready))
	freeSQL := c.table.sql(tableQuery{&free}.sql(ready) + " FOR UPDATE")
	ownSQL := c.table.sql(tableQuery{ownRows(first)}.sql(ready))

	alike := map[string][]*asked{}
	for _, a := range c.all {
		values := fmt.Sprintf("%q", tableQuery{a.Request}.arguments(0)[1:])
		alike[values] = append(alike[values], a)
	}
	for _, askers := range alike {
		shared := new(candidates)
		queue := func(sql string, r *table.Request, limit int) {
			reads.Queue(sql, tableQuery{r}.arguments(limit)...).Query(func(rows pgx.Rows) error {
				found, err := collectRows(rows, r)
				shared.add(found)
				return err
			})
		}
		if first.Action == table.Claim {
			queue(freeSQL, askers[0].Request, len(askers))
		}
		queue(firstSQL, askers[0].Request, 1)
		for _, a := range askers {
			c.candidates[a] = shared
			if a.Action == table.Claim && a.Tries > 0 && len(a.Where) > 0 {
				queue(ownSQL, ownRows(a.Request), 1)
			}
		}
	}
}

// ownRows narrows a request to the rows that its subscriber has claimed.
func ownRows(r *table.Request) *table.Request {
	own := *r
	own.Where = append(slices.Clip(r.Where), table.Value{Column: table.ClaimedBy, Cell: r.Subscriber})
	return &own
}

func (c *claiming) decide(a *asked) (table.Outcome, error) {
	switch {
	case a.Tries > 0 && c.guesses.count(a.Request) >= a.Tries:
		return table.Outcome{Status: table.Blocked}, nil
	case a.PerSubscriber > 0 && c.owned[a.Subscriber] >= a.PerSubscriber:
		return table.Outcome{Status: table.Capped}, nil
	}
	status := table.Missing
	own := false
	for _, row := range c.candidates[a].rows {
		switch {
		case a.Free && row.Claimed() || !holds(a.Request, *row):
		case a.Action == table.Find:
			return table.Outcome{Status: table.Done, Rows: []table.Row{*row}}, nil
		case !row.Claimed():
			return c.give(row, a.Request), nil
		default:
			status = table.Taken
			own = own || row.ClaimedBy == a.Subscriber
		}
	}
	if a.Tries > 0 && len(a.Where) > 0 && !own {
		c.guesses.add(a.Request)
	}
	return table.Outcome{Status: status, Own: own && (a.Tries > 0 || namesKey(a.Request))}, nil
}

func (c *claiming) give(row *table.Row, r *table.Request) table.Outcome {
	row.ClaimedBy = r.Subscriber
	row.ClaimedAt = r.Now
	c.owned[r.Subscriber]++
	c.claimed = append(c.claimed, *row)
	return table.Outcome{Status: table.Done, Rows: []table.Row{*row}}
}

func (c *claiming) write(writes *pgx.Batch) {
	const claim = `UPDATE {rows} r SET claimed_by = c.who, claimed_at = c.at, written_at = now()
		FROM unnest($1::bigint[], $2::text[], $3::timestamptz[]) c (id, who, at) WHERE r.id = c.id`
	if len(c.claimed) > 0 {
		writes.Queue(c.table.sql(claim),
			each(c.claimed, func(row table.Row) int64 { return row.ID }),
			each(c.claimed, func(row table.Row) string { return row.ClaimedBy }),
			each(c.claimed, func(row table.Row) time.Time { return row.ClaimedAt }))
	}
	c.guesses.write(writes)
}

// giveBack frees rows that were claimed, or may have been, for subscribers who were told that their claims had failed.
// It frees a row only if it has that very claim, so it is safe to repeat.
func (t *LiveTable) giveBack(rows []table.Row) {
	free := t.sql("UPDATE {rows} SET claimed_by = NULL, claimed_at = NULL WHERE id = $1 AND claimed_by = $2 AND claimed_at = $3")
	// Nobody waits for this. If it never succeeds, the rows stay with the subscribers who asked for them.
	_ = t.persist(giveBackFor, func(ctx context.Context) error {
		return inTurn(ctx, t.writing, func() error {
			return t.withTurn(ctx, func(*pgx.Batch) {}, func(writes *pgx.Batch) {
				for _, row := range rows {
					writes.Queue(free, row.ID, row.ClaimedBy, row.ClaimedAt)
				}
			})
		})
	})
}
