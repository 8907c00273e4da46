package admin

import (
	"context"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/billing/pricelist"
	"github.com/starhash/starhash/internal/lib/invalid"
)

// SavePriceList gives a rule the items of a file, if that still makes the change whose digest was reviewed.
func (a Ledger) SavePriceList(ctx context.Context, by auth.Actor, name string, file *pricelist.File, replace bool, reviewed string) error {
	return a.changeRule(ctx, by, name, func(stored billing.Rule) (billing.RuleSpec, error) {
		change := file.Change(stored, replace)
		if change.Digest != reviewed {
			return billing.RuleSpec{}, invalid.New("", "nothing was saved, because the price list or the choices changed after your review. Look again, then save.")
		}
		return change.Rule.Spec(), nil
	})
}

// RemovePriceList leaves a rule with no items.
func (a Ledger) RemovePriceList(ctx context.Context, by auth.Actor, name string) error {
	return a.changeRule(ctx, by, name, func(stored billing.Rule) (billing.RuleSpec, error) {
		stored.Items = nil
		return stored.Spec(), nil
	})
}

// SaveRuleTerms replaces all of a rule but its price list.
func (a Ledger) SaveRuleTerms(ctx context.Context, by auth.Actor, spec billing.RuleSpec) error {
	return a.changeRule(ctx, by, spec.Name, func(stored billing.Rule) (billing.RuleSpec, error) {
		spec.Items = stored.Spec().Items
		return spec, nil
	})
}

func (a Ledger) changeRule(ctx context.Context, by auth.Actor, name string, edit func(billing.Rule) (billing.RuleSpec, error)) error {
	return a.configure(ctx, by, Rules.Manage, func(c *change) error {
		stored, err := c.tx.Config.Rule(ctx, name)
		if err != nil {
			return err
		}
		spec, err := edit(stored)
		if err != nil {
			return err
		}
		return Rules.put(c, spec)
	})
}
