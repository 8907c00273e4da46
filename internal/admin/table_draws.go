package admin

import (
	"context"
	"encoding/json"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/store"
	"github.com/starhash/starhash/internal/table"
)

// MaxWinners is how many winners one draw can have.
const MaxWinners = 1000

// DrawTerms ask for a draw.
type DrawTerms struct {
	// Name can be drawn once for each table.
	Name    string    `json:"name"`
	Winners int       `json:"winners"`
	Search  RowSearch `json:"search"`
	// OnePer is a column, such as claimed_by, in which no two winners are alike. Each row is still a chance.
	OnePer string `json:"one_per,omitempty"`
	// SkipWinners leaves out the table's earlier winners.
	SkipWinners bool `json:"skip_winners,omitempty"`
}

// Draw is a draw that has been made.
type Draw struct {
	ID      int64
	Name    string
	DrawnAt time.Time
	DrawnBy string
	Terms   DrawTerms
	// Entries counts the rows that could have won.
	Entries int64
	// Columns are those that the winners' cells follow, which are the table's.
	Columns []table.Column
	// Winners are in the order drawn, and as they were then.
	Winners []table.Row
	// Erased holds the places, from 1, whose subscribers have been erased. They keep what the table's row keeps.
	Erased []int
}

// Draw picks winners at random from the rows that a search finds, and keeps them.
func (a Tables) Draw(ctx context.Context, by auth.Actor, name string, terms DrawTerms) (Draw, error) {
	if !by.Can(auth.EditMenus) {
		return Draw{}, auth.ErrForbidden
	}
	t, filter, err := a.filter(ctx, by, name, terms.Search)
	if err != nil {
		return Draw{}, err
	}
	terms.Name = strings.TrimSpace(terms.Name)
	terms.Search = terms.Search.masked(t)
	if err := terms.check(t); err != nil {
		return Draw{}, err
	}
	draw := store.Draw{Name: terms.Name, DrawnBy: by.Name}
	if draw.Terms, err = json.Marshal(terms); err != nil {
		return Draw{}, err
	}
	lottery := store.Lottery{Filter: filter, Winners: terms.Winners, OnePer: terms.OnePer, SkipWinners: terms.SkipWinners}
	err = a.doInBulk(ctx, by, auth.EditMenus, func(c *change) error {
		if draw, err = c.tx.AddDraw(ctx, t, draw, lottery); err != nil {
			return err
		}
		var rows []int64
		for _, winner := range draw.Winners {
			rows = append(rows, winner.ID)
		}
		return c.audit("drew", "winners", name+": "+terms.Name, nil, map[string]any{"terms": terms, "entries": draw.Entries, "winning_rows": rows})
	})
	if err != nil {
		return Draw{}, err
	}
	return drawFor(by, t, draw)
}

func (terms DrawTerms) check(t Table) error {
	const longestName = 100
	var refused invalid.Fields
	if terms.Name == "" || utf8.RuneCountInString(terms.Name) > longestName {
		refused.Add("name", "give the draw a name of up to %d characters, such as Week 1", longestName)
	}
	if terms.Winners < 1 || terms.Winners > MaxWinners {
		refused.Add("winners", "a draw has 1 to %d winners", MaxWinners)
	}
	if _, known := t.TypeOf(terms.OnePer); terms.OnePer != "" && !known {
		refused.Add("one_per", "%s has no column %q", t.Name, terms.OnePer)
	}
	return refused.Err()
}

// Draws returns a table's draws, the newest first.
func (a Tables) Draws(ctx context.Context, by auth.Actor, name string) ([]Draw, error) {
	t, filter, err := a.filter(ctx, by, name, RowSearch{})
	if err != nil {
		return nil, err
	}
	stored, err := a.store.Tables.Draws(ctx, t, filter.Zone)
	draws := make([]Draw, len(stored))
	for i := 0; i < len(stored) && err == nil; i++ {
		draws[i], err = drawFor(by, t, stored[i])
	}
	return draws, err
}

func drawFor(by auth.Actor, t Table, stored store.Draw) (Draw, error) {
	draw := Draw{ID: stored.ID, Name: stored.Name, DrawnAt: stored.DrawnAt, DrawnBy: stored.DrawnBy, Entries: stored.Entries}
	draw.Columns = t.Columns
	draw.Erased = stored.Erased
	draw.Winners = rowsFor(by, &t.Definition, stored.Winners)
	err := json.Unmarshal(stored.Terms, &draw.Terms)
	return draw, err
}
