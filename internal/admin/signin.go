package admin

import (
	"context"
	"time"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/invalid"
)

// SignInLife is how long a sign-in lasts.
const SignInLife = 12 * time.Hour

// SignIn checks a password, and returns the token that now stands for its owner.
func (a *Admin) SignIn(ctx context.Context, email, password string) (string, error) {
	user, err := a.store.UserByEmail(ctx, tidyEmail(email))
	if _, err := exists(err); err != nil {
		return "", err
	}
	if !auth.CheckPassword(user.PasswordHash, password) {
		return "", invalid.New("", "that email and password do not match")
	}
	return a.startSignIn(ctx, user)
}

func (a *Admin) startSignIn(ctx context.Context, user auth.User) (string, error) {
	token := auth.NewToken()
	return token, a.store.AddSignIn(ctx, token, user.ID, time.Now().Add(SignInLife))
}

// SignOut makes a sign-in's token worthless.
func (a *Admin) SignOut(ctx context.Context, token string) error {
	return a.store.DeleteSignIn(ctx, token)
}
