package wire

import "strings"

// Shown makes a gateway's ASCII field safe to log, store and show. Its result
// shares no memory with text.
func Shown(text string) string {
	shown := []byte(text)
	for i, octet := range shown {
		if octet < ' ' || octet > '~' {
			shown[i] = '?'
		}
	}
	return string(shown)
}

// Printable reports whether Shown would leave text as it is.
func Printable(text string) bool {
	for i := range len(text) {
		if text[i] < ' ' || text[i] > '~' {
			return false
		}
	}
	return true
}

// WithoutNUL drops the NUL that some gateways end a text with, and marks any
// other, which no handset can type and no database can store.
func WithoutNUL(text string) string {
	return strings.ReplaceAll(strings.TrimRight(text, "\x00"), "\x00", "\uFFFD")
}
