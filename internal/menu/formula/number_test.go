package formula

import (
	"encoding/json"
	"math/big"
	"reflect"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func parsed(t *testing.T, data string) scope {
	t.Helper()
	values, err := ParseJSON([]byte(data))
	if err != nil {
		t.Fatal(err)
	}
	return values.(map[string]any)
}

func TestNumbersShowAsPeopleWriteThem(t *testing.T) {
	values := parsed(t, `{"r": {"v": 10.50}, "list": [{"p": 2.50}, {"p": 1.00}], "big": 9007199254740993, "sum": 12345678901234567.89,
		"id": 123456789012345678901, "e": 1e21, "java": 1.05E7, "tiny": 25e-4, "zero": -0, "nought": -0.00, "wild": 1e999999}`)
	for source, want := range map[string]string{
		`{{ r.v ?? 0 }} {{ r?.v }} {{ r["v"] }} {{ true ? r.v : 0 }} {{ unset ?? 0.00 }}`:      "10.50 10.50 10.50 10.50 0.00",
		`{{ max(r.v, 3) }} {{ min([r.v, 11]) }} {{ -r.v }} {{ abs(-r.v) }} {{ "K" + r.v }}`:    "10.50 10.50 -10.50 10.50 K10.50",
		`{{ map(sortBy(list, .p), .p) }} {{ filter(list, .p > 2)[0].p }} {{ last(list).p }}`:   "1.00, 2.50 2.50 1.00",
		`{{ sort(map(list, .p), "desc") }} {{ join(map(list, .p), "/") }} {{ sum(list, .p) }}`: "2.50, 1.00 2.50/1.00 3.5",
		`{{ r.v + 0 }} {{ number(r.v) }} {{ r.v == 10.5 }} {{ 10.5 in [r.v] }}`:                "10.5 10.5 true true",
		`{{ big + 1 }} {{ big / 1 }} {{ round(big) }} {{ big == 9007199254740992.0 }}`:         "9007199254740994 9007199254740993 9007199254740993 false",
		`{{ sum ?? 0 }} {{ sum + 0.01 }} {{ money(sum * 2) }} {{ floor(sum) }}`:                "12345678901234567.89 12345678901234567.9 24691357802469135.78 12345678901234567",
		`{{ id + 1 }} {{ "7" + id }} {{ len(id) }} {{ id == "123456789012345678901" }}`:        "123456789012345678902 7123456789012345678901 21 true",
		`{{ 9223372036854775807 + 1 }} {{ 2 ** 64 }} {{ 4 ** 0.5 }}`:                           "9223372036854775808 18446744073709551616 2",
		`{{ 100.1 - 100 }} {{ sum([0.1, 0.2]) == 0.3 }} {{ 1 / 3 }} {{ 7.5 % 2 }}`:             "0.1 true 0.333333333333333 1.5",
		`{{ e }} {{ e + 1 }} {{ java }} {{ tiny }} {{ wild }}`:                                 "1000000000000000000000 1000000000000000000001 10500000 0.0025 1e999999",
		`{{ zero }} {{ nought }} {{ 0 * -1.5 }} {{ money(-0.001) }} {{ ceil(-0.5) }}`:          "0 0.00 0 0.00 0",
		`{{ round(-2.5) }} {{ floor(-2.5) }} {{ int(-2.5) }} {{ not nought }}`:                 "-3 -3 -2 true",
	} {
		if got, err := new(Compiler).Template(source).Render(values, nil); err != nil || got.Text != want {
			t.Errorf("%s: got %s, %v, want %s", source, got.Text, err, want)
		}
	}
	if _, _, err := new(Compiler).Expr("wild + 1").Eval(values); err == nil || !strings.Contains(err.Error(), "400 digits") {
		t.Errorf("got %v", err)
	}
}

func TestArithmeticIsExact(t *testing.T) {
	var compiler Compiler
	numbers := rapid.StringMatching(`-?(0|[1-9][0-9]{0,21})(\.[0-9]{1,2})?`)
	rapid.Check(t, func(t *rapid.T) {
		a, b := numbers.Draw(t, "a"), numbers.Draw(t, "b")
		x, _ := new(big.Rat).SetString(a)
		y, _ := new(big.Rat).SetString(b)
		rounded, _ := new(big.Rat).SetString(new(big.Rat).Mul(x, y).FloatString(2))
		for source, want := range map[string]*big.Rat{
			"a + b": new(big.Rat).Add(x, y), "a - b": new(big.Rat).Sub(x, y), "a * b": new(big.Rat).Mul(x, y), "money(a * b)": rounded,
			"b == 0 ? a : a * b / b": x, "a < b ? -1 : a > b ? 1 : 0": big.NewRat(int64(x.Cmp(y)), 1),
		} {
			value, _, err := compiler.Expr(source).Eval(scope{"a": json.Number(a), "b": json.Number(b)})
			if got, ok := new(big.Rat).SetString(Text(value)); err != nil || !ok || got.Cmp(want) != 0 {
				t.Fatalf("%s: got %v, %v, want %s", source, value, err, want.FloatString(4))
			}
		}
	})
}

func TestJSONIsReadAsTheStandardLibraryReadsIt(t *testing.T) {
	pieces := []string{"", " ", "\n", "\x00", ",", ":", "[", "]", "{", "}", `"`, `\`, "\xff", "-", "+", ".", "e", "0", "7", "null", `\ud800`}
	rapid.Check(t, func(t *rapid.T) {
		data := `{"a": [0, -1.50, 2E+3, true, false, null, {}, []], "é\n": "x\"\u00e9", "b": {"c": "d", "c": 10}}`
		for range rapid.IntRange(0, 2).Draw(t, "changes") {
			at := rapid.IntRange(0, len(data)).Draw(t, "at")
			data = data[:at] + rapid.SampledFrom(pieces).Draw(t, "piece") + data[min(at+rapid.IntRange(0, 1).Draw(t, "cut"), len(data)):]
		}
		got, err := ParseJSON([]byte(data))
		if want, wantErr := decodeJSON([]byte(data)); !reflect.DeepEqual(got, want) || (err == nil) != (wantErr == nil) {
			t.Fatalf("%q: got %v, %v, want %v, %v", data, got, err, want, wantErr)
		}
	})
}

type meteredScope struct {
	scope
	meter *Meter
}

func (s meteredScope) Meter() *Meter { return s.meter }

func TestEveryKindOfLongWorkCanBeStopped(t *testing.T) {
	values := parsed(t, `{"text": "`+strings.Repeat("a", 60_000)+`", "list": [`+strings.Repeat("1,", 9999)+`1]}`)
	for _, source := range []string{
		`count(list, # > 0)`, `len(1..9999)`, `text matches "(a|b){9}c"`, `list == list`, `2 in list`, `len(sort(list))`, `max(list)`, `sum(list)`,
		`len(upper(text))`, `len(string(list))`, `len(list + "")`, `len(reverse(list))`, `len(join(list))`, `text contains "b"`, `[list]`,
	} {
		func() {
			defer func() {
				if cause := recover(); !Stopped(cause) {
					t.Errorf("%s ended with %v", source, cause)
				}
			}()
			_, _, _ = new(Compiler).Expr(source).Eval(meteredScope{values, &Meter{Limit: 3000}})
		}()
	}
}
