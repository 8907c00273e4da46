package ussd

import "strings"

const gsmEscape = 0x1B

// gsmBasic is the default alphabet of GSM 03.38, indexed by septet.
var gsmBasic = []rune("@£$¥èéùìòÇ\nØø\rÅåΔ_ΦΓΛΩΠΨΣΘΞ\x1bÆæßÉ !\"#¤%&'()*+,-./0123456789:;<=>?" +
	"¡ABCDEFGHIJKLMNOPQRSTUVWXYZÄÖÑÜ§¿abcdefghijklmnopqrstuvwxyzäöñüà")

// gsmExtension holds the characters that follow an escape septet.
var gsmExtension = map[byte]rune{
	0x0A: '\f', 0x14: '^', 0x28: '{', 0x29: '}', 0x2F: '\\',
	0x3C: '[', 0x3D: '~', 0x3E: ']', 0x40: '|', 0x65: '€',
}

type gsmCode struct {
	septet byte
	// width is 0 outside the alphabet, 1 in the basic table and 2 in the extension.
	width uint8
}

// gsmCodes is the reverse table, for every character but the euro sign.
var gsmCodes = func() (codes ['Ω' + 1]gsmCode) {
	for septet, r := range gsmBasic {
		if septet != gsmEscape {
			codes[r] = gsmCode{byte(septet), 1}
		}
	}
	for septet, r := range gsmExtension {
		if r != '€' {
			codes[r] = gsmCode{septet, 2}
		}
	}
	return codes
}()

func gsmLookup(r rune) gsmCode {
	switch {
	case r >= 0 && int(r) < len(gsmCodes):
		return gsmCodes[r]
	case r == '€':
		return gsmCode{0x65, 2}
	}
	return gsmCode{}
}

// notASCII is the width given to an octet that needs the slow path. It exceeds any real total.
const notASCII = 1 << 24

var asciiWidths = func() (widths [256]uint32) {
	for octet := range widths {
		widths[octet] = notASCII
		if width := gsmCodes[octet].width; width > 0 && octet < 0x80 && (octet >= ' ' || octet == '\n') {
			widths[octet] = uint32(width)
		}
	}
	return widths
}()

// asciiSeptets counts the septets of text, if all of it is visible ASCII that every
// alphabet has. It is several times faster than a loop over runes.
func asciiSeptets(text string) (septets int, isASCII bool) {
	var sum uint64
	for i := range len(text) {
		sum += uint64(asciiWidths[text[i]])
	}
	return int(sum), sum < notASCII
}

func decodeGSM(septets []byte) string {
	var text strings.Builder
	text.Grow(len(septets))
	escaped := false
	for _, septet := range septets {
		extended, isExtended := gsmExtension[septet]
		switch {
		case septet > 0x7F:
			text.WriteRune('\uFFFD')
		case escaped && isExtended:
			text.WriteRune(extended)
		case septet != gsmEscape:
			// GSM 03.38 shows the basic character for an unknown extension.
			text.WriteRune(gsmBasic[septet])
		}
		escaped = septet == gsmEscape
	}
	return text.String()
}
