package admin

import (
	"context"
	"time"

	"github.com/starhash/starhash/internal/admin/setup"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/gateway/aggregator"
	"github.com/starhash/starhash/internal/lib/invalid"
)

// RevealSecret returns an HTTP account so that its address can be shown. The audit log records
// who asked, since whoever has the address can dial in any subscriber's name.
func (a *Admin) RevealSecret(ctx context.Context, by auth.Actor, name string) (account Account, err error) {
	err = a.do(ctx, by, auth.ManageNetwork, func(c *change) error {
		if account, err = c.calledAccount(name); err != nil {
			return err
		}
		if account.Unusable != nil {
			return invalid.New("", "the secret cannot be read, so replace it: %v", account.Unusable)
		}
		return c.audit("viewed", "account's address", name, nil, nil)
	})
	return account, err
}

// ReplaceSecret gives an HTTP account a new secret, and returns the account. The old secret works for as long as overlap.
func (a *Admin) ReplaceSecret(ctx context.Context, by auth.Actor, name string, overlap time.Duration) (Account, error) {
	return a.changeSecret(ctx, by, name, func(spec *setup.Account) {
		spec.Password = aggregator.NewSecret()
		spec.HasPassword = true
		spec.Overlap = overlap
	})
}

// EndOverlap stops an HTTP account's replaced secret at once, and returns the account.
func (a *Admin) EndOverlap(ctx context.Context, by auth.Actor, name string) (Account, error) {
	return a.changeSecret(ctx, by, name, func(spec *setup.Account) { spec.EndOverlap = true })
}

func (a *Admin) changeSecret(ctx context.Context, by auth.Actor, name string, edit func(*setup.Account)) (account Account, err error) {
	err = a.configure(ctx, by, auth.ManageNetwork, func(c *change) error {
		if account, err = c.calledAccount(name); err != nil {
			return err
		}
		spec := Accounts.Spec(account)
		edit(&spec)
		if err := Accounts.put(c, spec); err != nil {
			return err
		}
		account, err = c.tx.Config.Account(ctx, name)
		return err
	})
	return account, err
}

// calledAccount keeps the passwords of binds from ever being shown.
func (c *change) calledAccount(name string) (Account, error) {
	account, err := c.tx.Config.Account(c.ctx, name)
	if err == nil && !account.Called() {
		return Account{}, invalid.New("", "only an HTTP account has an address and a secret")
	}
	return account, err
}
