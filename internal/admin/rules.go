package admin

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/ussd/msisdn"
)

// SaveRule adds or replaces a charging rule.
func (a *Admin) SaveRule(ctx context.Context, by auth.Actor, spec billing.RuleSpec) error {
	return a.configure(ctx, by, auth.ManageCharges, func(c *change) error { return c.saveRule(spec) })
}

// AddRule is SaveRule for a name that must be new.
func (a *Admin) AddRule(ctx context.Context, by auth.Actor, spec billing.RuleSpec) error {
	return a.configure(ctx, by, auth.ManageCharges, func(c *change) error {
		_, err := c.tx.Rule(ctx, spec.Name)
		if taken, err := exists(err); err != nil {
			return err
		} else if taken {
			return invalid.New("name", "there is already a rule named %s", spec.Name)
		}
		return c.saveRule(spec)
	})
}

func (c *change) saveRule(spec billing.RuleSpec) error {
	rule, err := c.readRule(spec)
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
	return c.auditSave("rule", rule.Name, existed, auditedRule(before), auditedRule(rule))
}

// auditedRule keeps subscribers' numbers out of the audit log.
func auditedRule(rule billing.Rule) billing.RuleSpec {
	spec := rule.Spec()
	for i, number := range spec.Exempt {
		spec.Exempt[i] = msisdn.Mask(number)
	}
	return spec
}

// readRule checks a spec, also against the installation's accounts and country.
func (c *change) readRule(spec billing.RuleSpec) (billing.Rule, error) {
	installation, err := c.tx.Installation(c.ctx)
	if err != nil {
		return billing.Rule{}, err
	}
	var faults invalid.Fields
	spec.Exempt = slices.Clone(spec.Exempt)
	for i, text := range spec.Exempt {
		if spec.Exempt[i], err = msisdn.Parse(text, installation.Country); err != nil {
			faults.Add("exempt", "%q: %v", text, err)
			break
		}
	}
	rule, err := spec.Rule()
	own, _ := errors.AsType[invalid.Fields](err)
	if faults = append(faults, own...); faults.For("prices") != "" {
		return rule, faults
	}
	for i, price := range spec.Prices {
		if price.Account == "" {
			continue
		}
		_, err := c.tx.Account(c.ctx, price.Account)
		if found, err := exists(err); err != nil {
			return rule, err
		} else if !found {
			faults.Add(fmt.Sprintf("prices.%d.account", i), "there is no account named %q", price.Account)
		}
	}
	return rule, faults.Err()
}

// DeleteRule removes a charging rule, unless a live menu uses it. Its charges stay.
func (a *Admin) DeleteRule(ctx context.Context, by auth.Actor, name string) error {
	return a.configure(ctx, by, auth.ManageCharges, func(c *change) error {
		before, err := c.tx.Rule(ctx, name)
		if err != nil {
			return err
		}
		menus, err := c.tx.MenusUsingRule(ctx, name)
		if err != nil {
			return err
		}
		if len(menus) > 0 {
			return stillNeeded(name, "the live version of", menus)
		}
		if err := c.tx.DeleteRule(ctx, name); err != nil {
			return err
		}
		return c.audit("deleted", "rule", name, auditedRule(before), nil)
	})
}
