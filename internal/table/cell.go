package table

import (
	"cmp"
	"fmt"
	"math/big"
	"regexp"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/ussd"
	"github.com/starhash/starhash/internal/ussd/msisdn"
)

// Type says what a column holds. A cell of any type may be empty.
type Type string

// The types, and how each is stored.
const (
	Text   Type = "text"   // As it was written
	Number Type = "number" // A plain decimal that keeps its decimals, such as -12.50
	Date   Type = "date"   // 2030-01-07
	Phone  Type = "phone"  // An international number, in digits
)

// Types lists the types.
var Types = []Type{Text, Number, Date, Phone}

var plainDecimal = regexp.MustCompile(`^([-+]?)0*([0-9]{1,30}(?:\.[0-9]{1,12})?)$`)

// Parse returns a value as it is stored. It takes only spellings that have one meaning:
// those of a spreadsheet are read by column, before this. Country is for a local phone number.
func (t Type) Parse(text, country string) (string, error) {
	text = strings.TrimSpace(text)
	if text == "" {
		return "", nil
	}
	if err := invalid.Text("", text); err != nil {
		return "", err
	}
	if length := utf8.RuneCountInString(text); length > MaxCell {
		return "", fmt.Errorf("a cell holds up to %d characters, and this has %d", MaxCell, length)
	}
	switch t {
	case Number:
		parts := plainDecimal.FindStringSubmatch(strings.Map(ussd.PlainRune, text))
		if parts == nil {
			return "", fmt.Errorf("%q is not a number, such as 12 or 12.50", text)
		}
		if parts[1] == "-" && strings.Trim(parts[2], "0.") != "" {
			return "-" + parts[2], nil
		}
		return parts[2], nil
	case Date:
		if _, err := time.Parse(time.DateOnly, text); err != nil {
			return "", fmt.Errorf("%q is not a date, such as 2030-01-31", text)
		}
	case Phone:
		return msisdn.Parse(text, country)
	default:
	}
	return text, nil
}

// Fold returns text without its case and spaces, as a subscriber's answer is matched.
// Keys are stored folded, so its results must never change.
func Fold(text string) string {
	return strings.Map(func(r rune) rune {
		if r = ussd.PlainRune(r); r == ' ' || r < 0 {
			return -1
		}
		return unicode.ToLower(unicode.ToUpper(r))
	}, norm.NFC.String(text))
}

// Match returns the form of a stored cell that is the same for all cells which count as equal.
func (t Type) Match(cell string) string {
	switch {
	case t == Text:
		return Fold(cell)
	case t == Number && strings.Contains(cell, "."):
		return strings.TrimSuffix(strings.TrimRight(cell, "0"), ".")
	}
	return cell
}

// Compare orders two stored cells that are not empty: numbers by size, and the rest by the bytes
// of the first MaxKey characters of Match, which is all that a database's index holds.
func (t Type) Compare(a, b string) int {
	return t.compareMatches(t.Match(a), t.Match(b))
}

func (t Type) compareMatches(a, b string) int {
	if t != Number {
		return cmp.Compare(sortedPart(a), sortedPart(b))
	}
	a, aNegative := strings.CutPrefix(a, "-")
	b, bNegative := strings.CutPrefix(b, "-")
	switch {
	case aNegative && bNegative:
		return compareSizes(b, a)
	case aNegative:
		return -1
	case bNegative:
		return 1
	}
	return compareSizes(a, b)
}

func sortedPart(match string) string {
	if len(match) <= MaxKey {
		return match
	}
	characters := []rune(match)
	return string(characters[:min(len(characters), MaxKey)])
}

// compareSizes orders two decimals that have no sign and no needless zeros.
func compareSizes(a, b string) int {
	aWhole, _, _ := strings.Cut(a, ".")
	bWhole, _, _ := strings.Cut(b, ".")
	return cmp.Or(cmp.Compare(len(aWhole), len(bWhole)), cmp.Compare(a, b))
}

// Sum adds two stored numbers. An empty cell counts as 0.
func Sum(a, b string) string {
	return new(big.Rat).Add(exact(a), exact(b)).FloatString(max(decimals(a), decimals(b)))
}

func exact(cell string) *big.Rat {
	if number, ok := new(big.Rat).SetString(cell); ok {
		return number
	}
	return new(big.Rat)
}

func decimals(cell string) int {
	_, fraction, _ := strings.Cut(cell, ".")
	return len(fraction)
}
