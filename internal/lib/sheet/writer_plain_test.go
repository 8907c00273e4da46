package sheet

import (
	"strings"
	"testing"
)

func TestEachASCIICharacterInAField(t *testing.T) {
	for c := range rune(128) {
		for _, text := range []string{"a" + string(c) + "b", string(c) + "b"} {
			want := strings.NewReplacer("\x00", "\ufffd", `"`, `""`).Replace(text)
			if strings.ContainsAny(text[:1], "=+-@\t\r") {
				want = "'" + want
			}
			if strings.ContainsRune("\",;|\t\r\n", c) || strings.ContainsAny(text[:1], " \v\f") {
				want = `"` + want + `"`
			}
			if got := string(appendField(nil, text)); got != want {
				t.Errorf("%q is written %q; want %q", text, got, want)
			}
		}
	}
}
