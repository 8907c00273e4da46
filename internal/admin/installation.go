package admin

import (
	"cmp"
	"context"
	"strings"
	"time"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/engine/routing"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/store"
	"github.com/starhash/starhash/internal/ussd/msisdn"
)

const maxRetentionDays = 3650

// SaveInstallation replaces the installation's settings.
func (a *Admin) SaveInstallation(ctx context.Context, by auth.Actor, settings store.Installation) error {
	return a.configure(ctx, by, auth.Administer, func(c *change) error {
		return c.saveInstallation(func(i *store.Installation) { *i = settings })
	})
}

// saveInstallation changes some of the installation's settings.
func (c *change) saveInstallation(edit func(*store.Installation)) error {
	before, err := c.tx.Config.Installation(c.ctx)
	if err != nil {
		return err
	}
	after := before
	edit(&after)
	var faults invalid.Fields
	if _, err := time.LoadLocation(after.Timezone); err != nil || after.Timezone == "" || after.Timezone == "Local" {
		faults.Add("timezone", "%q is not a time zone: write a name such as Africa/Nairobi", after.Timezone)
	}
	after.Country = strings.ToUpper(after.Country)
	if after.Country != "" && !msisdn.KnownCountry(after.Country) {
		faults.Add("country", "%q is not a country code: write two letters, such as KE", after.Country)
	}
	if after.RetentionDays < 1 || after.RetentionDays > maxRetentionDays {
		faults.Add("retention_days", "write a number of days from 1 to %d", maxRetentionDays)
	}
	after.Unavailable = cmp.Or(routing.TidyScreen(after.Unavailable, "unavailable", &faults), routing.DefaultUnavailable)
	if faults != nil || same(before, after) {
		return faults.Err()
	}
	if err := c.tx.Config.SaveInstallation(c.ctx, after); err != nil {
		return err
	}
	return c.audit("changed", "settings", "installation", before, after)
}

// Installation returns the installation's settings.
func (a *Admin) Installation(ctx context.Context, by auth.Actor) (Installation, error) {
	if !by.Can(auth.SignedIn) {
		return Installation{}, auth.ErrForbidden
	}
	return a.store.Config.Installation(ctx)
}

// SearchAudit returns a page of the audit log, the newest entry first.
func (a *Admin) SearchAudit(ctx context.Context, by auth.Actor, filter AuditFilter, skip, most int) ([]AuditEntry, error) {
	if !by.Can(auth.Administer) {
		return nil, auth.ErrForbidden
	}
	return a.store.People.SearchAudit(ctx, filter, skip, most)
}
