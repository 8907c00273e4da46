// Package page owns what the handlers of all pages share: how a section
// declares its routes, and how a request is answered.
package page

import (
	"log/slog"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/node"
	"github.com/starhash/starhash/internal/node/demo"
)

// App is what handlers work with. They reach what is stored only through Admin.
type App struct {
	Admin *admin.Admin
	Node  *node.Node
	// USSDListen is where aggregators call, if that is not where the pages are.
	USSDListen string
	// USSDURL is the address at which aggregators reach us, if it was given. It has no last slash.
	USSDURL string
	// Demo is nil unless simulated gateways are running.
	Demo *demo.Demo
	Log  *slog.Logger
	// Sections is all of the site, in the side bar's order.
	Sections []Section
}

// Group is a heading of the side bar.
type Group string

// The groups. Own is the corner that belongs to whoever has signed in.
const (
	Build      Group = "Build"
	Operate    Group = "Operate"
	Finance    Group = "Finance"
	Administer Group = "Administer"
	Own        Group = "Own"
)

// Section is one thing that a user manages.
type Section struct {
	// Group is empty for a section that has no entry in the side bar. Otherwise
	// the first route is the entry's address, and decides who sees it.
	Group       Group
	Title, Icon string
	Routes      []Route
}

// Route is an address and who may use it.
type Route struct {
	Method, Pattern string
	Need            auth.Permission
	// Handle answers the request, or returns an error that becomes the answer.
	Handle func(*Request) error
	// MaxBody limits the request's body, in bytes. The default suits a form.
	MaxBody int64
}

// Get declares a route that shows something.
func Get(pattern string, need auth.Permission, handle func(*Request) error) Route {
	return Route{Method: "GET", Pattern: pattern, Need: need, Handle: handle}
}

// Post declares a route that does something.
func Post(pattern string, need auth.Permission, handle func(*Request) error) Route {
	return Route{Method: "POST", Pattern: pattern, Need: need, Handle: handle}
}

// Accepting returns the route with room for a larger body.
func (r Route) Accepting(bytes int64) Route {
	r.MaxBody = bytes
	return r
}
