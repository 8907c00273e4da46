package admin

import (
	"context"
	"fmt"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/engine/routing"
	"github.com/starhash/starhash/internal/lib/invalid"
)

// SaveCode adds a service code or replaces its routes.
func (a *Admin) SaveCode(ctx context.Context, by auth.Actor, code routing.Code) error {
	return a.configure(ctx, by, auth.ManageNetwork, func(c *change) error { return c.saveCode(code) })
}

func (c *change) saveCode(code routing.Code) error {
	installation, err := c.tx.Installation(c.ctx)
	if err != nil {
		return err
	}
	if code, err = code.Tidy(installation.Country); err != nil {
		return err
	}
	if err := c.checkRoutes(code.Routes); err != nil {
		return err
	}
	before, err := c.tx.Code(c.ctx, code.Code)
	existed, err := exists(err)
	if err != nil || existed && same(before, code) {
		return err
	}
	if err := c.tx.SaveCode(c.ctx, code); err != nil {
		return err
	}
	return c.auditSave("code", code.Code, existed, before.Counted(), code.Counted())
}

// checkRoutes refuses routes that name what does not exist.
func (c *change) checkRoutes(routes []routing.Route) error {
	var faults invalid.Fields
	for i, route := range routes {
		live, err := c.tx.IsLive(c.ctx, route.Menu)
		if err != nil {
			return err
		}
		if !live {
			faults.Add(fmt.Sprintf("routes.%d.menu", i), "there is no published menu named %q", route.Menu)
		}
		for _, name := range route.Accounts {
			_, err := c.tx.Account(c.ctx, name)
			if found, err := exists(err); err != nil {
				return err
			} else if !found {
				faults.Add(fmt.Sprintf("routes.%d.accounts", i), "there is no account named %q", name)
			}
		}
	}
	return faults.Err()
}

// DeleteCode removes a service code with its routes.
func (a *Admin) DeleteCode(ctx context.Context, by auth.Actor, name string) error {
	return a.configure(ctx, by, auth.ManageNetwork, func(c *change) error {
		before, err := c.tx.Code(ctx, name)
		if err != nil {
			return err
		}
		if err := c.tx.DeleteCode(ctx, name); err != nil {
			return err
		}
		return c.audit("deleted", "code", name, before.Counted(), nil)
	})
}
