package store

import (
	"context"
	"encoding/json"
	"slices"

	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/menu"
)

func ruleOf(stored []byte) (billing.Rule, error) {
	var spec billing.RuleSpec
	if err := json.Unmarshal(stored, &spec); err != nil {
		return billing.Rule{}, err
	}
	return spec.Rule()
}

// Rules returns every charging rule.
func (s Config) Rules(ctx context.Context) ([]billing.Rule, error) {
	rows, err := s.q.Rules(ctx)
	rules := make([]billing.Rule, len(rows))
	for i := 0; i < len(rows) && err == nil; i++ {
		rules[i], err = ruleOf(rows[i])
	}
	return rules, err
}

// Rule returns one charging rule.
func (s Config) Rule(ctx context.Context, name string) (billing.Rule, error) {
	stored, err := s.q.Rule(ctx, clean(name))
	if err != nil {
		return billing.Rule{}, found(err)
	}
	return ruleOf(stored)
}

// SaveRule adds or replaces a charging rule.
func (tx *Tx) SaveRule(ctx context.Context, rule billing.Rule) error {
	spec, err := json.Marshal(rule.Spec())
	if err != nil {
		return err
	}
	if rule.Itemised() {
		if err := tx.q.NoteItemsInUse(ctx); err != nil {
			return err
		}
	}
	return tx.q.SaveRule(ctx, rule.Name, spec)
}

// ItemsInUse reports whether a rule has ever had items or quantities.
func (s Config) ItemsInUse(ctx context.Context) (bool, error) { return s.q.ItemsInUse(ctx) }

// DeleteRule removes a charging rule. Its charges stay.
func (tx *Tx) DeleteRule(ctx context.Context, name string) error { return tx.q.DeleteRule(ctx, name) }

// MenusUsingRule returns the menus whose live version charges a rule or shows its price.
func (s Menus) MenusUsingRule(ctx context.Context, name string) ([]string, error) {
	return s.liveMenusWhere(ctx, func(program *menu.Program) bool { return slices.Contains(program.Rules, name) })
}
