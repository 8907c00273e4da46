package ussd

import "unicode"

// IsDigits reports whether text is one or more of 0 to 9.
func IsDigits(text string) bool {
	for i := range len(text) {
		if text[i] < '0' || text[i] > '9' {
			return false
		}
	}
	return text != ""
}

// PlainRune gives the ASCII form of any script's digit, of a full-width character and of
// a space. For an invisible mark it gives -1, which strings.Map drops.
func PlainRune(r rune) rune {
	switch {
	case r >= ' ' && r <= '~':
		return r
	case unicode.IsSpace(r):
		return ' '
	case unicode.Is(unicode.Cf, r):
		return -1
	case unicode.IsDigit(r):
		// Unicode gives each script's digits in runs of ten, from zero.
		first := r
		for unicode.IsDigit(first - 1) {
			first--
		}
		return '0' + (r-first)%10
	case r >= '！' && r <= '～':
		return r - '！' + '!'
	}
	return r
}
