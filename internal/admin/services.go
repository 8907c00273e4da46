package admin

import (
	"context"
	"maps"

	"github.com/starhash/starhash/internal/admin/setup"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/lib/invalid"
)

// SaveService adds or replaces a service. With nil headers, it keeps the stored ones.
func (a *Admin) SaveService(ctx context.Context, by auth.Actor, spec setup.Service) error {
	return a.configure(ctx, by, auth.ManageNetwork, func(c *change) error { return c.saveService(spec) })
}

func (c *change) saveService(spec setup.Service) error {
	stored, err := c.tx.Service(c.ctx, spec.Name)
	existed, err := exists(err)
	if err != nil {
		return err
	}
	if spec.Headers == nil {
		if stored.Unusable != nil {
			return invalid.New("headers", "%v", stored.Unusable)
		}
		spec.Headers = stored.Headers
	}
	if err := spec.Service().Validate(); err != nil {
		return err
	}
	before := setup.ServiceOf(stored.Service)
	newHeaders := !maps.Equal(spec.Headers, stored.Headers) || stored.Unusable != nil
	if existed && same(before, spec) && !newHeaders {
		return nil
	}
	if err := c.tx.SaveService(c.ctx, spec.Service()); err != nil {
		return err
	}
	if existed && newHeaders {
		return c.audit("changed", "service and headers", spec.Name, before, spec)
	}
	return c.auditSave("service", spec.Name, existed, before, spec)
}

// DeleteService removes a service, unless a live menu calls it.
func (a *Admin) DeleteService(ctx context.Context, by auth.Actor, name string) error {
	return a.configure(ctx, by, auth.ManageNetwork, func(c *change) error {
		stored, err := c.tx.Service(ctx, name)
		if err != nil {
			return err
		}
		menus, err := c.tx.MenusUsingService(ctx, name)
		if err != nil {
			return err
		}
		if len(menus) > 0 {
			return stillNeeded(name, "the live version of", menus)
		}
		if err := c.tx.DeleteService(ctx, name); err != nil {
			return err
		}
		return c.audit("deleted", "service", name, setup.ServiceOf(stored.Service), nil)
	})
}
