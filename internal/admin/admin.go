// Package admin is the one door to what is stored, for pages, the API and commands.
// Every operation checks the actor's permission. A read masks what the actor may
// not see. A change is validated, and audited in the same transaction.
package admin

import (
	"context"
	"sync"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/store"
)

// Admin carries out operations on one database. Its own methods concern the whole
// installation. Accounts, services, rules and codes are each a Kind.
type Admin struct {
	Menus     Menus
	Insight   Insight
	Campaigns Campaigns
	Tables    Tables
	Sessions  Sessions
	Ledger    Ledger
	People    People
	Access    Access

	*core
}

type (
	// Menus drafts, publishes and reads menus.
	Menus struct{ *core }
	// Insight reads what subscribers do in menus.
	Insight struct{ *core }
	// Campaigns manages campaigns, single pushes and opt-outs.
	Campaigns struct{ *core }
	// Tables manages tables: their columns, rows, imports and draws.
	Tables struct{ *core }
	// Sessions reads past sessions.
	Sessions struct{ *core }
	// Ledger reads, corrects, closes and reconciles charges.
	Ledger struct{ *core }
	// People is what an admin does about people and tokens.
	People struct{ *core }
	// Access is how people and programs prove who they are.
	Access struct{ *core }
)

// core is what the parts of an Admin share.
type core struct {
	store *store.Store
	// guesses counts the wrong passwords and codes that this process has seen.
	guesses auth.Throttle
	// samples holds a tableSample for each table that the builder has checked a menu against, by id.
	samples sync.Map
}

// New returns the operations on a store.
func New(s *store.Store) *Admin {
	c := &core{store: s}
	return &Admin{Menus{c}, Insight{c}, Campaigns{c}, Tables{c}, Sessions{c}, Ledger{c}, People{c}, Access{c}, c}
}

// Ping reports whether the database answers.
func (a *Admin) Ping(ctx context.Context) error { return a.store.Ping(ctx) }
