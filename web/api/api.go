// Package api owns the JSON API under /api/v1. Each resource is one file, which
// registers its endpoints; the routes and the OpenAPI document are both made from them.
package api

import (
	"cmp"
	"errors"
	"io"
	"net/http"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"github.com/google/uuid"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/lib/yamlfile"
	"github.com/starhash/starhash/web/page"
)

const base = page.APIPrefix + "v1"

// endpoint is a route, with what the OpenAPI document says of it.
type endpoint struct {
	// ID names the operation in generated clients. Path follows base.
	ID, Method, Path, Summary string
	Need                      auth.Permission
	// Query lists the parameters that it takes; any other is refused.
	Query []parameter
	// Body is the type that it reads, if any.
	Body reflect.Type
	// MaxBody is in bytes, and 0 for a body of JSON.
	MaxBody int64
	// Answers gives the type of body, or nil, for each status that is not an error.
	Answers answers
	Handle  func(*page.Request) error
}

type answers map[int]reflect.Type

type parameter struct {
	Name, Description string
	// Schema is nil for any text.
	Schema object
}

// hasMembers reports whether the parameter is given as name[member]=value.
func (p parameter) hasMembers() bool { return p.Schema["type"] == "object" }

var memberName = regexp.MustCompile(`^(\w+)\[(.+)\]$`)

// members reads a parameter that has them.
func members(r *page.Request, name string) map[string]string {
	found := map[string]string{}
	for given := range r.Form {
		if parts := memberName.FindStringSubmatch(given); parts != nil && parts[1] == name {
			found[parts[2]] = r.Field(given)
		}
	}
	return found
}

var endpoints []endpoint

// register adds a resource's endpoints. It belongs in an init function.
func register(more ...endpoint) { endpoints = append(endpoints, more...) }

// Section declares the routes.
func Section() page.Section {
	var section page.Section
	for _, e := range endpoints {
		route := page.Route{Method: e.Method, Pattern: base + e.Path, Need: e.Need, Handle: e.serve}
		if e.Body != nil {
			route = route.Accepting(cmp.Or(e.MaxBody, yamlfile.MaxBytes))
		}
		section.Routes = append(section.Routes, route)
	}
	return section
}

// serve refuses a parameter that would be ignored, since a mistyped filter would select everything.
func (e endpoint) serve(r *page.Request) error {
	var known []string
	for _, p := range e.Query {
		if !p.hasMembers() {
			known = append(known, p.Name)
			continue
		}
		known = append(known, p.Name+"[column]")
		for member := range members(r, p.Name) {
			known = append(known, p.Name+"["+member+"]")
		}
	}
	for name, values := range r.Form {
		switch {
		case len(known) == 0:
			return invalid.New(name, "this address takes no parameters")
		case !slices.Contains(known, name):
			return invalid.New(name, "unknown parameter; %s", yamlfile.Suggest(name, known))
		case len(values) > 1:
			return invalid.New(name, "give this parameter once")
		}
	}
	return e.Handle(r)
}

// readObject parses the request's body.
func readObject(r *page.Request) (*yamlfile.Node, error) {
	data, err := io.ReadAll(r.Body)
	if err != nil {
		return nil, err
	}
	root, err := yamlfile.Parse(data)
	if mistake, ok := errors.AsType[*yamlfile.Error](err); ok && len(mistake.Path) > 0 {
		return nil, invalid.New(strings.Join(mistake.Path, "."), "%s", mistake.Message)
	}
	if err != nil {
		return nil, page.Refusal{Status: http.StatusBadRequest, Reason: "The body cannot be read: " + err.Error()}
	}
	if root.Kind != yamlfile.Map {
		return nil, page.Refusal{Status: http.StatusBadRequest, Reason: "The body must be a JSON object."}
	}
	return root, nil
}

// decode reads the request's body as a setup file's entry is read, naming each key that is unknown.
func decode(r *page.Request, into any) error {
	root, err := readObject(r)
	if err != nil {
		return err
	}
	var faults invalid.Fields
	for _, mistake := range yamlfile.Decode(root, into) {
		faults.Add(strings.Join(mistake.Path, "."), "%s", mistake.Message)
	}
	return faults.Err()
}

// idOf reads the address's {id}.
func idOf(r *page.Request) (uuid.UUID, error) {
	id, err := uuid.Parse(r.Param("id"))
	if err != nil {
		return id, admin.ErrNotFound
	}
	return id, nil
}

func convert[From, To any](items []From, one func(From) To) []To {
	converted := make([]To, len(items))
	for i, item := range items {
		converted[i] = one(item)
	}
	return converted
}
