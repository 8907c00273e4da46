// Package answers reads what subscribers type into an input step. It forgives stray
// spaces and takes the digits of any script, but never guesses: an answer that can
// mean two things is refused, and so asked for again.
package answers

import (
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/starhash/starhash/internal/lib/yamlfile"
	"github.com/starhash/starhash/internal/ussd"
)

// Spec says what an input takes.
type Spec struct {
	Kind string
	// Min and Max bound the length of text and digits, and the value of numbers,
	// money and dates. They are empty where there is no bound.
	Min, Max string
	// Decimals is the most that a number or money may have.
	Decimals *int
	// Country is where a phone number without a country code is; by default, the subscriber's.
	Country string
	// Currency is the one whose word or sign may stand beside money; by default, that of the subscriber's country.
	Currency string
	// Order is dmy, mdy or ymd.
	Order   string
	Pattern string
}

// Context is what a Reader knows of the dialogue.
type Context interface {
	MSISDN() string
	// Today is the local date, as 2030-01-31.
	Today() string
}

// Reader turns an answer into the value to save, a string or a json.Number, if it fits.
type Reader func(answer string, context Context) (value any, ok bool)

// Complain receives a fault of a Spec: the key at fault, and what to do.
type Complain func(key, message string)

var kinds = map[string]struct {
	keys    string
	compile func(Spec, Complain) Reader
}{
	"text":    {"min max", textReader},
	"digits":  {"min max", digitsReader},
	"pattern": {"pattern", patternReader},
	"number":  {"min max decimals", numberReader},
	"money":   {"min max decimals currency", numberReader},
	"phone":   {"country", phoneReader},
	"date":    {"min max order", dateReader},
}

// Compile returns the reader of a spec. After a complaint the reader is still safe to call.
func Compile(spec Spec, complain Complain) Reader {
	kind, known := kinds[spec.Kind]
	if !known {
		complain("kind", "unknown kind "+yamlfile.Quote(spec.Kind)+"; "+yamlfile.Suggest(spec.Kind, slices.Sorted(maps.Keys(kinds))))
		return textReader(Spec{}, complain)
	}
	given := []bool{spec.Min != "", spec.Max != "", spec.Decimals != nil, spec.Country != "", spec.Order != "", spec.Pattern != "", spec.Currency != ""}
	for i, key := range []string{"min", "max", "decimals", "country", "order", "pattern", "currency"} {
		if given[i] && !strings.Contains(kind.keys, key) {
			complain(key, key+" does not apply to the kind "+spec.Kind+"; remove it, or change the kind")
		}
	}
	return kind.compile(spec, complain)
}

// Tidy trims an answer, turns the digits of every script into 0 to 9 and odd
// spaces into plain ones, and drops the invisible marks that keyboards add.
// A control character stays, since what is left without it was not typed.
func Tidy(answer string) string { return strings.TrimSpace(strings.Map(ussd.PlainRune, answer)) }

// Garbled reports whether an answer holds something that no handset types, so that it must be asked for again.
func Garbled(answer string) bool {
	return strings.ContainsFunc(answer, func(r rune) bool {
		return r == utf8.RuneError || unicode.IsControl(r) && !unicode.IsSpace(r)
	})
}

const maxLength = 200

// Complaints about a spec's bounds.
const (
	Crossed     = "max is below min, so no answer can fit; change one of them"
	NoDateBound = "write today, a number of days from it such as today + 280, or a date such as 2030-01-31"
)

func lengthCheck(spec Spec, complain Complain) func(string) bool {
	bound := func(key, text string, otherwise int) int {
		length, err := strconv.Atoi(text)
		if err == nil && length >= 0 && length <= maxLength {
			return length
		}
		if text != "" {
			complain(key, "this is a length here; write a number from 0 to 200, or use the kind number to bound a value")
		}
		return otherwise
	}
	least, most := bound("min", spec.Min, 1), bound("max", spec.Max, maxLength)
	if most < least {
		complain("max", Crossed)
	}
	return func(text string) bool {
		length := utf8.RuneCountInString(text)
		return length >= least && length <= most
	}
}

func textReader(spec Spec, complain Complain) Reader {
	fits := lengthCheck(spec, complain)
	return func(answer string, _ Context) (any, bool) {
		text := strings.TrimSpace(strings.Map(func(r rune) rune {
			if unicode.IsControl(r) {
				return ' '
			}
			return r
		}, answer))
		return text, fits(text)
	}
}

func digitsReader(spec Spec, complain Complain) Reader {
	fits := lengthCheck(spec, complain)
	return func(answer string, _ Context) (any, bool) {
		digits := strings.ReplaceAll(Tidy(answer), " ", "")
		return digits, (digits == "" || ussd.IsDigits(digits)) && fits(digits)
	}
}

func patternReader(spec Spec, complain Complain) Reader {
	_, err := regexp.Compile(spec.Pattern)
	var pattern *regexp.Regexp
	if err == nil {
		pattern, err = regexp.Compile("^(?:" + spec.Pattern + ")$")
	}
	if err != nil || spec.Pattern == "" || len(spec.Pattern) > 500 {
		message := "write a regular expression of up to 500 bytes, such as [A-Z]{2}[0-9]{4}"
		if err != nil {
			message = err.Error() + "; " + message
		}
		complain("pattern", message)
		return textReader(Spec{}, complain)
	}
	return func(answer string, _ Context) (any, bool) {
		tidy := Tidy(answer)
		for _, text := range []string{tidy, strings.ReplaceAll(tidy, " ", "")} {
			if pattern.MatchString(text) {
				return text, true
			}
		}
		return nil, false
	}
}
