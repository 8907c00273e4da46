// Package auth owns who may do what, and the secrets that prove it: roles,
// passwords, tokens, and the encryption of stored credentials.
package auth

import (
	"errors"
	"slices"
)

// Role is a person's or a token's job.
type Role string

// The roles.
const (
	Admin    Role = "admin"
	Marketer Role = "marketer"
	Operator Role = "operator"
	Finance  Role = "finance"
)

// Roles lists every role.
var Roles = []Role{Admin, Marketer, Operator, Finance}

var purposes = map[Role]string{
	Admin:    "everything, with people, tokens and the audit log",
	Marketer: "builds and publishes menus; sees numbers masked",
	Operator: "manages accounts, codes and services",
	Finance:  "manages charging rules and the ledger",
}

// Purpose says in a few words what the role may do.
func (r Role) Purpose() string { return purposes[r] }

// Permission is something that a role may do.
type Permission string

// The permissions.
const (
	// Public needs no sign-in, and SignedIn needs no particular role.
	Public   Permission = "public"
	SignedIn Permission = "signed-in"

	ViewMenus Permission = "view menus"
	EditMenus Permission = "edit menus"
	UsePhone  Permission = "use the test phone"
	// The network is accounts, service codes and services.
	ViewNetwork   Permission = "view the network"
	ManageNetwork Permission = "manage the network"
	ViewSessions  Permission = "view sessions"
	SeeNumbers    Permission = "see subscribers' numbers"
	ViewCharges   Permission = "view charges"
	ManageCharges Permission = "manage charging"
	// Administer covers people, tokens, the audit log and installation-wide settings.
	Administer Permission = "administer Starhash"
)

// grants lists, for each permission, the roles that have it besides Admin.
var grants = map[Permission][]Role{
	SignedIn:      {Marketer, Operator, Finance},
	ViewMenus:     {Marketer, Operator},
	EditMenus:     {Marketer},
	UsePhone:      {Marketer, Operator},
	ViewNetwork:   {Operator},
	ManageNetwork: {Operator},
	ViewSessions:  {Marketer, Operator, Finance},
	SeeNumbers:    {Operator, Finance},
	ViewCharges:   {Finance},
	ManageCharges: {Finance},
	Administer:    {},
}

// ErrForbidden is the error for an action that the actor's role does not allow.
var ErrForbidden = errors.New("your role does not allow that")

// Actor is whoever asks for an action. The zero Actor is a stranger.
type Actor struct {
	// Name is what the audit log says: an email address, a token's name, or the like.
	Name string
	Role Role
	// UserID is 0 unless the actor is a person who has signed in.
	UserID int64
}

// CommandLine acts for whoever runs a command, who holds the database anyway.
var CommandLine = Actor{Name: "command line", Role: Admin}

// Can reports whether the actor has a permission. Nobody has an unknown one.
func (a Actor) Can(p Permission) bool {
	roles, known := grants[p]
	return p == Public || known && (a.Role == Admin || slices.Contains(roles, a.Role))
}
