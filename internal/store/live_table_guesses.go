package store

import (
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/starhash/starhash/internal/table"
)

// guesses counts the wrong guesses at one table of the subscribers in a transaction.
type guesses struct {
	table *LiveTable
	// stored is what was counted before, and added what the transaction adds.
	stored, added map[guesser]int
}

type guesser struct{ subscriber, day string }

func guesserOf(r *table.Request) guesser { return guesser{r.Subscriber, r.Now.Format(time.DateOnly)} }

func (g *guesses) digest(who guesser) []byte { return g.table.store.box.Digest([]byte(who.subscriber)) }

func (g *guesses) read(reads *pgx.Batch, t *LiveTable, all []*asked) {
	*g = guesses{table: t, stored: map[guesser]int{}, added: map[guesser]int{}}
	guessers := each(all, func(a *asked) guesser { return guesserOf(a.Request) })
	days := each(guessers, func(who guesser) string { return who.day })
	const query = `SELECT coalesce((SELECT wrong FROM table_guesses WHERE table_id = $1 AND subscriber = a.subscriber AND day = a.day::date), 0)
		FROM unnest($2::bytea[], $3::text[]) WITH ORDINALITY a (subscriber, day, place) ORDER BY place`
	reads.Queue(query, t.id, each(guessers, g.digest), days).Query(func(rows pgx.Rows) error {
		counts, err := pgx.CollectRows(rows, pgx.RowTo[int])
		for i, count := range counts {
			g.stored[guessers[i]] = count
		}
		return err
	})
}

func (g *guesses) count(r *table.Request) int {
	who := guesserOf(r)
	return g.stored[who] + g.added[who]
}

func (g *guesses) add(r *table.Request) { g.added[guesserOf(r)]++ }

func (g *guesses) write(writes *pgx.Batch) {
	const add = `INSERT INTO table_guesses (table_id, subscriber, day, wrong) VALUES ($1, $2, $3::text::date, $4)
		ON CONFLICT (table_id, subscriber, day) DO UPDATE SET wrong = table_guesses.wrong + $4`
	for who, wrong := range g.added {
		writes.Queue(add, g.table.id, g.digest(who), who.day, wrong)
	}
}
