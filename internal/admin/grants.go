package admin

import (
	"context"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/store"
)

// Grants are the ways in that one person has made, directly or through their tokens, and that still work.
type Grants struct {
	// Links holds the email addresses that invitations and reset links are for.
	Links []string
	// Tokens holds the names of API tokens.
	Tokens []string
}

// Grants returns everyone's grants, by their email address.
func (a People) Grants(ctx context.Context, by auth.Actor) (map[string]Grants, error) {
	if !by.Can(auth.Administer) {
		return nil, auth.ErrForbidden
	}
	return readGrants(ctx, a.store.People)
}

func readGrants(ctx context.Context, s store.People) (map[string]Grants, error) {
	tokens, err := s.Tokens(ctx)
	if err != nil {
		return nil, err
	}
	owners, err := s.PasswordLinkOwners(ctx)
	if err != nil {
		return nil, err
	}
	authors, err := readAuthors(ctx, s)
	if err != nil {
		return nil, err
	}
	all := map[string]Grants{}
	for _, token := range tokens {
		person := authors.personBehind(token.Actor().Name)
		grants := all[person]
		grants.Tokens = append(grants.Tokens, token.Name)
		all[person] = grants
	}
	for _, owner := range owners {
		if author := authors.ofLink(owner.Email); !author.gone {
			grants := all[author.person]
			grants.Links = append(grants.Links, owner.Email)
			all[author.person] = grants
		}
	}
	return all, nil
}

// endLinksOfGoneAuthors deletes the links whose author has been disabled, demoted
// or revoked. It comes after the audit entry that says so.
func (c *change) endLinksOfGoneAuthors() error {
	owners, err := c.tx.People.PasswordLinkOwners(c.ctx)
	if err != nil {
		return err
	}
	authors, err := readAuthors(c.ctx, c.tx.People)
	if err != nil {
		return err
	}
	for _, owner := range owners {
		if !authors.ofLink(owner.Email).gone {
			continue
		}
		if err := c.tx.People.DeletePasswordLink(c.ctx, owner.ID); err != nil {
			return err
		}
		if err := c.audit("ended", "password link", owner.Email, nil, nil); err != nil {
			return err
		}
	}
	return nil
}
