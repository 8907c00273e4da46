package admin

import (
	"context"
	"errors"
	"fmt"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/store"
)

// tokenPrefix lets people and secret scanners recognise a token that has strayed.
const tokenPrefix = "starhash_"

// CreateToken adds a token for the API and returns its secret, which cannot be read again.
func (a People) CreateToken(ctx context.Context, by auth.Actor, name string, role auth.Role) (string, error) {
	secret := tokenPrefix + auth.NewToken()
	err := a.changeAccess(ctx, by, func(c *change) error {
		faults := checkRole(role)
		faults.CheckName("name", name)
		if faults != nil {
			return faults
		}
		err := c.tx.People.AddToken(ctx, store.Token{Name: name, Role: role, CreatedBy: by.Name}, secret)
		if errors.Is(err, store.ErrExists) {
			return invalid.New("name", "there is a token named %s already: revoke it, or choose another name", name)
		}
		if err != nil {
			return err
		}
		return c.audit("created", "token", name, nil, access{Role: role})
	})
	if err != nil {
		return "", err
	}
	return secret, nil
}

// RevokeToken makes a token worthless at once, and the links that it made.
func (a People) RevokeToken(ctx context.Context, by auth.Actor, name string) error {
	return a.changeAccess(ctx, by, func(c *change) error { return c.revokeTokens(name) })
}

// RevokeTokensOf revokes the tokens that a person made, directly or through other tokens.
func (a People) RevokeTokensOf(ctx context.Context, by auth.Actor, id int64) error {
	return a.toPerson(ctx, by, id, (*change).revokeTokensOf)
}

func (c *change) revokeTokensOf(user auth.User) error {
	grants, err := readGrants(c.ctx, c.tx.People)
	if err != nil {
		return err
	}
	return c.revokeTokens(grants[user.Email].Tokens...)
}

func (c *change) revokeTokens(names ...string) error {
	for _, name := range names {
		token, err := c.tx.People.DeleteToken(c.ctx, name)
		if err != nil {
			return fmt.Errorf("token %s: %w", name, err)
		}
		if err := c.audit("revoked", "token", name, access{Role: token.Role}, nil); err != nil {
			return err
		}
	}
	return c.endLinksOfGoneAuthors()
}

// Tokens lists the tokens that work.
func (a People) Tokens(ctx context.Context, by auth.Actor) ([]Token, error) {
	if !by.Can(auth.Administer) {
		return nil, auth.ErrForbidden
	}
	return a.store.People.Tokens(ctx)
}

// ActorOfToken returns the program that an API token's secret stands for, or ErrNotFound.
func (a Access) ActorOfToken(ctx context.Context, secret string) (auth.Actor, error) {
	token, err := a.store.People.UseToken(ctx, secret)
	if err != nil {
		return auth.Actor{}, err
	}
	return token.Actor(), nil
}
