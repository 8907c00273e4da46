package store

import (
	"context"
	"errors"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/starhash/starhash/internal/engine/backend"
)

// ServiceToken makes Live a backend.TokenStore. A token that cannot be read counts as none.
func (s Live) ServiceToken(ctx context.Context, service string) (token backend.Token, err error) {
	sealed, err := s.q.ServiceToken(ctx, service)
	if err != nil && !errors.Is(err, pgx.ErrNoRows) {
		return token, err
	}
	_ = s.unseal("token of "+service, sealed, &token)
	return token, nil
}

// ClaimServiceToken reports whether this node is now the one to fetch a token.
func (s Live) ClaimServiceToken(ctx context.Context, service string, lasts time.Duration) (bool, error) {
	rows, err := s.q.ClaimServiceToken(ctx, service, lasts.Seconds())
	return rows == 1, err
}

// SaveServiceToken ends a claim, and stores the token unless that is the zero one.
func (s Live) SaveServiceToken(ctx context.Context, service string, token backend.Token) (err error) {
	var sealed []byte
	if token.Value != "" {
		if sealed, err = s.seal("token of "+service, token); err != nil {
			return err
		}
	}
	return s.q.SaveServiceToken(ctx, sealed, service)
}
