package formula

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
)

const (
	// A result is rounded to this many significant digits, but keeps at least leastDecimals.
	significantDigits = 15
	leastDecimals     = 4
	// maxDigits bounds the length and the exponent of a number, and so the work of one operation.
	maxDigits = 400
	// smallDigits is how many digits always fit in an int64.
	smallDigits = 18
)

var errHuge = fmt.Errorf("a number has more than %d digits", maxDigits)

var errNotANumber = errors.New("the result is not a number, as after a division by 0")

var powersOfTen = func() (powers [smallDigits + 1]int64) {
	powers[0] = 1
	for i := 1; i < len(powers); i++ {
		powers[i] = 10 * powers[i-1]
	}
	return powers
}()

// decimal is an exact number: digits / 10^scale, or large where that has too little room.
type decimal struct {
	digits int64
	scale  int
	large  *big.Rat
}

func isNumeric(value any) bool {
	switch value.(type) {
	case int, json.Number:
		return true
	}
	return false
}

// readDecimal reads a number, or a text that spells one of up to 18 whole digits.
func readDecimal(value any) (decimal, bool) {
	switch value := value.(type) {
	case int:
		if limit := powersOfTen[smallDigits]; int64(value) >= limit || int64(value) <= -limit {
			return decimal{large: big.NewRat(int64(value), 1)}, true
		}
		return decimal{digits: int64(value)}, true
	case json.Number:
		return parseDecimal(string(value))
	case string:
		text := strings.TrimSpace(value)
		whole, fraction, hasPoint := strings.Cut(strings.TrimPrefix(text, "-"), ".")
		if len(whole) <= smallDigits && allDigits(whole) && (!hasPoint || allDigits(fraction)) {
			return parseDecimal(text[:min(len(text), maxDigits)])
		}
	}
	return decimal{}, false
}

func toDecimal(value any) (decimal, error) {
	d, ok := readDecimal(value)
	switch {
	case ok:
		return d, nil
	case isNumeric(value):
		return d, errHuge
	}
	return d, fmt.Errorf("%s is used as a number", kindOf(value))
}

func allDigits(text string) bool {
	for i := range len(text) {
		if text[i] < '0' || text[i] > '9' {
			return false
		}
	}
	return text != ""
}

func parseDecimal(text string) (d decimal, ok bool) {
	unsigned := strings.TrimPrefix(text, "-")
	if len(unsigned) > smallDigits {
		return parseLarge(text)
	}
	for i := range len(unsigned) {
		switch c := unsigned[i]; {
		case c >= '0' && c <= '9':
			d.digits = 10*d.digits + int64(c-'0')
		case c == '.':
			d.scale = len(unsigned) - i - 1
		default:
			return parseLarge(text)
		}
	}
	if len(unsigned) < len(text) {
		d.digits = -d.digits
	}
	return d, true
}

func parseLarge(text string) (decimal, bool) {
	if len(text) > maxDigits {
		return decimal{}, false
	}
	if at := strings.IndexAny(text, "eE"); at >= 0 {
		if exponent, err := strconv.Atoi(text[at+1:]); err != nil || exponent > maxDigits || exponent < -maxDigits {
			return decimal{}, false
		}
	}
	large, ok := new(big.Rat).SetString(text)
	return decimal{large: large}, ok
}

func (d decimal) rat() *big.Rat {
	if d.large != nil {
		return d.large
	}
	return big.NewRat(d.digits, powersOfTen[d.scale])
}

func (d decimal) float() float64 {
	nearest, _ := d.rat().Float64()
	return nearest
}

func (d decimal) sign() int {
	if d.large != nil {
		return d.large.Sign()
	}
	return cmp.Compare(d.digits, 0)
}

func magnitude(n int64) int64 { return max(n, -n) }

// digitsAt gives the number's digits at a scale that is no less than its own, if they fit.
func (d decimal) digitsAt(scale int) (int64, bool) {
	shift := scale - d.scale
	if d.large != nil || shift > smallDigits || magnitude(d.digits) >= powersOfTen[smallDigits-shift] {
		return 0, false
	}
	return d.digits * powersOfTen[shift], true
}

// aligned gives two numbers' digits at one scale, if they fit.
func aligned(a, b decimal) (x, y int64, scale int, ok bool) {
	scale = max(a.scale, b.scale)
	x, xFits := a.digitsAt(scale)
	y, yFits := b.digitsAt(scale)
	return x, y, scale, xFits && yFits
}

func (d decimal) compare(other decimal) int {
	if x, y, _, ok := aligned(d, other); ok {
		return cmp.Compare(x, y)
	}
	return d.rat().Cmp(other.rat())
}

// fixed writes the number with so many decimals, rounding half away from zero.
func (d decimal) fixed(decimals int) string {
	if cut := d.scale - decimals; d.large == nil && cut > 0 {
		half := int64(d.sign()) * powersOfTen[cut] / 2
		d = decimal{digits: (d.digits + half) / powersOfTen[cut], scale: decimals}
	}
	digits, fits := d.digitsAt(decimals)
	if !fits || decimals > smallDigits {
		return withoutNegativeZero(d.rat().FloatString(decimals))
	}
	var buffer [smallDigits + 6]byte
	at := len(buffer)
	for rest, written := magnitude(digits), 0; rest > 0 || written <= decimals; rest /= 10 {
		if written == decimals && decimals > 0 {
			at--
			buffer[at] = '.'
		}
		at--
		buffer[at] = byte('0' + rest%10)
		written++
	}
	if digits < 0 {
		at--
		buffer[at] = '-'
	}
	return string(buffer[at:])
}

// needsRounding is also true of any large number, which may not.
func (d decimal) needsRounding() bool {
	return d.large != nil || d.scale > leastDecimals && magnitude(d.digits) >= powersOfTen[significantDigits]
}

// result rounds the outcome of arithmetic, and drops the zeros that end its fraction.
func (d decimal) result() (any, error) {
	if !d.needsRounding() {
		for d.scale > 0 && d.digits%10 == 0 {
			d.digits /= 10
			d.scale--
		}
		if d.scale == 0 {
			return int(d.digits), nil
		}
		return json.Number(d.fixed(d.scale)), nil
	}
	size := math.Abs(d.float())
	if math.IsInf(size, 0) {
		return nil, errors.New("the result is too large a number")
	}
	_, exponent, _ := strings.Cut(strconv.FormatFloat(size, 'e', -1, 64), "e")
	firstDigit, _ := strconv.Atoi(exponent)
	return json.Number(withoutLastZeros(d.fixed(max(significantDigits-1-firstDigit, leastDecimals)))), nil
}

// withoutLastZeros takes a number that has a decimal point.
func withoutLastZeros(number string) string {
	return strings.TrimSuffix(strings.TrimRight(number, "0"), ".")
}

func withoutNegativeZero(number string) string {
	if strings.HasPrefix(number, "-0") && strings.Trim(number, "-0.") == "" {
		return number[1:]
	}
	return number
}

// numberText writes a number as people do: with no exponent, and no sign on zero.
func numberText(number json.Number) string {
	text := string(number)
	if strings.IndexByte(text, 'e') >= 0 || strings.IndexByte(text, 'E') >= 0 {
		if d, ok := parseLarge(text); ok {
			decimals, _ := d.large.FloatPrec()
			return d.fixed(decimals)
		}
	}
	return withoutNegativeZero(text)
}

// asText gives a text, or the digits of a whole number beyond 64 bits. That is likely to be an id, and serves as either.
func asText(value any) (string, bool) {
	switch value := value.(type) {
	case string:
		return value, true
	case json.Number:
		if len(value) > smallDigits && allDigits(strings.TrimPrefix(string(value), "-")) {
			_, err := value.Int64()
			return string(value), err != nil
		}
	}
	return "", false
}

// toInt drops a number's fraction, for use as an index or a count.
func toInt(value any) int {
	if whole, ok := value.(int); ok {
		return whole
	}
	d, ok := readDecimal(value)
	if !ok || !isNumeric(value) {
		panic(kindOf(value) + " is used as a whole number")
	}
	if d.large != nil {
		return int(max(min(d.float(), math.MaxInt32), math.MinInt32))
	}
	return int(d.digits / powersOfTen[d.scale])
}
