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
		Disabled: row.Disabled, TwoStep: row.TwoStep, SignedInAt: row.SignedInAt,
	}
}

// AddUser stores a new person.
func (s People) AddUser(ctx context.Context, user auth.User) (auth.User, error) {
	row, err := s.q.AddUser(ctx, user.Email, string(user.Role), user.PasswordHash)
	if errors.Is(err, pgx.ErrNoRows) {
		err = ErrExists
	}
	return userOf(row), err
}

// UserByEmail finds a person by their address in lower case.
func (s People) UserByEmail(ctx context.Context, email string) (auth.User, error) {
	row, err := s.q.UserByEmail(ctx, clean(email))
	return userOf(row), found(err)
}

// HasAdmin reports whether the first admin has been created.
func (s People) HasAdmin(ctx context.Context) (bool, error) { return s.q.HasAdmin(ctx) }

// User finds a person by id.
func (s People) User(ctx context.Context, id int64) (auth.User, error) {
	row, err := s.q.User(ctx, id)
	return userOf(row), found(err)
}

// Users lists everyone, the disabled last.
func (s People) Users(ctx context.Context) ([]auth.User, error) {
	rows, err := s.q.Users(ctx)
	return each(rows, userOf), err
}

// SetAccess sets a person's role, and whether they are kept out.
func (s People) SetAccess(ctx context.Context, id int64, role auth.Role, disabled bool) error {
	return s.q.SetAccess(ctx, id, string(role), disabled)
}

// SetPassword replaces the hash of a person's password.
func (s People) SetPassword(ctx context.Context, id int64, hash string) error {
	return s.q.SetPassword(ctx, id, hash)
}

// SetTOTPSecret turns two-step sign-in off, and keeps the secret, unless it is
// empty, for UseTOTPStep to turn it on with.
func (s People) SetTOTPSecret(ctx context.Context, user auth.User, secret string) error {
	if secret == "" {
		return s.q.SetTOTP(ctx, user.ID, nil)
	}
	return s.q.SetTOTP(ctx, user.ID, s.box.Seal("totp "+user.Email, secret))
}

// TOTPSecret returns a person's secret, or ErrNotFound if they have none.
func (s People) TOTPSecret(ctx context.Context, id int64) (string, error) {
	row, err := s.q.User(ctx, id)
	if err != nil {
		return "", found(err)
	}
	if row.SealedTotp == nil {
		return "", ErrNotFound
	}
	return s.box.Open("totp "+row.Email, row.SealedTotp)
}

// UseTOTPStep spends the code of a time step and all before it, and turns
// two-step sign-in on. It reports false if the code was spent already.
func (s People) UseTOTPStep(ctx context.Context, id, step int64) (bool, error) {
	changed, err := s.q.UseTOTPStep(ctx, id, step)
	return changed == 1, err
}

// AddSignIn lets a token stand for a person until it expires. With needsCode,
// only UserAwaitingCode knows the token.
func (s People) AddSignIn(ctx context.Context, token string, userID int64, expires time.Time, needsCode bool) error {
	err := s.q.AddSignIn(ctx, db.AddSignInParams{
		TokenHash: auth.TokenHash(token), UserID: userID, ExpiresAt: expires, NeedsCode: needsCode,
	})
	if err != nil || needsCode {
		return err
	}
	return s.q.NoteSignIn(ctx, userID)
}

// UserBySignIn finds the person whom a token stands for.
func (s People) UserBySignIn(ctx context.Context, token string) (auth.User, error) {
	row, err := s.q.UserBySignIn(ctx, auth.TokenHash(token), false)
	return userOf(row), found(err)
}

// UserAwaitingCode finds the person who got a token for their password alone.
func (s People) UserAwaitingCode(ctx context.Context, token string) (auth.User, error) {
	row, err := s.q.UserBySignIn(ctx, auth.TokenHash(token), true)
	return userOf(row), found(err)
}

// DeleteSignIn makes a token worthless.
func (s People) DeleteSignIn(ctx context.Context, token string) error {
	return s.q.DeleteSignIn(ctx, auth.TokenHash(token))
}

// ShutOut ends all of a person's sign-ins, and their password link.
func (s People) ShutOut(ctx context.Context, userID int64) error { return s.q.ShutOut(ctx, userID) }

// SetPasswordLink lets a token, and no earlier one, choose a person's password until it expires.
func (s People) SetPasswordLink(ctx context.Context, token string, userID int64, expires time.Time) error {
	return s.q.SetPasswordLink(ctx, userID, auth.TokenHash(token), expires)
}

// UserByPasswordLink finds the person whose password a token may choose.
func (s People) UserByPasswordLink(ctx context.Context, token string) (auth.User, error) {
	row, err := s.q.UserByPasswordLink(ctx, auth.TokenHash(token))
	return userOf(row), found(err)
}

// PasswordLinkOwners lists the people whose link has neither expired nor been used.
func (s People) PasswordLinkOwners(ctx context.Context) ([]auth.User, error) {
	rows, err := s.q.PasswordLinkOwners(ctx)
	return each(rows, userOf), err
}

// DeletePasswordLink makes a person's link worthless.
func (s People) DeletePasswordLink(ctx context.Context, userID int64) error {
	return s.q.DeletePasswordLink(ctx, userID)
}

// AccessHistory returns who did what to people, password links and tokens, the oldest entry first.
func (s People) AccessHistory(ctx context.Context) ([]AuditEntry, error) {
	rows, err := s.q.AccessHistory(ctx)
	return each(rows, func(row db.AccessHistoryRow) AuditEntry {
		return AuditEntry{Actor: row.Actor, Action: row.Action, Kind: row.Kind, Subject: row.Subject}
	}), err
}

// AddSetupLink lets a token create the first admin until it expires.
func (s People) AddSetupLink(ctx context.Context, token string, expires time.Time) error {
	return s.q.AddSetupLink(ctx, auth.TokenHash(token), expires)
}

// SetupLinkWorks reports whether a token may still create the first admin.
func (s People) SetupLinkWorks(ctx context.Context, token string) (bool, error) {
	return s.q.SetupLinkWorks(ctx, auth.TokenHash(token))
}

// DeleteSetupLinks makes every setup link worthless.
func (s People) DeleteSetupLinks(ctx context.Context) error { return s.q.DeleteSetupLinks(ctx) }
