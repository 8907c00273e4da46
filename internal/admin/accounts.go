package admin

import (
	"context"
	"fmt"
	"strings"

	"github.com/starhash/starhash/internal/admin/setup"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/lib/invalid"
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

// DeleteAccount removes a gateway account, unless a route names it.
func (a *Admin) DeleteAccount(ctx context.Context, by auth.Actor, name string) error {
	return a.configure(ctx, by, auth.ManageNetwork, func(c *change) error {
		stored, err := c.tx.Account(ctx, name)
		if err != nil {
			return err
		}
		codes, err := c.tx.CodesUsingAccount(ctx, name)
		if err != nil {
			return err
		}
		if len(codes) > 0 {
			return stillNeeded(name, "the routes of", codes)
		}
		if err := c.tx.DeleteAccount(ctx, name); err != nil {
			return err
		}
		return c.audit("deleted", "account", name, setup.Account{Account: stored.Account}, nil)
	})
}

// stillNeeded refuses a deletion, and names the first of the things that depend on it.
func stillNeeded(name, kind string, users []string) error {
	const named = 10
	list := strings.Join(users[:min(len(users), named)], ", ")
	if len(users) > named {
		list += fmt.Sprintf(" and %d more", len(users)-named)
	}
	return invalid.New("", "nothing was deleted: %s is used by %s %s. Change that first.", name, kind, list)
}
