package billing

import (
	"strings"
	"testing"
)

func TestRuleAmounts(t *testing.T) {
	for _, c := range []struct {
		amount, currency string
		minor            int64
		shown            string
	}{
		{"1.50", "KES", 150, "KES 1.50"}, {"1.5", "kes", 150, "KES 1.50"}, {"0.05", "KES", 5, "KES 0.05"},
		{"500", "UGX", 500, "UGX 500"}, {"500.00", "XOF", 500, "XOF 500"}, {"0.125", "KWD", 125, "KWD 0.125"},
		{"42949672.95", "KES", 4294967295, "KES 42949672.95"},
	} {
		rule, err := RuleSpec{Name: "r", Amount: c.amount, Currency: c.currency}.Rule()
		if err != nil || rule.Price.Minor != c.minor || rule.Price.String() != c.shown {
			t.Errorf("%s %s = %d, %s, %v", c.amount, c.currency, rule.Price.Minor, rule.Price, err)
		}
	}
}

func TestRuleRefusals(t *testing.T) {
	for want, edit := range map[string]func(*RuleSpec){
		"amount: 1.505 has more decimals":    func(s *RuleSpec) { s.Amount = "1.505" },
		`amount: "1,50" is not an amount`:    func(s *RuleSpec) { s.Amount = "1,50" },
		`amount: "-1" is not an amount`:      func(s *RuleSpec) { s.Amount = "-1" },
		"amount: a gateway can bill at most": func(s *RuleSpec) { s.Amount = "42949672.96" },
		"amount: a free rule":                func(s *RuleSpec) { s.Type = "free" },
		"currency: KSH is not a known":       func(s *RuleSpec) { s.Currency = "KSH" },
		"decimals: a currency has 0, 2 or 3": func(s *RuleSpec) { s.Decimals = new(7) },
		"type: choose":                       func(s *RuleSpec) { s.Type = "weekly" },
		"source: a source is at most 20":     func(s *RuleSpec) { s.Source = strings.Repeat("x", 21) },
		"name: a name is":                    func(s *RuleSpec) { s.Name = "a b" },
	} {
		spec := RuleSpec{Name: "r", Amount: "1.50", Currency: "KES"}
		edit(&spec)
		if _, err := spec.Rule(); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
