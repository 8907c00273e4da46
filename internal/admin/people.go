package admin

import (
	"context"
	"errors"
	"net/mail"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/invalid"
	"github.com/starhash/starhash/internal/store"
)

// SetupLinkLife is how long the link that creates the first admin works.
const SetupLinkLife = 24 * time.Hour

// AddUser adds a person who can sign in at once.
func (a *Admin) AddUser(ctx context.Context, by auth.Actor, email string, role auth.Role, password string) error {
	user, err := newUser(email, role, password)
	if err != nil {
		return err
	}
	return a.do(ctx, by, auth.Administer, func(c *change) error {
		_, err := c.addUser(user)
		return err
	})
}

// NewSetupLink returns the token of a link that creates the first admin, or ""
// if there is an admin already.
func (a *Admin) NewSetupLink(ctx context.Context) (string, error) {
	if hasAdmin, err := a.store.HasAdmin(ctx); hasAdmin || err != nil {
		return "", err
	}
	token := auth.NewToken()
	return token, a.store.AddSetupLink(ctx, token, time.Now().Add(SetupLinkLife))
}

// CheckSetupLink refuses a setup link that does not work.
func (a *Admin) CheckSetupLink(ctx context.Context, link string) error {
	return checkSetupLink(ctx, a.store, link)
}

func checkSetupLink(ctx context.Context, s *store.Store, link string) error {
	works, err := s.SetupLinkWorks(ctx, link)
	if err == nil && !works {
		return invalid.New("", "this link has been used or has expired. Sign in; or, if there is no admin yet, restart Starhash for a new link")
	}
	return err
}

// AddFirstAdmin uses up a setup link, and returns the token of the new admin's sign-in.
func (a *Admin) AddFirstAdmin(ctx context.Context, link, email, password string) (token string, err error) {
	if err := a.CheckSetupLink(ctx, link); err != nil {
		return "", err
	}
	user, err := newUser(email, auth.Admin, password)
	if err != nil {
		return "", err
	}
	err = a.do(ctx, auth.Actor{Name: "setup link"}, auth.Public, func(c *change) error {
		if err := checkSetupLink(ctx, c.tx, link); err != nil {
			return err
		}
		if user, err = c.addUser(user); err != nil {
			return err
		}
		return c.tx.DeleteSetupLinks(ctx)
	})
	if err != nil {
		return "", err
	}
	return a.startSignIn(ctx, user)
}

func newUser(email string, role auth.Role, password string) (auth.User, error) {
	var faults invalid.Fields
	email = tidyEmail(email)
	if address, err := mail.ParseAddress(email); err != nil || address.Address != email || len(email) > 254 {
		faults.Add("email", "write an email address, such as name@example.com")
	}
	if !slices.Contains(auth.Roles, role) {
		faults.Add("role", "choose admin, marketer, operator or finance")
	}
	if length := utf8.RuneCountInString(password); length < auth.MinPassword || length > auth.MaxPassword {
		faults.Add("password", "a password has %d to %d characters; this one has %d", auth.MinPassword, auth.MaxPassword, length)
	}
	if faults != nil {
		return auth.User{}, faults
	}
	return auth.User{Email: email, Role: role, PasswordHash: auth.HashPassword(password)}, nil
}

func tidyEmail(email string) string { return strings.ToLower(strings.TrimSpace(email)) }

func (c *change) addUser(user auth.User) (auth.User, error) {
	added, err := c.tx.AddUser(c.ctx, user)
	if errors.Is(err, store.ErrExists) {
		return added, invalid.New("email", "%s can already sign in", user.Email)
	}
	if err != nil {
		return added, err
	}
	return added, c.audit("added", "person", user.Email, nil, map[string]auth.Role{"role": user.Role})
}
