package formula

import (
	"slices"
	"strings"
	"testing"
)

type scope map[string]any

func (s scope) Lookup(name string) (any, bool) { return s[name], name == "pin" }

func (scope) Price(rule string) (Price, bool) {
	price, known := map[string]Price{"day": {150, 2, "KES"}, "tiny": {5, 3, "TND"}, "whole": {500, 0, "UGX"}}[rule]
	return price, known
}

func (scope) Meter() *Meter { return nil }

func (scope) Dialogue() Dialogue { return nil }

func render(t *testing.T, source string) (Rendered, error) {
	t.Helper()
	values, err := ParseJSON([]byte(`{"amount": 10.50, "count": 3, "date": "2030-01-31", "digits": "007", "pin": "48x1", "typed": "{{ pin }}",
		"reply": {"id": 123456789012345678901, "offers": [{"name": "A", "mb": 50}, {"name": "B", "mb": 900}]}}`))
	if err != nil {
		t.Fatal(err)
	}
	return new(Compiler).Template(source).Render(scope(values.(map[string]any)), nil)
}

func TestTemplates(t *testing.T) {
	for source, want := range map[string]string{
		`{{amount}} {{ digits }} {{ reply.id }} [{{ unset }}{{ reply.unset }}]`:                    "10.50 007 123456789012345678901 []",
		`{{ price("day") }} {{ currency("day") }} {{ price("tiny") }}`:                             "1.50 KES 0.005",
		`{{ count > 2 ? price("day") : price("whole") }} {{ "K" + price("day") }}`:                 "1.50 K1.50",
		`{{ amount >= price("day") }} {{ money(count * price("day")) }}`:                           "true 4.50",
		`{{ max(price("day"), 1) }} {{ round(price("day")) }}`:                                     "1.50 2",
		`{{ 0.1 + 0.2 }} {{ 0.1 + 0.2 == 0.3 }} {{ 7 / 2 }} {{ money(1.005) }}`:                    "0.3 true 3.5 1.01",
		`{{ digits == 7 }} {{ digits == "7" }} {{ digits + 1 }} {{ digits + "1" }}`:                "true false 8 0071",
		`{{ 4000000000 * 4000000000 > 0 }} {{ date < "2030-02-01" }}`:                              "true true",
		`{{ unset ?? "none" }} {{ not unset }} {{ count and digits }}`:                             "none true true",
		`{{ unset == null }} {{ unset?.name ?? 1 }} {{ count in [1, 3] }}`:                         "true 1 true",
		`{{ map(filter(reply.offers, .mb > 100), .name) }} {{ count(reply.offers, .mb > count) }}`: "B 2",
		`{{ days(date, "2030-03-01T10:00:00Z") }} {{ left(date, 4) }} {{ right(digits, 9) }}`:      "29 2030 007",
		`{{ typed }} {{ "{{" }}x{{ "}}" }} {{ {a: {b: 1}}.a.b }}`:                                  "{{ pin }} {{x}} 1",
	} {
		if got, err := render(t, source); err != nil || got.Text != want || got.Masked != "" {
			t.Errorf("%s: got %+v, %v, want %s", source, got, err, want)
		}
	}
}

func TestSecretsAreMasked(t *testing.T) {
	got, err := render(t, `{{ pin }} of {{ count }}, {{ len(pin) }}.`)
	if want := (Rendered{Text: "48x1 of 3, 4.", Masked: "**** of 3, ****."}); err != nil || got != want {
		t.Errorf("got %+v, %v", got, err)
	}
	if _, err := render(t, `{{ int(pin) }}`); err == nil || strings.Contains(err.Error(), "48x1") {
		t.Errorf("got %v", err)
	}
}

func TestFaults(t *testing.T) {
	for source, want := range map[string]string{
		`count = 1`:                      "compare with ==",
		`price(“day”)`:                   "straight quotes",
		`price(digits)`:                  "the name of a rule in quotes",
		`price("gone")`:                  `there is no rule "gone"`,
		`uper(digits)`:                   `did you mean "upper"?`,
		`now()`:                          "there is no function now",
		`repeat("x", 9)`:                 "there is no function repeat",
		`digits.String()`:                "no methods",
		`$env`:                           "cannot name a variable",
		`let a = 1; a`:                   "write one expression",
		`all(reply, all(reply, true))`:   "cannot test with another",
		`digits matches typed`:           "in quotes",
		`left(digits)`:                   "not enough arguments",
		`unset > 1`:                      "a value that is not set is used as a number",
		`count / 0`:                      "division by 0",
		`reply.offers[9]`:                "out of range",
		strings.Repeat("1+", 400) + "1":  "maximum",
		strings.Repeat("(", MaxSource+1): "longer than",
	} {
		if _, err := render(t, "{{ "+source+" }}"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40s: got %v, want %s", source, err, want)
		}
	}
}

func TestAnExpressionSaysWhatItNeeds(t *testing.T) {
	e := new(Compiler).Expr(`(a ?? 0) + b.c > price("day") and d != nil and len(e) > 0 and currency("tiny") == ""`)
	if !slices.Equal(e.Needs, []string{"b", "e"}) || !slices.Equal(e.Rules, []string{"day", "tiny"}) || !slices.Equal(e.Prices, []string{"day"}) {
		t.Errorf("got %+v", e)
	}
}
