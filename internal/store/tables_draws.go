package store

import (
	"context"
	"encoding/json"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/table"
)

// Draw is a draw that has been made.
type Draw struct {
	ID      int64
	Name    string
	DrawnAt time.Time
	DrawnBy string
	// Terms is how the draw was asked for.
	Terms json.RawMessage
	// Entries counts the rows that could have won.
	Entries int64
	// Winners are in the order drawn, and as they were then.
	Winners []table.Row
	// Erased holds the places, from 1, whose subscribers have been erased.
	Erased []int
}

// Lottery says who can win a draw.
type Lottery struct {
	Filter  RowFilter
	Winners int
	// OnePer is a column in which no two winners are alike. Rows where it is empty cannot win.
	OnePer string
	// SkipWinners leaves out the rows that have won before, and those that are like them in OnePer.
	SkipWinners bool
}

// AddDraw picks winners, with the same chance for every row, and keeps them.
func (tx *Tx) AddDraw(ctx context.Context, t Table, draw Draw, lottery Lottery) (Draw, error) {
	err := tx.raw.QueryRow(ctx, "INSERT INTO table_draws (table_id, name, drawn_by, terms, entries) VALUES ($1, $2, $3, $4, 0) RETURNING id, drawn_at",
		t.ID, draw.Name, draw.DrawnBy, draw.Terms).Scan(&draw.ID, &draw.DrawnAt)
	if hasCode(err, uniqueViolation) {
		return draw, invalid.New("name", "%s has been drawn already; a new draw needs a new name", draw.Name)
	} else if err != nil {
		return draw, err
	}
	// Draws on one table take turns, so that each knows the winners before it.
	if _, err := tx.raw.Exec(ctx, "SELECT pg_advisory_xact_lock($1, $2)", lockDraws, t.ID); err != nil {
		return draw, err
	}
	var args sqlArgs
	condition := lottery.Filter.condition(t, &args)
	const earlier = " FROM table_winners WHERE draw_id IN (SELECT id FROM table_draws WHERE table_id = {table})"
	person := "id"
	if lottery.SkipWinners {
		condition += " AND id NOT IN (SELECT row_id" + earlier + ")"
	}
	if lottery.OnePer != "" {
		person = valueOf(lottery.OnePer, lottery.Filter.Zone)
		condition += " AND " + person + " IS NOT NULL"
		if lottery.SkipWinners {
			condition += " AND " + person + " NOT IN (SELECT " + person + earlier + " AND " + person + " IS NOT NULL)"
		}
	}
	// Each row gets a ticket from PostgreSQL's cryptographic generator, and the lowest tickets win.
	var winners int
	err = tx.raw.QueryRow(ctx, tableSQL(t.ID, `
		WITH entry AS MATERIALIZED (SELECT id, `+person+` AS person, gen_random_uuid() AS ticket FROM {rows} WHERE `+condition+`),
		best AS (SELECT DISTINCT ON (person) id, ticket FROM entry ORDER BY person, ticket),
		drawn AS (SELECT * FROM best ORDER BY ticket LIMIT `+args.add(lottery.Winners)+`),
		kept AS (INSERT INTO table_winners (draw_id, place, row_id, cells, matches, claimed_by, claimed_at)
			SELECT `+args.add(draw.ID)+`::bigint, row_number() OVER (ORDER BY ticket), id, cells, matches, claimed_by, claimed_at
			FROM drawn JOIN {rows} USING (id) RETURNING 1)
		SELECT (SELECT count(*) FROM entry), (SELECT count(*) FROM kept)`), args...).Scan(&draw.Entries, &winners)
	if err != nil {
		return draw, err
	}
	if winners < lottery.Winners {
		return draw, invalid.New("winners", "nothing was drawn: only %d can win, and you asked for %d", winners, lottery.Winners)
	}
	if _, err := tx.raw.Exec(ctx, "UPDATE table_draws SET entries = $2 WHERE id = $1", draw.ID, draw.Entries); err != nil {
		return draw, err
	}
	draw.Winners, err = tx.Tables.rows(ctx, t, lottery.Filter.Zone, selectWinners, draw.ID)
	return draw, err
}

const selectWinners = "SELECT row_id, cells, claimed_by, claimed_at FROM table_winners WHERE draw_id = $1 ORDER BY place"

// Draws returns a table's draws, the newest first.
func (s Tables) Draws(ctx context.Context, t Table, zone *time.Location) ([]Draw, error) {
	rows, _ := s.sql.Query(ctx, `SELECT id, name, drawn_at, drawn_by, terms, entries,
		ARRAY(SELECT place FROM table_winners WHERE draw_id = id AND matches ? `+erasedMark+`)
		FROM table_draws WHERE table_id = $1 ORDER BY id DESC`, t.ID)
	draws, err := pgx.CollectRows(rows, func(row pgx.CollectableRow) (d Draw, err error) {
		err = row.Scan(&d.ID, &d.Name, &d.DrawnAt, &d.DrawnBy, &d.Terms, &d.Entries, &d.Erased)
		return d, err
	})
	for i := 0; i < len(draws) && err == nil; i++ {
		draws[i].Winners, err = s.rows(ctx, t, zone, selectWinners, draws[i].ID)
	}
	return draws, err
}
