package engine

import (
	"time"

	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/engine/backend"
	"github.com/starhash/starhash/internal/engine/carrier"
	"github.com/starhash/starhash/internal/engine/routing"
	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/table"
)

// Config is an installation at one moment. Nothing changes it, and a session
// keeps the one that it began with, and so its menu's version and its prices.
type Config struct {
	Zone     *time.Location
	Routes   *routing.Table
	Menus    map[string]*Menu
	Rules    map[string]billing.Rule
	Services map[string]*backend.Client
	Tables   map[string]*Table
	// Carriers has the accounts that charge through a service, by name.
	Carriers map[string]*carrier.Client
	// rulesByCode is made by Configure.
	rulesByCode map[string]codeRules
	// pretended is what a draft would have written. It is set in a copy that is that session's own.
	pretended *table.Overlay
}

// Menu is the live version of a menu.
type Menu struct {
	Program *menu.Program
	Version int
	// Draft, if there is one, is what the numbers in Testers get in place of Program.
	Draft   *menu.Program
	Testers map[string]bool
}
