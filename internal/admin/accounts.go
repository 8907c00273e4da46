package admin

import (
	"context"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/invalid"
	"github.com/starhash/starhash/internal/setup"
)

// SaveAccount adds or replaces a gateway account. Without a password, it keeps the stored one.
func (a *Admin) SaveAccount(ctx context.Context, by auth.Actor, spec setup.Account) error {
	return a.configure(ctx, by, auth.ManageNetwork, func(c *change) error { return c.saveAccount(spec) })
}

func (c *change) saveAccount(spec setup.Account) error {
	stored, err := c.tx.Account(c.ctx, spec.Name)
	existed, err := exists(err)
	if err != nil {
		return err
	}
	var faults invalid.Fields
	faults.CheckName("name", spec.Name)
	if !spec.HasPassword {
		spec.Password = stored.Password
		if stored.Unusable != nil {
			faults.Add("password", "%v", stored.Unusable)
		}
	}
	for _, fault := range spec.Validate() {
		if faults.For(fault.Field) == "" {
			faults.Add(fault.Field, "%v", fault)
		}
	}
	if faults != nil {
		return faults
	}
	before := setup.Account{Account: stored.Account}
	newPassword := spec.Password != stored.Password || stored.Unusable != nil
	if existed && same(before, spec) && !newPassword {
		return nil
	}
	if err := c.tx.SaveAccount(c.ctx, spec.Account); err != nil {
		return err
	}
	if existed && newPassword {
		return c.audit("changed", "account and password", spec.Name, before, spec)
	}
	return c.auditSave("account", spec.Name, existed, before, spec)
}
