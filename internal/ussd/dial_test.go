package ussd

import (
	"reflect"
	"strings"
	"testing"
)

func TestParseDial(t *testing.T) {
	for text, want := range map[string]string{
		"*123#": "* 123", "*123*1*2#": "* 123 1 2", "*#100#": "*# 100", "##002#": "## 002", " *123 ": "* 123", "123#": "* 123",
		"*123**a#b#": "* 123  a#b",
		"":           "", "*#": "", "****1#": "", "*12a#": "", "*١٢٣#": "", "*123#1#": "",
	} {
		got := ""
		if dial, err := ParseDial(text); err == nil {
			got = dial.Preamble + " " + strings.Join(dial.Parts, " ")
		}
		if got != want {
			t.Errorf("%q parses as %q, want %q", text, got, want)
		}
	}
}

func FuzzParseDial(f *testing.F) {
	f.Add("*123*1*a b##")
	f.Fuzz(func(t *testing.T, text string) {
		dial, err := ParseDial(text)
		if err != nil {
			return
		}
		if again, err := ParseDial(dial.String()); err != nil || !reflect.DeepEqual(again, dial) {
			t.Fatalf("%q parses as %q, and that as %q (%v)", text, dial, again, err)
		}
	})
}
