package admin

import (
	"context"
	"errors"
	"time"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/store"
)

// SignInLife is how long a sign-in lasts.
const SignInLife = 12 * time.Hour

// codeWait is how long after the password its code may come.
const codeWait = 10 * time.Minute

// Attempt is a try at signing in.
type Attempt struct {
	Email, Password string
	// Network is where it comes from, and Browser the mark of an earlier Pass, if any.
	Network, Browser string
}

// Pass is what a right password earns.
type Pass struct {
	// Token stands for its owner; with NeedsCode, only before FinishSignIn.
	Token     string
	NeedsCode bool
	// Browser is the mark to bring to the next Attempt.
	Browser string
}

// SignIn checks a password. After too many wrong ones the error is auth.Throttled.
func (a Access) SignIn(ctx context.Context, attempt Attempt) (Pass, error) {
	user, err := a.store.People.UserByEmail(ctx, tidyEmail(attempt.Email))
	if _, err := exists(err); err != nil {
		return Pass{}, err
	}
	allowances := attempt.allowances(user)
	if err := a.guesses.Take(time.Now(), allowances...); err != nil {
		return Pass{}, err
	}
	if !auth.CheckPassword(user.PasswordHash, attempt.Password) {
		return Pass{}, invalid.New("", "that email and password do not match")
	}
	a.guesses.Refund(allowances...)
	if user.Disabled {
		return Pass{}, invalid.New("", "an admin has disabled your sign-in")
	}
	return a.afterPassword(ctx, user)
}

// allowances are chosen so that a stranger's guesses do not keep the owner out:
// a person's allowance refills faster than one network can spend it, and a
// browser that they have used before has one to itself.
func (t Attempt) allowances(user auth.User) []auth.Allowance {
	if user.KnowsBrowser(t.Browser) {
		return []auth.Allowance{{Key: "browser " + t.Browser, Burst: 5, Every: time.Minute}}
	}
	// With the hash in the key, a new password starts afresh.
	person := tidyEmail(t.Email) + " " + user.PasswordHash
	return []auth.Allowance{
		{Key: "pair " + t.Network + " " + person, Burst: 5, Every: time.Minute},
		{Key: "person " + person, Burst: 30, Every: 10 * time.Second},
		{Key: "network " + t.Network, Burst: 50, Every: 5 * time.Second},
	}
}

// FinishSignIn trades the token of a Pass that needs a code, and the code, for a whole one.
func (a Access) FinishSignIn(ctx context.Context, token, code string) (Pass, error) {
	user, err := a.store.People.UserAwaitingCode(ctx, token)
	if errors.Is(err, store.ErrNotFound) {
		return Pass{}, invalid.New("", "this sign-in has expired. Start again.")
	}
	if err != nil {
		return Pass{}, err
	}
	if err := a.spendCode(ctx, a.store.People, user, code); err != nil {
		return Pass{}, err
	}
	if err := a.store.People.DeleteSignIn(ctx, token); err != nil {
		return Pass{}, err
	}
	return a.admit(ctx, user)
}

func (a *core) afterPassword(ctx context.Context, user auth.User) (Pass, error) {
	if !user.TwoStep {
		return a.admit(ctx, user)
	}
	pass := Pass{Token: auth.NewToken(), NeedsCode: true}
	return pass, a.store.People.AddSignIn(ctx, pass.Token, user.ID, time.Now().Add(codeWait), true)
}

func (a *core) admit(ctx context.Context, user auth.User) (Pass, error) {
	pass := Pass{Token: auth.NewToken(), Browser: user.MarkBrowser()}
	return pass, a.store.People.AddSignIn(ctx, pass.Token, user.ID, time.Now().Add(SignInLife), false)
}

// SignOut makes a sign-in's token worthless.
func (a Access) SignOut(ctx context.Context, token string) error {
	return a.store.People.DeleteSignIn(ctx, token)
}

// ActorOfSignIn returns the person whom a sign-in's token stands for, or ErrNotFound.
func (a Access) ActorOfSignIn(ctx context.Context, token string) (auth.Actor, error) {
	user, err := a.store.People.UserBySignIn(ctx, token)
	if err != nil {
		return auth.Actor{}, err
	}
	return user.Actor(), nil
}
