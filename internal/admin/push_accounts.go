package admin

import (
	"context"

	"github.com/starhash/starhash/internal/auth"
)

// Accounts names the accounts that can push, and the HTTP accounts, which cannot.
func (a Campaigns) Accounts(ctx context.Context, by auth.Actor) (able, unable []string, err error) {
	if !by.Can(auth.SignedIn) {
		return nil, nil, auth.ErrForbidden
	}
	all, err := a.store.Config.Accounts(ctx)
	for _, account := range all {
		if account.Called() {
			unable = append(unable, account.Name)
		} else {
			able = append(able, account.Name)
		}
	}
	return able, unable, err
}
