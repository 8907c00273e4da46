package ussd_test

import (
	"testing"

	"github.com/starhash/starhash/internal/ussd"
)

func TestTypedTextIsReadAsWhatItIs(t *testing.T) {
	for _, c := range []struct {
		label        ussd.Alphabet
		octets, want string
	}{
		{ussd.Latin1, "caf\xe9 1\r\n", "café 1\r\n"},
		{ussd.Latin1, "1\x00", "1"},
		{ussd.Latin1, "\x04\x31", "б"},
		{ussd.ASCII, "\x06\x61\x06\x62", "١٢"},
		{ussd.Latin1, "\x00*\x001\x00#\x00", "*1#"},
		{ussd.Latin1, "\x0d\x31", "റ"},
		{ussd.Latin1, "да \u044f", "да я"},
		{ussd.Latin1, "1\x04", "1\uFFFD"},
		{ussd.Latin1, "\xad1", "\uFFFD\u00AD1"},
		{ussd.GSM, "\x04\x31\x00", "è1@"},
		{ussd.GSM, "\x1be", "€"},
		{ussd.GSM, "1\x1b", "\uFFFD1"},
		{ussd.UCS2, "1", "\uFFFD"},
		{ussd.UCS2, "\x001\x00\x00", "1"},
	} {
		if got := c.label.DecodeTyped([]byte(c.octets)); got != c.want {
			t.Errorf("%q in alphabet %d is %q; want %q", c.octets, c.label, got, c.want)
		}
	}
}
