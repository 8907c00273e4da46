package insight

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/starhash/starhash/internal/menu"
)

// names puts counts into the words of the version that they were counted in.
// A submenu has the words of its live version.
type names struct {
	reader    Reader
	query     Query
	documents map[Scope]*menu.Document
	err       error
}

func newNames(reader Reader, q Query) *names {
	return &names{reader: reader, query: q, documents: map[Scope]*menu.Document{}}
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

// body returns a step, or nil, and its menu's default language.
func (n *names) body(ctx context.Context, version int, id string) (menu.Body, string) {
	name := n.query.Menu
	if submenu, step, inside := strings.Cut(id, "/"); inside {
		name, id, version = submenu, step, 0
	}
	if doc := n.document(ctx, name, version); doc != nil {
		if step := doc.Step(id); step != nil {
			return step.Body, doc.LanguagesOrDefault()[0]
		}
	}
	return nil, ""
}

// title returns what an author knows a step by.
func (n *names) title(ctx context.Context, version int, id string) string {
	body, language := n.body(ctx, version, id)
	var text menu.Text
	switch b := body.(type) {
	case nil:
		return id
	case *menu.Choice:
		text = b.Text
	case *menu.Input:
		text = b.Text
	case *menu.Notice:
		text = b.Text
	case *menu.End:
		text = b.Text
	}
	line, _, _ := strings.Cut(text.In(language, language), "\n")
	return cmp.Or(body.Head().Title, line, id)
}

// option returns the label of a choice's field, and any other name as it is.
func (n *names) option(ctx context.Context, version int, id, field string) string {
	body, language := n.body(ctx, version, id)
	choice, isChoice := body.(*menu.Choice)
	if isChoice && field == "list" {
		return "An entry of the list"
	}
	number, isOption := strings.CutPrefix(field, "options.")
	if index, err := strconv.Atoi(number); isChoice && isOption && err == nil && index < len(choice.Options) {
		return choice.Options[index].Label.In(language, language)
	}
	return field
}

// inMenuOrder sorts by the place of a step in the menu. Submenus and removed steps come last.
func inMenuOrder[T any](ctx context.Context, n *names, items []T, step func(T) string) {
	places := map[string]int{}
	if doc := n.document(ctx, n.query.Menu, n.query.Version); doc != nil {
		for i, s := range doc.Steps {
			places[s.ID] = i - len(doc.Steps)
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
