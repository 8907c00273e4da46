package admin

import (
	"context"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/billing"
)

// SaveRule adds or replaces a charging rule.
func (a *Admin) SaveRule(ctx context.Context, by auth.Actor, spec billing.RuleSpec) error {
	return a.configure(ctx, by, auth.ManageCharges, func(c *change) error { return c.saveRule(spec) })
}

func (c *change) saveRule(spec billing.RuleSpec) error {
	rule, err := spec.Rule()
	if err != nil {
		return err
	}
	before, err := c.tx.Rule(c.ctx, rule.Name)
	existed, err := exists(err)
	if err != nil || existed && same(before.Spec(), rule.Spec()) {
		return err
	}
	if err := c.tx.SaveRule(c.ctx, rule); err != nil {
		return err
	}
	return c.auditSave("rule", rule.Name, existed, before.Spec(), rule.Spec())
}
