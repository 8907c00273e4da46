package store

import (
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/store/db"
)

// Parts is the store, divided by what is stored. The parts of a Store use its pools,
// and the parts of a Tx use that transaction and nothing else.
type Parts struct {
	Config    Config
	Menus     Menus
	People    People
	Ledger    Ledger
	Records   Records
	Insight   Insight
	Campaigns Campaigns
	Tables    Tables
}

type (
	// Config holds the settings, accounts, services, rules and codes.
	Config struct{ *conn }
	// Menus holds versions, drafts, schedules and test numbers, and knows what menus and their routes use.
	Menus struct{ *conn }
	// People holds users, sign-ins, tokens and the audit log.
	People struct{ *conn }
	// Ledger holds charges, closed periods and billing files.
	Ledger struct{ *conn }
	// Records holds past sessions, and what menus remember of subscribers.
	Records struct{ *conn }
	// Insight holds roll-ups and subscribers' answers.
	Insight struct{ *conn }
	// Campaigns holds campaigns, pushes and opt-outs.
	Campaigns struct{ *conn }
	// Tables holds tables, with their rows, imports and draws.
	Tables struct{ *conn }
)

// Live is what live sessions read and write. It has connections of its own, and so is not part of a Tx.
type Live struct {
	*conn
	pool *pgxpool.Pool
}

// Upkeep drops what is old, and tidies up after nodes that died. It makes its own transactions.
type Upkeep struct {
	*conn
	pool *pgxpool.Pool
	live Live
}

// conn is a part's way to the database.
type conn struct {
	q *db.Queries
	// sql is q's way to the database, for queries that are made at run time.
	sql db.DBTX
	// searches reads pages of records, and totals adds records up.
	searches, totals db.DBTX
	// all holds the other parts that use this conn.
	all Parts

	box        *auth.Box
	partitions *partitions
}

// through returns a conn like this one, with other ways to the database.
func (c conn) through(queries, searches, totals db.DBTX) *conn {
	c.q = db.New(queries)
	c.sql = queries
	c.searches = searches
	c.totals = totals
	c.all = Parts{Config{&c}, Menus{&c}, People{&c}, Ledger{&c}, Records{&c}, Insight{&c}, Campaigns{&c}, Tables{&c}}
	return &c
}
