package admin

import (
	"cmp"
	"context"

	"github.com/starhash/starhash/internal/store"
)

// authors says who made each password link and token. It is read from the audit
// log, which every release writes in the transaction that makes them, and which
// still knows a token that has been revoked.
type authors struct {
	// links has each person's latest link, by their email address.
	links map[string]*linkAuthor
	// tokens has the person behind each token, by the token's name as an actor.
	tokens map[string]string
}

type linkAuthor struct {
	// actor made the link. If that is a token, person is who is behind the token.
	actor, person string
	// gone is set if either has since been disabled, demoted or revoked.
	gone bool
}

func readAuthors(ctx context.Context, s store.People) (authors, error) {
	history, err := s.AccessHistory(ctx)
	a := authors{links: map[string]*linkAuthor{}, tokens: map[string]string{}}
	for _, entry := range history {
		switch entry.Action + " " + entry.Kind {
		case "added person", "created password link":
			a.links[entry.Subject] = &linkAuthor{actor: entry.Actor, person: a.personBehind(entry.Actor)}
		case "created token":
			a.tokens[tokenActor(entry.Subject)] = a.personBehind(entry.Actor)
		case "disabled person", "changed person":
			// Only admins make links, so for an author a change of role is a demotion.
			a.markGone(entry.Subject)
		case "revoked token":
			a.markGone(tokenActor(entry.Subject))
		}
	}
	return a, err
}

func tokenActor(name string) string { return store.Token{Name: name}.Actor().Name }

// personBehind follows a token back to whoever began its chain. Any other actor stands for itself.
func (a authors) personBehind(actor string) string { return cmp.Or(a.tokens[actor], actor) }

func (a authors) markGone(actor string) {
	for _, link := range a.links {
		if link.actor == actor || link.person == actor {
			link.gone = true
		}
	}
}

// ofLink returns the author of a person's link.
func (a authors) ofLink(email string) linkAuthor {
	if link := a.links[email]; link != nil {
		return *link
	}
	return linkAuthor{}
}
