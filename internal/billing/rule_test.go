package billing

import (
	"strings"
	"testing"
	"time"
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
		"daily_cap: a cap below KES 1.50":    func(s *RuleSpec) { s.DailyCap = "1" },
		"prices.0.from: give this price":     func(s *RuleSpec) { s.Prices = []PriceSpec{{Amount: "1"}} },
		"per: say how":                       func(s *RuleSpec) { s.Codes = []string{"*1#"} },
		"seconds: give a number":             func(s *RuleSpec) { s.Codes, s.Per = []string{"*1#"}, "seconds" },
	} {
		spec := RuleSpec{Name: "r", Amount: "1.50", Currency: "KES"}
		edit(&spec)
		if _, err := spec.Rule(); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestPriceFor(t *testing.T) {
	rule, err := RuleSpec{Name: "r", Amount: "1", Currency: "KES", Prices: []PriceSpec{
		{"south", "2027-03-01", "5"}, {"", "2027-02-01", "2"}, {"south", "2027-01-01", "4"}, {"", "2027-04-01", "3"},
	}}.Rule()
	if err != nil {
		t.Fatal(err)
	}
	for when, want := range map[string]int64{
		"north 2027-01-31": 100, "north 2027-02-01": 200, "north 2027-04-01": 300,
		"south 2026-12-31": 100, "south 2027-02-15": 400, "south 2027-05-01": 500,
	} {
		account, day, _ := strings.Cut(when, " ")
		at, _ := time.Parse(time.DateOnly, day)
		if got := rule.PriceFor(account, at).Minor; got != want {
			t.Errorf("%s: %d, want %d", when, got, want)
		}
	}
}

func TestAMonthIsThatOfTheZone(t *testing.T) {
	nairobi := time.FixedZone("EAT", 3*3600)
	limit := Rule{Type: "monthly"}.limitAt(time.Date(2026, 12, 31, 21, 30, 0, 0, time.UTC).In(nairobi))
	if got := limit.Since.Format(time.RFC3339) + " " + limit.Until.Format(time.RFC3339); got != "2027-01-01T00:00:00+03:00 2027-02-01T00:00:00+03:00" {
		t.Error(got)
	}
}

func TestTimeIsLoweredToTheCap(t *testing.T) {
	c := Charge{Price: Money{500, 2, "KES"}, Status: Recorded, Limit: Limit{Cap: 8000, Trim: true}}
	admitted, _ := Admit([]Charge{c, c, c}, []Spent{{Thousandths: 1000}, {Thousandths: 1000}, {Thousandths: 1000}})
	if len(admitted) != 2 || admitted[0].Price.Minor != 500 || admitted[1].Price.Minor != 200 {
		t.Errorf("admitted %+v", admitted)
	}
}
