// Package msisdn owns subscribers' numbers: it turns what people type into
// international digits without a plus, and hides them from those who may not see them.
package msisdn

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"

	"github.com/nyaruka/phonenumbers"

	"github.com/starhash/starhash/internal/ussd"
)

// Why a number is refused. None repeats the number, so they are safe to log.
var (
	ErrEmpty     = errors.New("there is no number")
	ErrNotNumber = errors.New("this is not a phone number")
	ErrRounded   = errors.New("a spreadsheet has rounded this number and lost digits: format the column as text and enter it again")
	ErrLength    = errors.New("this has too few or too many digits for a mobile number")
	ErrCountry   = errors.New("this does not start with a known country code")
)

const (
	maxText   = 100
	maxDigits = 15 // E.164
)

var (
	scientific = regexp.MustCompile(`^\+?\d+([.,]\d+)? ?[eE][+-]?\d+$`)
	decimal    = regexp.MustCompile(`^(\+?\d{7,}|\d{1,3}(?:,\d{3}){2,})[.,](\d\d?)$`)
)

// Parse returns a number as international digits, such as 254712345678.
// country is the ISO 3166 code for local numbers; without one, every number
// must be international. Ranges that are not known to be assigned are accepted.
func Parse(text, country string) (string, error) {
	country = strings.ToUpper(country)
	if country != "" && !KnownCountry(country) {
		return "", fmt.Errorf("%q is not a country code such as KE", country)
	}
	digits, err := clean(text)
	if err != nil {
		return "", err
	}
	if rest, ok := strings.CutPrefix(digits, "00"); ok && (country == "" || !dialsOut(digits, country)) {
		digits = "+" + rest
	}
	if country == "" && digits[0] != '+' {
		digits = "+" + digits
	}
	number, err := parse(digits, country)
	if digits[0] != '+' && (err != nil || doublesCode(number)) {
		// Without its plus, a number must be an assigned one, or a mistyped local number would pass.
		if whole, failed := parse("+"+digits, ""); failed == nil && phonenumbers.IsValidNumber(whole) {
			number, err = whole, nil
		}
	}
	if err != nil {
		return "", err
	}
	return phonenumbers.Format(number, phonenumbers.E164)[1:], nil
}

// doublesCode finds a calling code that may have been taken for the start of a local number.
func doublesCode(number *phonenumbers.PhoneNumber) bool {
	return strings.HasPrefix(phonenumbers.GetNationalSignificantNumber(number), strconv.Itoa(int(number.GetCountryCode())))
}

// dialsOut finds a country's own way to dial abroad where it is longer than 00, such as 000 in Kenya.
func dialsOut(digits, country string) bool {
	if _, err := parse("+"+digits[2:], ""); err == nil {
		return false
	}
	number, err := parse(digits, country)
	return err == nil && phonenumbers.IsValidNumber(number)
}

// clean leaves digits, after a plus if there is one.
func clean(text string) (string, error) {
	if len(text) > maxText {
		return "", ErrNotNumber
	}
	text = strings.TrimSpace(strings.Map(plain, text))
	text = strings.TrimPrefix(strings.TrimPrefix(text, "'"), "tel:")
	if text == "" {
		return "", ErrEmpty
	}
	if scientific.MatchString(text) {
		return "", ErrRounded
	}
	if match := decimal.FindStringSubmatch(text); match != nil {
		if strings.Trim(match[2], "0") != "" {
			return "", ErrNotNumber
		}
		text = match[1]
	}
	var digits []byte
	for _, r := range text {
		switch {
		case r >= '0' && r <= '9', r == '+' && len(digits) == 0:
			digits = append(digits, byte(r))
		case !strings.ContainsRune(" -.,/()[]", r):
			return "", ErrNotNumber
		}
	}
	if len(digits) == 0 {
		return "", ErrNotNumber
	}
	return string(digits), nil
}

func plain(r rune) rune {
	if unicode.Is(unicode.Pd, r) || r == '−' {
		return '-'
	}
	return ussd.PlainRune(r)
}

func parse(digits, country string) (*phonenumbers.PhoneNumber, error) {
	number, err := phonenumbers.Parse(digits, country)
	if errors.Is(err, phonenumbers.ErrInvalidCountryCode) {
		return nil, ErrCountry
	} else if err != nil {
		return nil, ErrLength
	}
	national := phonenumbers.GetNationalSignificantNumber(number)
	if !slices.Contains(mobileLengths()[number.GetCountryCode()], int32(len(national))) ||
		len(phonenumbers.Format(number, phonenumbers.E164)) > 1+maxDigits {
		return nil, ErrLength
	}
	// A leftover trunk zero can make a number with a missing digit look long enough.
	if national[0] == '0' && !phonenumbers.IsValidNumber(number) {
		return nil, ErrLength
	}
	return number, nil
}

// mobileLengths is by calling code. Landlines are left out: their lengths
// would let through a mobile number with a digit missing.
var mobileLengths = sync.OnceValue(func() map[int32][]int32 {
	collection, err := phonenumbers.MetadataCollection()
	if err != nil {
		panic(err) // the data is compiled in
	}
	lengths := map[int32][]int32{}
	for _, region := range collection.GetMetadata() {
		mobile := region.GetMobile().GetPossibleLength()
		if len(mobile) == 0 {
			mobile = region.GetGeneralDesc().GetPossibleLength()
		}
		lengths[region.GetCountryCode()] = append(lengths[region.GetCountryCode()], mobile...)
	}
	return lengths
})

// KnownCountry reports whether Parse accepts an ISO 3166 code.
func KnownCountry(country string) bool {
	return phonenumbers.GetSupportedRegions()[strings.ToUpper(country)]
}

// Country returns the ISO 3166 code of an international number, or "". Where
// countries share a calling code, an unassigned number gets the main one.
func Country(number string) string {
	parsed, err := phonenumbers.Parse("+"+strings.TrimPrefix(number, "+"), "")
	if err != nil {
		return ""
	}
	country := phonenumbers.GetRegionCodeForNumber(parsed)
	if !KnownCountry(country) {
		country = phonenumbers.GetRegionCodeForCountryCode(int(parsed.GetCountryCode()))
	}
	if !KnownCountry(country) {
		return ""
	}
	return country
}

// Mask hides at least five characters of a number, or all of a shorter one: 2547*****678.
func Mask(number string) string {
	const hidden, maxHead, maxTail = 5, 4, 3
	characters := []rune(number)
	shown := max(len(characters)-hidden, 0)
	tail := min(shown/2, maxTail)
	for i := min(shown-tail, maxHead); i < len(characters)-tail; i++ {
		characters[i] = '*'
	}
	return string(characters)
}
