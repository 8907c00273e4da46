package admin

import (
	"context"
	"errors"
	"fmt"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/invalid"
	"github.com/starhash/starhash/internal/store"
)

// tokenPrefix lets people and secret scanners recognise a token that has strayed.
const tokenPrefix = "starhash_"

// CreateToken adds a token for the API and returns its secret, which cannot be read again.
func (a *Admin) CreateToken(ctx context.Context, by auth.Actor, name string, role auth.Role) (string, error) {
	secret := tokenPrefix + auth.NewToken()
	err := a.do(ctx, by, auth.Administer, func(c *change) error {
		faults := checkRole(role)
		if faults.CheckName("name", name); faults != nil {
			return faults
		}
		err := c.tx.AddToken(ctx, store.Token{Name: name, Role: role, CreatedBy: by.Name}, secret)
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

// RevokeToken makes a token worthless at once.
func (a *Admin) RevokeToken(ctx context.Context, by auth.Actor, name string) error {
	return a.do(ctx, by, auth.Administer, func(c *change) error {
		token, err := c.tx.DeleteToken(ctx, name)
		if err != nil {
			return fmt.Errorf("token %s: %w", name, err)
		}
		return c.audit("revoked", "token", name, access{Role: token.Role}, nil)
	})
}
