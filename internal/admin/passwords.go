package admin

import (
	"context"
	"errors"
	"time"
	"unicode/utf8"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/store"
)

// PasswordLinkDays is how long an invitation or a reset link works.
const PasswordLinkDays = 3

var errLinkEnded = invalid.New("", "this link has been used, has been replaced or has expired. Ask an admin for a new one.")

// ResetPassword returns the token of a link with which a person chooses a
// password. Until they do, the one that they have still works.
func (a People) ResetPassword(ctx context.Context, by auth.Actor, id int64) (link string, err error) {
	err = a.toPerson(ctx, by, id, func(c *change, user auth.User) (err error) {
		if user.Disabled {
			return invalid.New("", "enable %s first", user.Email)
		}
		if link, err = c.newPasswordLink(user); err != nil {
			return err
		}
		return c.audit("created", "password link", user.Email, nil, nil)
	})
	return link, err
}

func (c *change) newPasswordLink(user auth.User) (string, error) {
	link := auth.NewToken()
	return link, c.tx.People.SetPasswordLink(c.ctx, link, user.ID, time.Now().Add(PasswordLinkDays*24*time.Hour))
}

// PasswordLinkOwner returns the person whom a link is for, or refuses a link that does not work.
func (a Access) PasswordLinkOwner(ctx context.Context, link string) (auth.User, error) {
	return passwordLinkOwner(ctx, a.store.People, link)
}

func passwordLinkOwner(ctx context.Context, s store.People, link string) (auth.User, error) {
	user, err := s.UserByPasswordLink(ctx, link)
	if errors.Is(err, store.ErrNotFound) {
		return auth.User{}, errLinkEnded
	}
	if err != nil {
		return auth.User{}, err
	}
	// Release 1.0 kept the links of an author whom it disabled, demoted or revoked.
	authors, err := readAuthors(ctx, s)
	if err == nil && authors.ofLink(user.Email).gone {
		return auth.User{}, errLinkEnded
	}
	return user, err
}

// UsePasswordLink uses up a link to set a password, and signs its owner in. It
// does not stand in for their code.
func (a Access) UsePasswordLink(ctx context.Context, link, password string) (Pass, error) {
	user, err := a.PasswordLinkOwner(ctx, link)
	if err != nil {
		return Pass{}, err
	}
	if user.PasswordHash, err = hashNewPassword(password); err != nil {
		return Pass{}, err
	}
	err = a.do(ctx, user.Actor(), auth.SignedIn, func(c *change) error {
		if _, err := passwordLinkOwner(ctx, c.tx.People, link); err != nil {
			return err
		}
		return c.setPassword("chose", user)
	})
	if err != nil {
		return Pass{}, err
	}
	return a.afterPassword(ctx, user)
}

// ChangePassword replaces the actor's own password. It ends all their sign-ins, and returns a new one.
func (a Access) ChangePassword(ctx context.Context, by auth.Actor, current, password string) (Pass, error) {
	user, err := a.confirm(ctx, by, "current", current)
	if err != nil {
		return Pass{}, err
	}
	if user.PasswordHash, err = hashNewPassword(password); err != nil {
		return Pass{}, err
	}
	if err := a.do(ctx, by, auth.SignedIn, func(c *change) error { return c.setPassword("changed", user) }); err != nil {
		return Pass{}, err
	}
	return a.admit(ctx, user)
}

// Recover lets someone back in whatever keeps them out: it sets their password,
// enables them, and turns off their two-step sign-in.
func (a People) Recover(ctx context.Context, by auth.Actor, email, password string) error {
	if !by.Can(auth.Administer) {
		return auth.ErrForbidden
	}
	hash, err := hashNewPassword(password)
	if err != nil {
		return err
	}
	return a.do(ctx, by, auth.Administer, func(c *change) error {
		before, err := c.tx.People.UserByEmail(ctx, tidyEmail(email))
		if errors.Is(err, store.ErrNotFound) {
			return invalid.New("", "nobody signs in as %s", email)
		}
		if err != nil {
			return err
		}
		after := before
		after.PasswordHash, after.Disabled = hash, false
		if err := c.setAccess("enabled", before, after); err != nil {
			return err
		}
		if err := c.endTwoStep(before); err != nil {
			return err
		}
		return c.setPassword("reset", after)
	})
}

// confirm asks for the actor's password again, so that a browser left open is
// not enough to take over their sign-in.
func (a *core) confirm(ctx context.Context, by auth.Actor, field, password string) (auth.User, error) {
	user, err := a.store.People.User(ctx, by.UserID)
	if err != nil {
		return user, err
	}
	allowance := auth.Allowance{Key: "confirm " + user.PasswordHash, Burst: 5, Every: time.Minute}
	if err := a.guesses.Take(time.Now(), allowance); err != nil {
		return user, err
	}
	if !auth.CheckPassword(user.PasswordHash, password) {
		return user, invalid.New(field, "that is not your password")
	}
	a.guesses.Refund(allowance)
	return user, nil
}

func (c *change) setPassword(action string, user auth.User) error {
	if err := c.tx.People.SetPassword(c.ctx, user.ID, user.PasswordHash); err != nil {
		return err
	}
	if err := c.tx.People.ShutOut(c.ctx, user.ID); err != nil {
		return err
	}
	return c.audit(action, "password", user.Email, nil, nil)
}

func checkNewPassword(password string) (faults invalid.Fields) {
	if length := utf8.RuneCountInString(password); length < auth.MinPassword || length > auth.MaxPassword {
		faults.Add("password", "a password has %d to %d characters; this one has %d", auth.MinPassword, auth.MaxPassword, length)
	}
	return faults
}

func hashNewPassword(password string) (string, error) {
	if faults := checkNewPassword(password); faults != nil {
		return "", faults
	}
	return auth.HashPassword(password), nil
}
