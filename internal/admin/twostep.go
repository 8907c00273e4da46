package admin

import (
	"context"
	"errors"
	"time"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/store"
)

var errTwoStepIsOn = invalid.New("", "two-step sign-in is on already")

// BeginTwoStep gives the actor a new TOTP secret, which counts once ConfirmTwoStep has seen a code of it.
func (a Access) BeginTwoStep(ctx context.Context, by auth.Actor, password string) error {
	if _, err := a.confirm(ctx, by, "confirm", password); err != nil {
		return err
	}
	secret, err := auth.NewTOTPSecret()
	if err != nil {
		return err
	}
	return a.beforeTwoStep(ctx, by, func(c *change, user auth.User) error { return c.tx.People.SetTOTPSecret(ctx, user, secret) })
}

// UnconfirmedSecret returns the secret from BeginTwoStep. A confirmed one is never shown again.
func (a Access) UnconfirmedSecret(ctx context.Context, by auth.Actor) (secret string, err error) {
	err = a.beforeTwoStep(ctx, by, func(c *change, user auth.User) (err error) {
		secret, err = c.tx.People.TOTPSecret(ctx, user.ID)
		return err
	})
	return secret, err
}

// ConfirmTwoStep turns the actor's two-step sign-in on. It ends all their sign-ins, and returns a new one.
func (a Access) ConfirmTwoStep(ctx context.Context, by auth.Actor, code string) (Pass, error) {
	var owner auth.User
	err := a.beforeTwoStep(ctx, by, func(c *change, user auth.User) error {
		owner = user
		if err := a.spendCode(ctx, c.tx.People, user, code); err != nil {
			return err
		}
		if err := c.tx.People.ShutOut(ctx, user.ID); err != nil {
			return err
		}
		return c.audit("turned on", "two-step sign-in", user.Email, nil, nil)
	})
	if err != nil {
		return Pass{}, err
	}
	return a.admit(ctx, owner)
}

// EndOwnTwoStep turns the actor's two-step sign-in off.
func (a Access) EndOwnTwoStep(ctx context.Context, by auth.Actor, password string) error {
	user, err := a.confirm(ctx, by, "confirm", password)
	if err != nil {
		return err
	}
	return a.do(ctx, by, auth.SignedIn, func(c *change) error { return c.endTwoStep(user) })
}

// EndTwoStep turns off the two-step sign-in of someone who has lost their phone.
func (a People) EndTwoStep(ctx context.Context, by auth.Actor, id int64) error {
	return a.toPerson(ctx, by, id, (*change).endTwoStep)
}

func (c *change) endTwoStep(user auth.User) error {
	if err := c.tx.People.SetTOTPSecret(c.ctx, user, ""); err != nil || !user.TwoStep {
		return err
	}
	return c.audit("turned off", "two-step sign-in", user.Email, nil, nil)
}

// beforeTwoStep runs steps for an actor whose two-step sign-in is not on yet.
func (a *core) beforeTwoStep(ctx context.Context, by auth.Actor, steps func(*change, auth.User) error) error {
	return a.do(ctx, by, auth.SignedIn, func(c *change) error {
		user, err := c.tx.People.User(ctx, by.UserID)
		if err != nil {
			return err
		}
		if user.TwoStep {
			return errTwoStepIsOn
		}
		return steps(c, user)
	})
}

// spendCode accepts a code once.
func (a *core) spendCode(ctx context.Context, s store.People, user auth.User, code string) error {
	secret, err := s.TOTPSecret(ctx, user.ID)
	if errors.Is(err, auth.ErrWrongKey) {
		return invalid.New("", "codes cannot be checked, because the installation's secret key has changed. "+
			"Ask an admin to turn your two-step sign-in off.")
	}
	if err != nil {
		return err
	}
	allowance := auth.Allowance{Key: "code " + secret + user.PasswordHash, Burst: 5, Every: 5 * time.Minute}
	if err := a.guesses.Take(time.Now(), allowance); err != nil {
		return err
	}
	step, matches := auth.TOTPStep(secret, code, time.Now())
	if !matches {
		return invalid.New("code", "that is not the code. Check that your phone's clock is right.")
	}
	a.guesses.Refund(allowance)
	fresh, err := s.UseTOTPStep(ctx, user.ID, step)
	if err == nil && !fresh {
		return invalid.New("code", "that code has been used. Wait for the next one.")
	}
	return err
}
