package admin

import (
	"errors"
	"fmt"
	"slices"

	"github.com/starhash/starhash/internal/admin/setup"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/store"
	"github.com/starhash/starhash/internal/ussd/msisdn"
)

// Rules are the charging rules. Deleting one leaves its charges.
var Rules = &Kind[billing.RuleSpec, billing.Rule]{
	Noun:   "rule",
	Key:    "name",
	Name:   func(spec *billing.RuleSpec) *string { return &spec.Name },
	Spec:   billing.Rule.Spec,
	View:   auth.ViewCharges,
	Manage: auth.ManageCharges,

	all:    store.Config.Rules,
	one:    store.Config.Rule,
	save:   (*store.Tx).SaveRule,
	delete: (*store.Tx).DeleteRule,
	check:  (*change).checkRule,
	listed: func(file *setup.File) *[]billing.RuleSpec { return &file.Rules },
	taken:  "there is already a rule named NAME",

	usedBy:  store.Menus.MenusUsingRule,
	users:   "the live version of",
	audited: auditedRule,
}

// auditedRule keeps subscribers' numbers out of the audit log.
func auditedRule(rule billing.Rule) billing.RuleSpec {
	spec := rule.Spec()
	for i, number := range spec.Exempt {
		spec.Exempt[i] = msisdn.Mask(number)
	}
	return spec
}

// checkRule checks a spec, also against the installation's accounts and country.
func (c *change) checkRule(spec billing.RuleSpec, _ billing.Rule) (billing.Rule, error) {
	installation, err := c.tx.Config.Installation(c.ctx)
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
	faults = append(faults, own...)
	if faults.For("prices") != "" {
		return rule, faults
	}
	for i, price := range spec.Prices {
		if price.Account == "" {
			continue
		}
		_, err := c.tx.Config.Account(c.ctx, price.Account)
		if found, err := exists(err); err != nil {
			return rule, err
		} else if !found {
			faults.Add(fmt.Sprintf("prices.%d.account", i), "there is no account named %q", price.Account)
		}
	}
	return rule, faults.Err()
}
