package store

import (
	"context"
	"errors"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/store/db"
)

// ErrExists is the error for adding a thing that is already stored.
var ErrExists = errors.New("already exists")

func userOf(row db.User) auth.User {
	return auth.User{
		ID: row.ID, Email: row.Email, Role: auth.Role(row.Role), PasswordHash: row.PasswordHash, CreatedAt: row.CreatedAt,
	}
}

// AddUser stores a new person.
func (s *Store) AddUser(ctx context.Context, user auth.User) (auth.User, error) {
	row, err := s.q.AddUser(ctx, user.Email, string(user.Role), user.PasswordHash)
	if errors.Is(err, pgx.ErrNoRows) {
		err = ErrExists
	}
	return userOf(row), err
}

// UserByEmail finds a person by their address in lower case.
func (s *Store) UserByEmail(ctx context.Context, email string) (auth.User, error) {
	row, err := s.q.UserByEmail(ctx, clean(email))
	return userOf(row), found(err)
}

// HasAdmin reports whether the first admin has been created.
func (s *Store) HasAdmin(ctx context.Context) (bool, error) { return s.q.HasAdmin(ctx) }

// AddSignIn lets a token stand for a person until it expires.
func (s *Store) AddSignIn(ctx context.Context, token string, userID int64, expires time.Time) error {
	return s.q.AddSignIn(ctx, auth.TokenHash(token), userID, expires)
}

// UserBySignIn finds the person whom a token stands for.
func (s *Store) UserBySignIn(ctx context.Context, token string) (auth.User, error) {
	row, err := s.q.UserBySignIn(ctx, auth.TokenHash(token))
	return userOf(row), found(err)
}

// DeleteSignIn makes a token worthless.
func (s *Store) DeleteSignIn(ctx context.Context, token string) error {
	return s.q.DeleteSignIn(ctx, auth.TokenHash(token))
}

// AddSetupLink lets a token create the first admin until it expires.
func (s *Store) AddSetupLink(ctx context.Context, token string, expires time.Time) error {
	return s.q.AddSetupLink(ctx, auth.TokenHash(token), expires)
}

// SetupLinkWorks reports whether a token may still create the first admin.
func (s *Store) SetupLinkWorks(ctx context.Context, token string) (bool, error) {
	return s.q.SetupLinkWorks(ctx, auth.TokenHash(token))
}

// DeleteSetupLinks makes every setup link worthless.
func (s *Store) DeleteSetupLinks(ctx context.Context) error { return s.q.DeleteSetupLinks(ctx) }
