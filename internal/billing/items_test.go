package billing_test

import (
	"strings"
	"testing"

	"github.com/starhash/starhash/internal/billing"
)

func TestItemsThatMakeNoSenseAreRefused(t *testing.T) {
	for want, edit := range map[string]func(*billing.RuleSpec){
		"items: a monthly fee cannot":         func(s *billing.RuleSpec) { s.Type = "monthly" },
		"items: a free rule cannot":           func(s *billing.RuleSpec) { s.Type = "free" },
		"items: a rule that is charged on":    func(s *billing.RuleSpec) { s.Codes, s.Per = []string{"*123#"}, "session" },
		"items: a rule with prices by":        func(s *billing.RuleSpec) { s.Prices = []billing.PriceSpec{{Account: "a", Amount: "1"}} },
		"items.D1: KES 10.00 is above":        func(s *billing.RuleSpec) { s.DailyCap = "9" },
		`items.d 1: "D1" and "d 1" are the`:   func(s *billing.RuleSpec) { s.Items["d 1"] = "10" },
		`items.W1: "1,50" is not an amount`:   func(s *billing.RuleSpec) { s.Items["W1"] = "1,50" },
		"items.W1: 2 at KES 40000000.00 come": func(s *billing.RuleSpec) { s.Items["W1"], s.MaxQuantity = "40000000", new(2) },
		"max_quantity: 2 at KES 40000000.00":  func(s *billing.RuleSpec) { s.Amount, s.MaxQuantity = "40000000", new(2) },
		"max_quantity: give a number from 1":  func(s *billing.RuleSpec) { s.MaxQuantity = new(0) },
		"max_quantity: a monthly fee has no":  func(s *billing.RuleSpec) { s.Items, s.Amount, s.Type, s.MaxQuantity = nil, "1", "monthly", new(2) },
		`amount: "" is not an amount`:         func(s *billing.RuleSpec) { s.Items = nil },
	} {
		spec := billing.RuleSpec{Name: "shop", Currency: "KES", Items: map[string]string{"D1": "10"}}
		edit(&spec)
		if _, err := spec.Rule(); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
