package store

import (
	"context"

	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/store/db"
	"github.com/starhash/starhash/internal/ussd"
)

func ruleOf(row db.Rule) billing.Rule {
	return billing.Rule{
		Name:  row.Name,
		Price: billing.Money{Minor: row.Amount, Decimals: int(row.Decimals), Currency: row.Currency},
		Type:  ussd.ChargeType(row.Type), Location: ussd.ChargeLocation(row.Location), Source: row.Source,
	}
}

// Rules returns every charging rule.
func (s *Store) Rules(ctx context.Context) ([]billing.Rule, error) {
	rows, err := s.q.Rules(ctx)
	return each(rows, ruleOf), err
}

// Rule returns one charging rule.
func (s *Store) Rule(ctx context.Context, name string) (billing.Rule, error) {
	row, err := s.q.Rule(ctx, clean(name))
	return ruleOf(row), found(err)
}

// SaveRule adds or replaces a charging rule.
func (s *Store) SaveRule(ctx context.Context, rule billing.Rule) error {
	return s.q.SaveRule(ctx, db.SaveRuleParams{
		Name: rule.Name, Amount: rule.Price.Minor, Decimals: int16(rule.Price.Decimals), Currency: rule.Price.Currency,
		Type: string(rule.Type), Location: string(rule.Location), Source: rule.Source,
	})
}
