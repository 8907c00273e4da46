package ussd

import (
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// lookAlikes maps what word processors put in text to what a narrow screen can show.
var lookAlikes = map[rune]string{
	'‘': "'", '’': "'", '‚': "'", '‛': "'", '′': "'", '`': "'", '´': "'", 'ʼ': "'", '‹': "'", '›': "'",
	'“': `"`, '”': `"`, '„': `"`, '‟': `"`, '″': `"`, '«': `"`, '»': `"`,
	'‐': "-", '‑': "-", '‒': "-", '–': "-", '—': "-", '―': "-", '−': "-", '•': "-",
	'…': "...", '\r': "\n", '\u0085': "\n", '\u2028': "\n", '\u2029': "\n",
	'\u00AD': "", '\u200B': "", '\u2060': "", '\uFEFF': "",
}

// Prepare makes text ready for a screen. Curly quotes, dashes and odd spaces
// become their plain forms, so that one pasted character does not halve the
// screen, and control characters go. Where the gateway has no UCS-2, letters
// lose the accents that it cannot show, and anything else becomes ?.
func (l Limits) Prepare(text string) string {
	if l.plain(text) {
		return text
	}
	var out strings.Builder
	for _, r := range norm.NFC.String(strings.ReplaceAll(text, "\r\n", "\n")) {
		plain, replaced := lookAlikes[r]
		switch {
		case replaced:
			out.WriteString(plain)
		case r != '\n' && unicode.IsSpace(r):
			out.WriteByte(' ')
		case r != '\n' && unicode.IsControl(r):
		case l.Wide == 0:
			out.WriteString(l.Alphabet.Nearest(r))
		default:
			out.WriteRune(r)
		}
	}
	// Joiners and direction marks matter in the scripts that need UCS-2 anyway.
	if bare := strings.Map(dropFormat, out.String()); l.Alphabet.Carries(bare) {
		return bare
	}
	return out.String()
}

func (l Limits) plain(text string) bool {
	if _, isASCII := asciiSeptets(text); isASCII {
		return true
	}
	for _, r := range text {
		if !l.Alphabet.Has(r) || r < ' ' && r != '\n' {
			return false
		}
	}
	return true
}

func dropFormat(r rune) rune {
	if unicode.Is(unicode.Cf, r) {
		return -1
	}
	return r
}

// Nearest returns r if the alphabet has it, else r without its accents, else "?".
func (a Alphabet) Nearest(r rune) string {
	if a.Has(r) {
		return string(r)
	}
	bare := strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return dropFormat(r)
	}, norm.NFKD.String(string(r)))
	if !a.Carries(bare) {
		return "?"
	}
	return bare
}
