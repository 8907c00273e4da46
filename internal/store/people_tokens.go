package store

import (
	"context"
	"time"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/store/db"
)

// Token is what is kept of a program's key to the API.
type Token struct {
	Name      string
	Role      auth.Role
	CreatedBy string
	CreatedAt time.Time
	// UsedAt is nil for a token that has never been used.
	UsedAt *time.Time
}

// Actor returns the token as the author of actions.
func (t Token) Actor() auth.Actor { return auth.Actor{Name: "token " + t.Name, Role: t.Role} }

func tokenOf(row db.ApiToken) Token {
	return Token{row.Name, auth.Role(row.Role), row.CreatedBy, row.CreatedAt, row.UsedAt}
}

// AddToken stores a token with the hash of its secret.
func (s People) AddToken(ctx context.Context, token Token, secret string) error {
	added, err := s.q.AddToken(ctx, db.AddTokenParams{
		Name: token.Name, TokenHash: auth.TokenHash(secret), Role: string(token.Role), CreatedBy: token.CreatedBy,
	})
	if err == nil && added == 0 {
		return ErrExists
	}
	return err
}

// Tokens lists the tokens that work.
func (s People) Tokens(ctx context.Context) ([]Token, error) {
	rows, err := s.q.Tokens(ctx)
	return each(rows, tokenOf), err
}

// UseToken finds the token that has a secret, and notes the time.
func (s People) UseToken(ctx context.Context, secret string) (Token, error) {
	row, err := s.q.UseToken(ctx, auth.TokenHash(secret))
	return tokenOf(row), found(err)
}

// DeleteToken makes a token worthless, and returns what it was.
func (s People) DeleteToken(ctx context.Context, name string) (Token, error) {
	row, err := s.q.DeleteToken(ctx, clean(name))
	return tokenOf(row), found(err)
}
