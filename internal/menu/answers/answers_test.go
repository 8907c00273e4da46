package answers

import (
	"fmt"
	"strings"
	"testing"
)

type nairobi struct{}

func (nairobi) MSISDN() string { return "254700000001" }
func (nairobi) Today() string  { return "2030-06-15" }

func TestAnswers(t *testing.T) {
	const again = "asked again"
	none, three := 0, 3
	for _, c := range []struct {
		spec    Spec
		answers map[string]string
	}{
		{Spec{Kind: "text", Max: "4"}, map[string]string{" a*b ": "a*b", "#": "#", "0": "0", "٤٢": "٤٢", "жжжж": "жжжж", "": again, "abcde": again}},
		{Spec{Kind: "digits", Min: "4", Max: "4"}, map[string]string{
			"0012": "0012", " 12 34\n": "1234", "١٢٣٤": "1234", "۱۲۳۴": "1234", "१२३४": "1234", "１２３４": "1234", "\u200f1234": "1234",
			"123": again, "12a4": again, "-123": again, "12²4": again,
		}},
		{Spec{Kind: "number", Min: "-5", Max: "5000000"}, map[string]string{
			"007": "7", "-5": "-5", "-0": "0", "2,5": "2.5", "2.50": "2.5", "٢٫٥": "2.5", "0.125": "0.125", "1 000": "1000", "١٬٠٠٠": "1000",
			"1,000,000": "1000000", "1.000,5": "1000.5", "1,000.5": "1000.5", "10,00,000": "1000000",
			"1,000": again, "1.000": again, "1 0": again, "1,2,3": again, "1e3": again, "NaN": again, "0x10": again, "-6": again, "5000001": again, "": again,
		}},
		{Spec{Kind: "number", Decimals: &none}, map[string]string{"3": "3", "3.0": "3", "3.5": again, "-1": again, strings.Repeat("9", 16): again}},
		{Spec{Kind: "money", Min: "0.50"}, map[string]string{"20": "20.00", "0,5": "0.50", "0.49": again, "20.125": again, "1234.567": again, "1,000": again}},
		{Spec{Kind: "money", Decimals: &none}, map[string]string{
			"1,000": "1000", "1.500": "1500", "12,345": "12345", "1,00": "1", "1,50": again, "1000,000": again, "1,0000": again,
			"KES 5": "5", "ksh1,000": "1000", "Ksh. 50": "50", "50 bob": "50", "500/=": "500", "Ksh 500/-": "500", "KES ٥": "5",
			"USD 5": again, "$5": again, "5k": again, "KES": again, "KES 5 6": again, "5 KES 6": again, "KES -5": again, "-KES 5": again,
		}},
		{Spec{Kind: "money", Currency: "usd"}, map[string]string{"$5": "5.00", "5.50 dollars": "5.50", "$.50": again, "KES 5": again}},
		{Spec{Kind: "money", Currency: "NGN"}, map[string]string{"₦500": "500.00", "N500": "500.00", "500 Naira": "500.00"}},
		{Spec{Kind: "money", Currency: "XOF", Decimals: &none}, map[string]string{"1.000 F CFA": "1000"}},
		{Spec{Kind: "money", Currency: "ZMW"}, map[string]string{"K5": "5.00", "5K": again}},
		{Spec{Kind: "money", Decimals: &three}, map[string]string{"1.500": "1.500", "1,500": again}},
		{Spec{Kind: "phone"}, map[string]string{
			"0712345678": "254712345678", "712345678": "254712345678", "+254 712-345-678": "254712345678", "254712345678": "254712345678",
			"00254712345678": "254712345678", "٠٧١٢٣٤٥٦٧٨": "254712345678", "+256772123456": "256772123456",
			"071234567": again, "07123456789": again, "0712FLOWER": again, "+": again,
		}},
		{Spec{Kind: "phone", Country: "ng"}, map[string]string{"0803 123 4567": "2348031234567"}},
		{Spec{Kind: "date"}, map[string]string{
			"2030-03-04": "2030-03-04", "25/12/2030": "2030-12-25", "12/25/2030": "2030-12-25", "4.4.2030": "2030-04-04",
			"03/04/2030": again, "25/12/30": again, "30/02/2030": again, "": again,
		}},
		{Spec{Kind: "date", Order: "dmy", Max: "today"}, map[string]string{
			"03/04/2030": "2030-04-03", "03042030": "2030-04-03", "2030-04-03": "2030-04-03", "15*6*2030": "2030-06-15", "16/6/2030": again, "04/25/2030": again,
		}},
		{Spec{Kind: "pattern", Pattern: "K[A-Z]{2}[0-9]{3}|x"}, map[string]string{"KAB ١٢٣": "KAB123", "x": "x", "KAB1234": again, "ax": again}},
	} {
		read := Compile(c.spec, func(key, message string) { t.Errorf("%+v: %s: %s", c.spec, key, message) })
		for answer, want := range c.answers {
			got := again
			if value, ok := read(answer, nairobi{}); ok {
				got = fmt.Sprint(value)
			}
			if got != want {
				t.Errorf("%s %q: got %s, want %s", c.spec.Kind, answer, got, want)
			}
		}
	}
}

func TestFaultySpecsNameTheirKey(t *testing.T) {
	for spec, want := range map[Spec]string{
		{Kind: "nubmer"}:                   "kind",
		{Kind: "digits", Max: "5000"}:      "max",
		{Kind: "money", Min: "1,50"}:       "min",
		{Kind: "phone", Country: "Kenya"}:  "country",
		{Kind: "money", Currency: "bucks"}: "currency",
		{Kind: "date", Order: "dym"}:       "order",
		{Kind: "date", Min: "tomorrow"}:    "min",
		{Kind: "pattern", Pattern: "a)(b"}: "pattern",
		{Kind: "text", Pattern: "a"}:       "pattern",
	} {
		var got string
		if Compile(spec, func(key, _ string) { got += key })("1", nairobi{}); got != want {
			t.Errorf("%+v: got %q, want %q", spec, got, want)
		}
	}
}
