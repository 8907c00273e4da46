package ussd

import (
	"bytes"
	"strings"
	"unicode"
	"unicode/utf8"
)

// DecodeTyped reads a dial or an answer that a gateway says is in this alphabet. Gateways
// mislabel text. What cannot be in the alphabet is read as UCS-2 or UTF-8 if it is plainly
// that, and otherwise gets U+FFFD. Only the NULs that end it are dropped.
func (a Alphabet) DecodeTyped(octets []byte) string {
	if a == UCS2 {
		return decodeWide(octets)
	}
	narrow := octets
	if a != GSM {
		// In GSM 03.38 that octet is the @ sign.
		narrow = bytes.TrimRight(octets, "\x00")
	}
	if a.couldBeTyped(narrow) {
		return a.Decode(narrow)
	}
	if wide := decodeWide(octets); isAlphabetic(wide) {
		return wide
	}
	if text := string(narrow); len(text) > utf8.RuneCountInString(text) && utf8.ValidString(text) && isPrintable(text) {
		return text
	}
	text := strings.Map(markControl, a.Decode(narrow))
	if !strings.ContainsRune(text, utf8.RuneError) {
		text = "\uFFFD" + text
	}
	return text
}

func decodeWide(octets []byte) string {
	if len(octets)%2 == 1 {
		octets = bytes.TrimSuffix(octets, []byte{0})
	}
	return strings.ReplaceAll(strings.TrimRight(UCS2.Decode(octets), "\x00"), "\x00", "\uFFFD")
}

// couldBeTyped reports whether a handset could have sent the octets in a narrow alphabet.
func (a Alphabet) couldBeTyped(octets []byte) bool {
	for i, octet := range octets {
		switch {
		case octet == '\n' || octet == '\r' || octet == '\t' && a != GSM:
			// At the start, these are the first octet of an Indian script's letter in UCS-2.
			if i == 0 && len(bytes.TrimSpace(octets)) > 0 {
				return false
			}
		case a == GSM && octet == gsmEscape:
			if i == len(octets)-1 || gsmExtension[octets[i+1]] == 0 {
				return false
			}
		case a == GSM:
			if octet > 0x7F {
				return false
			}
		case octet < ' ' || octet >= 0x7F && octet <= 0xA0 || octet == softHyphen:
			return false
		}
	}
	return true
}

const softHyphen = 0xAD

// isAlphabetic reports whether text is printable, and comes before the symbols and ideographs of
// Unicode. Those are what any two letters of narrow text become when they are read as UCS-2.
func isAlphabetic(text string) bool {
	return isPrintable(text) && !strings.ContainsFunc(text, func(r rune) bool { return r > 0x202F })
}

func isPrintable(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return !unicode.IsGraphic(r) && r != '\n' && !unicode.Is(unicode.Cf, r) })
}

func markControl(r rune) rune {
	if unicode.IsControl(r) {
		return utf8.RuneError
	}
	return r
}
