package sheet

import (
	"errors"
	"strings"
	"testing"
	"time"
	_ "time/tzdata"
)

func refused(t *testing.T, err error, words string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), words) {
		t.Errorf("got %v, want an error with %q", err, words)
	}
}

func TestAmounts(t *testing.T) {
	for text, want := range map[string]int64{
		"5": 500, "12.5": 1250, "12,50": 1250, "1,234.56": 123456, "1.234,56": 123456, "1\u202f234,56": 123456,
		"1'234.50": 123450, "1,23,456.00": 12345600, "1.234.567": 123456700, "KES 10": 1000, "Ksh.50": 5000, "$.50": 50,
		"10,00 €": 1000, "-$5.00": -500, "(5.00)": -500, "5.00-": -500, "−5": -500, "+5": 500, "50/=": 5000, "١٢٫٥": 1250,
		"0.100": 10, "1.23450E+03": 123450, "5e-2": 5, "１２．５": 1250, "12.5000": 1250, "१२.५": 1250, "১২.৫": 1250,
	} {
		if got, err := ParseMinor(Value{Text: text}, "", 2); got != want || err != nil {
			t.Errorf("%q gave %d, %v", text, got, err)
		}
	}
	for text, words := range map[string]string{
		"": "not an amount", "5k": "not an amount", "50¢": "not an amount", "5 DR": "not an amount", "--5": "not an amount",
		"1,2,3": "not an amount", "1E+3": "rounded", "1.23E+03": "rounded", "5%": "not an amount", "0.125": "more than 2 decimals",
		"1.234": "choose point or comma", "99999999999999999999": "too large",
	} {
		_, err := ParseMinor(Value{Text: text}, "", 2)
		refused(t, err, words)
	}
	_, err := ParseMinor(Value{Text: "12,50"}, DecimalPoint, 2)
	refused(t, err, "with a decimal point")
	minor, err := ParseMinor(Value{"1.234", true}, DecimalComma, 3)
	must(t, err)
	equal(t, minor, 1234)
	equal(t, CurrencySign(Value{Text: "-5 USD"}), "USD")
}

func TestColumnsSettleOrAsk(t *testing.T) {
	answer := func(choice string, err error) string {
		if doubt, ok := errors.AsType[*AmbiguousError](err); ok {
			return "ask " + doubt.Value + " " + doubt.Other
		}
		return choice
	}
	for cells, want := range map[string]string{
		"1.234;12,5": "comma", "1.234;n/a;12.5": "point", "1.234;5": "ask 1.234 ", "5;6": "", "1,5;2.5": "ask 1,5 2.5",
	} {
		var column DecimalColumn
		for cell := range strings.SplitSeq(cells, ";") {
			column.Add(Value{Text: cell})
		}
		mark, err := column.Mark()
		equal(t, answer(string(mark), err), want)
	}
	for cells, want := range map[string]string{
		"03/04/2026;13/04/2026": "day-first", "3/4/26;4/13/26 1:00 PM": "month-first", "03/04/2026;05/05/2026": "ask 03/04/2026 ",
		"2026-03-04;4 Mar 26": "", "13/04/2026;04/13/2026": "ask 04/13/2026 13/04/2026", "26-03-14": "ask 26-03-14 ",
	} {
		var column TimeColumn
		for cell := range strings.SplitSeq(cells, ";") {
			column.Add(Value{Text: cell})
		}
		order, err := column.Order()
		equal(t, answer(string(order), err), want)
	}
}

func TestTimes(t *testing.T) {
	for want, texts := range map[string][]string{
		"2026-03-14T15:30:00+03:00": {
			"2026-03-14T12:30:00Z", "2026-03-14 15:30", "2026-03-14 07:30:00 -0500", "14/03/2026 15:30:00 EAT", "3/14/26 3:30 PM",
			"14-MAR-26 03.30.00.000000 PM", "Sat, 14 Mar 2026 12:30:00 GMT", "March 14th, 2026 at 3:30 p.m.", "14 mars 2026 15h30",
			"20260314153000", "46095.6458333333", "2026-03-14 18:00:00 UTC+05:30", "14.03.2026, 15:30",
		},
		"2026-03-14T00:00:00+03:00":      {"14/3/2026 12 AM"},
		"2026-03-14T00:00:00+03:00 date": {"2026/3/14", "20260314", "46095", "14 de março de 2026", "١٤/٠٣/٢٠٢٦", "14.03.26", "14 Mar 26"},
	} {
		for _, text := range texts {
			m, err := ParseTime(Value{Text: text}, "", nairobi)
			got := m.Time.Format(time.RFC3339Nano)
			if m.DateOnly {
				got += " date"
			}
			if got != want {
				t.Errorf("%q gave %s, %v", text, got, err)
			}
		}
	}
	berlin, err := time.LoadLocation("Europe/Berlin")
	must(t, err)
	for text, words := range map[string]string{
		"03/04/2026": "day-first or month-first", "30/02/2026": "not a date", "12": "not a date", "2026-03-14 25:00": "time of day",
		"2026-03-14 10:00 IST": "unknown time zone", "2026-03-29 02:30": "never happened", "2026-10-25 02:30": "twice",
	} {
		_, err := ParseTime(Value{Text: text}, "", berlin)
		refused(t, err, words)
	}
	m, err := ParseTime(Value{Text: "03/04/26"}, MonthFirst, time.UTC)
	must(t, err)
	equal(t, m.Time.Format(time.DateOnly), "2026-03-04")
}
