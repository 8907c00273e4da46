package check_test

import (
	"fmt"
	"testing"

	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/check"
	"github.com/starhash/starhash/internal/menu/dialog"
	"github.com/starhash/starhash/internal/ussd"
)

// BenchmarkAShopsFirstScreen lists 60 products, with and without their prices.
func BenchmarkAShopsFirstScreen(b *testing.B) {
	spec := billing.RuleSpec{Name: "shop", Currency: "KES", Items: map[string]string{}}
	var codes []any
	for i := range 60 {
		code := fmt.Sprint("SKU", i)
		spec.Items[code] = "12.50"
		codes = append(codes, code)
	}
	rule, err := spec.Rule()
	if err != nil {
		b.Fatal(err)
	}
	catalog := new(check.Catalog)
	catalog.AddRule(rule)
	for name, label := range map[string]string{"plain": `{{ item }} 12.50`, "priced": `{{ item }} {{ price("shop", item) }}`} {
		doc, _ := menu.Parse([]byte(`{format: 1, name: m, start: pick, steps: {
  pick: {type: choice, text: Shop, list: {from: codes, label: '` + label + `', next: bye}}, bye: {type: end, text: Bye}}}`))
		program, err := menu.Compile(doc)
		if err != nil {
			b.Fatal(err)
		}
		b.Run(name, func(b *testing.B) {
			var env dialog.Env
			for b.Loop() {
				env = dialog.Env{Limits: ussd.DefaultLimits, Catalog: catalog, Variables: map[string]any{"codes": codes}}
				dialog.Start(&env, program, dialog.Opening{})
			}
			b.ReportMetric(float64(env.Meter.Used), "units/op")
		})
	}
}
