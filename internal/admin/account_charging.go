package admin

import (
	"context"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/engine/carrier"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/store"
)

// checkCharging adds the faults in how an account charges through a service.
func (c *change) checkCharging(settings carrier.Settings, faults *invalid.Fields) error {
	if settings.Via == "" {
		*faults = append(*faults, settings.Check(nil)...)
		return nil
	}
	service, err := c.tx.Config.Service(c.ctx, settings.Via)
	found, err := exists(err)
	if err != nil {
		return err
	}
	if !found {
		faults.Add("charge_via", "there is no service %q; add it first", settings.Via)
		return nil
	}
	*faults = append(*faults, settings.Check(service.SecretNames())...)
	older, err := c.tx.Ledger.FirstReleaseRuns(c.ctx)
	if older {
		faults.Add("charge_via", "a node of release 1.0 is still running, and would not charge through the service: upgrade it first")
	}
	return err
}

// AccountsChargingVia lists the accounts that take their charges through a service.
func (a *Admin) AccountsChargingVia(ctx context.Context, by auth.Actor, service string) ([]string, error) {
	if !by.Can(auth.ViewNetwork) {
		return nil, auth.ErrForbidden
	}
	return a.store.Config.AccountsChargingVia(ctx, service)
}

// deleteService keeps a service that an account charges through.
func deleteService(tx *store.Tx, ctx context.Context, name string) error { //nolint:revive // It stands in for a method of Tx.
	accounts, err := tx.Config.AccountsChargingVia(ctx, name)
	if err != nil {
		return err
	}
	if len(accounts) > 0 {
		return stillNeeded(name, "the charging of", accounts)
	}
	return tx.DeleteService(ctx, name)
}
