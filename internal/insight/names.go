package insight

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/diff"
)

// names finds the titles and labels for counts, in the version that they were counted in.
// For a submenu it uses the live version.
type names struct {
	reader    Reader
	query     Query
	documents map[Scope]*menu.Document
	titles    map[*menu.Document]map[string]string
	err       error
}

func newNames(reader Reader, q Query) *names {
	return &names{reader: reader, query: q, documents: map[Scope]*menu.Document{}, titles: map[*menu.Document]map[string]string{}}
}

func (n *names) document(ctx context.Context, name string, version int) *menu.Document {
	scope := Scope{Menu: name, Version: version}
	doc, known := n.documents[scope]
	if !known && n.err == nil {
		doc, n.err = n.reader.PublishedDocument(ctx, name, version)
		n.documents[scope] = doc
	}
	return doc
}

// find returns the menu that has a step, or nil, and the step's id in it.
func (n *names) find(ctx context.Context, version int, id string) (*menu.Document, string) {
	name := n.query.Menu
	if submenu, step, inside := strings.Cut(id, "/"); inside {
		name = submenu
		id = step
		version = 0
	}
	return n.document(ctx, name, version), id
}

// body returns a step, or nil, and its menu's default language.
func (n *names) body(ctx context.Context, version int, id string) (menu.Body, string) {
	if doc, id := n.find(ctx, version, id); doc != nil && doc.Step(id) != nil {
		return doc.Step(id).Body, doc.LanguagesOrDefault()[0]
	}
	return nil, ""
}

// title returns what the builder calls a step.
func (n *names) title(ctx context.Context, version int, id string) string {
	doc, step := n.find(ctx, version, id)
	if doc != nil && n.titles[doc] == nil {
		n.titles[doc] = diff.Names(doc)
	}
	return cmp.Or(n.titles[doc][step], id)
}

// option returns the label of a choice's field, the name of a language, and any other name as it is.
func (n *names) option(ctx context.Context, version int, id, field string) string {
	body, language := n.body(ctx, version, id)
	if chooser, ok := body.(menu.Chooser); ok {
		return chooser.OptionName(field, language)
	}
	return field
}

// inMenuOrder sorts by the place of a step in the builder's outline. Submenus and removed steps come last.
func inMenuOrder[T any](ctx context.Context, n *names, items []T, step func(T) string) {
	places := map[string]int{}
	if doc := n.document(ctx, n.query.Menu, n.query.Version); doc != nil {
		for i, id := range diff.Order(doc) {
			places[id] = i - len(doc.Steps)
		}
	}
	slices.SortStableFunc(items, func(a, b T) int { return places[step(a)] - places[step(b)] })
}

// Share is how many gave one answer.
type Share struct {
	Label string `json:"label"`
	Count int64  `json:"count"`
}

func addShare(shares []Share, label string, count int64) []Share {
	if at := slices.IndexFunc(shares, func(s Share) bool { return s.Label == label }); at >= 0 {
		shares[at].Count += count
		return shares
	}
	return append(shares, Share{label, count})
}
