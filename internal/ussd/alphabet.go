package ussd

import (
	"encoding/binary"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// Alphabet is a way to put text on a link. Every alphabet but UCS2 is narrow:
// the gateway turns it into septets, so it carries only characters of GSM 03.38.
type Alphabet uint8

// The alphabets.
const (
	// Latin1 is ISO 8859-1, one octet a character.
	Latin1 Alphabet = iota
	// GSM is GSM 03.38 with one septet in each octet.
	GSM
	// ASCII is IA5.
	ASCII
	// UCS2 is UTF-16, big-endian.
	UCS2
)

// Has reports whether the alphabet carries r.
func (a Alphabet) Has(r rune) bool {
	switch a {
	case UCS2:
		return utf8.ValidRune(r)
	case ASCII:
		return r < 0x80 && gsmLookup(r).width > 0
	case Latin1:
		return r < 0x100 && gsmLookup(r).width > 0
	default:
		return gsmLookup(r).width > 0
	}
}

// Carries reports whether the alphabet has every character of text.
func (a Alphabet) Carries(text string) bool {
	if _, isASCII := asciiSeptets(text); isASCII {
		return true
	}
	for _, r := range text {
		if !a.Has(r) {
			return false
		}
	}
	return true
}

// Append encodes text onto dst, with ? for a character that the alphabet lacks.
func (a Alphabet) Append(dst []byte, text string) []byte {
	if a == Latin1 || a == ASCII {
		if _, isASCII := asciiSeptets(text); isASCII {
			return append(dst, text...)
		}
	}
	for _, r := range text {
		switch {
		case a == UCS2 && r > 0xFFFF:
			high, low := utf16.EncodeRune(r)
			dst = append(dst, byte(high>>8), byte(high), byte(low>>8), byte(low))
		case a == UCS2:
			dst = append(dst, byte(r>>8), byte(r))
		case !a.Has(r):
			dst = append(dst, '?')
		case a == GSM:
			code := gsmLookup(r)
			if code.width == 2 {
				dst = append(dst, gsmEscape)
			}
			dst = append(dst, code.septet)
		default:
			dst = append(dst, byte(r))
		}
	}
	return dst
}

// Decode reads octets as valid UTF-8, with U+FFFD for what makes no sense.
func (a Alphabet) Decode(octets []byte) string {
	switch a {
	case GSM:
		return decodeGSM(octets)
	case UCS2:
		units := make([]uint16, 0, len(octets)/2+1)
		for ; len(octets) >= 2; octets = octets[2:] {
			units = append(units, binary.BigEndian.Uint16(octets))
		}
		if len(octets) == 1 {
			units = append(units, utf8.RuneError)
		}
		return string(utf16.Decode(units))
	default:
		var text strings.Builder
		text.Grow(len(octets))
		for _, octet := range octets {
			text.WriteRune(rune(octet))
		}
		return text.String()
	}
}
