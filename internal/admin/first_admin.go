package admin

import (
	"context"
	"time"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/store"
)

// SetupLinkLife is how long the link that creates the first admin works.
const SetupLinkLife = 24 * time.Hour

// NewSetupLink returns the token of a link that creates the first admin, or ""
// if there is an admin already.
func (a Access) NewSetupLink(ctx context.Context) (string, error) {
	if hasAdmin, err := a.store.People.HasAdmin(ctx); hasAdmin || err != nil {
		return "", err
	}
	token := auth.NewToken()
	return token, a.store.People.AddSetupLink(ctx, token, time.Now().Add(SetupLinkLife))
}

// CheckSetupLink refuses a setup link that does not work.
func (a Access) CheckSetupLink(ctx context.Context, link string) error {
	return checkSetupLink(ctx, a.store.People, link)
}

func checkSetupLink(ctx context.Context, s store.People, link string) error {
	works, err := s.SetupLinkWorks(ctx, link)
	if err == nil && !works {
		return invalid.New("", "this link has been used or has expired. Sign in; or, if there is no admin yet, restart Starhash for a new link")
	}
	return err
}

// AddFirstAdmin uses up a setup link, and signs the new admin in.
func (a Access) AddFirstAdmin(ctx context.Context, link, email, password string) (Pass, error) {
	if err := a.CheckSetupLink(ctx, link); err != nil {
		return Pass{}, err
	}
	user, err := newUser(email, auth.Admin, password)
	if err != nil {
		return Pass{}, err
	}
	err = a.do(ctx, auth.Actor{Name: "setup link"}, auth.Public, func(c *change) error {
		if err := checkSetupLink(ctx, c.tx.People, link); err != nil {
			return err
		}
		if user, err = c.addUser(user); err != nil {
			return err
		}
		return c.tx.People.DeleteSetupLinks(ctx)
	})
	if err != nil {
		return Pass{}, err
	}
	return a.admit(ctx, user)
}

// HasAdmin reports whether the first admin has been created.
func (a Access) HasAdmin(ctx context.Context) (bool, error) { return a.store.People.HasAdmin(ctx) }
