package sheet

import (
	"fmt"
	"math/big"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/currency"

	"github.com/starhash/starhash/internal/ussd"
)

// DecimalMark is what stands before the decimals. With the zero value, only
// amounts that have one possible meaning are read.
type DecimalMark string

// The decimal marks.
const (
	DecimalPoint DecimalMark = "point"
	DecimalComma DecimalMark = "comma"
)

// DecimalColumn finds a column's decimal mark. The zero value is ready.
type DecimalColumn struct{ survey survey }

// Add takes the next cell of the column.
func (c *DecimalColumn) Add(v Value) {
	c.survey.add(v.Text, strings.TrimRight(readDecimal(v, DecimalPoint), "0"), strings.TrimRight(readDecimal(v, DecimalComma), "0"))
}

// Mark returns the mark for ParseMinor, which is zero if no cell depends on
// it. Its only error is an *AmbiguousError.
func (c *DecimalColumn) Mark() (DecimalMark, error) {
	mark, err := c.survey.choose(string(DecimalPoint), string(DecimalComma))
	return DecimalMark(mark), err
}

// ParseMinor reads an amount in minor units of a currency with so many
// decimals. It never rounds.
func ParseMinor(v Value, mark DecimalMark, decimals int) (int64, error) {
	v, err := withoutExponent(v, decimals)
	if err != nil {
		return 0, err
	}
	number, err := parseDecimal(v, mark, "an amount")
	if err != nil {
		return 0, err
	}
	whole, fraction, _ := strings.Cut(strings.TrimRight(number, "0"), ".")
	if len(fraction) > decimals {
		return 0, fmt.Errorf("%.40q has more than %d decimals", v.Text, decimals)
	}
	minor, err := strconv.ParseInt(whole+fraction+strings.Repeat("0", decimals-len(fraction)), 10, 64)
	if err != nil {
		return 0, fmt.Errorf("%.40q is too large", v.Text)
	}
	return minor, nil
}

// ParseDecimal reads a number or an amount as a plain decimal that keeps its decimals, such as -12.50.
func ParseDecimal(v Value, mark DecimalMark) (string, error) {
	v, err := withoutExponent(v, 0)
	if err != nil {
		return "", err
	}
	number, err := parseDecimal(v, mark, "a number")
	return strings.TrimSuffix(number, "."), err
}

// withoutExponent writes out a number such as 1.2005E+03, unless it is known to fewer than so many decimals.
func withoutExponent(v Value, decimals int) (Value, error) {
	m := exponent.FindStringSubmatch(v.Text)
	if m == nil {
		return v, nil
	}
	shift, _ := strconv.Atoi(m[3])
	if len(m[2])-shift < decimals {
		return v, fmt.Errorf("%.40q may have been rounded: write it with all its digits", v.Text)
	}
	exact, _ := new(big.Rat).SetString(m[1] + "." + m[2] + "e" + m[3])
	return Value{exact.FloatString(len(m[2]) - shift), true}, nil
}

func parseDecimal(v Value, mark DecimalMark, expected string) (string, error) {
	if mark == "" {
		var column DecimalColumn
		column.Add(v)
		var err error
		if mark, err = column.Mark(); err != nil {
			return "", err
		}
	}
	number := readDecimal(v, mark)
	if number == "" && mark != "" {
		return "", fmt.Errorf("%.40q is not %s with a decimal %s", v.Text, expected, mark)
	} else if number == "" {
		return "", fmt.Errorf("%.40q is not %s", v.Text, expected)
	}
	return number, nil
}

// CurrencySign returns what an amount says of its currency, such as "KES" or
// "$", or "". ParseMinor does not compare it with anything.
func CurrencySign(v Value) string {
	_, sign, _ := splitAmount(v.Text)
	return sign
}

var (
	exponent    = regexp.MustCompile(`^(-?\d)(?:[.,](\d{1,30}))?[eE]([+-]?\d\d?)$`)
	amountParts = regexp.MustCompile(`^(\D*?)([.,]?\d(?:[\d.,' ٫]*\d)?)(\D*)$`)
	// Signs are listed, since a word such as "k", "c" or "DR" changes the amount.
	currencySign = regexp.MustCompile(`^(?i)(\pL{0,3}[^\P{Sc}¢]|gh¢|[kut]?shs?|r|rs|rp|rm|kr|zł|kč|f ?cfa|cfa|frw?|birr|mt|dh|د\.إ|ر\.س|ج\.م|د\.ك)?\.?$`)
	grouped      = regexp.MustCompile(`^(\d*|[1-9]\d{0,2}(_\d{3})+|[1-9]\d?(_\d\d)+_\d{3})$`)
)

// splitAmount returns no digits if what surrounds them is not a currency and a sign.
func splitAmount(text string) (digits, sign string, negative bool) {
	text = strings.TrimPrefix(plain(text), "'")
	for _, even := range []string{"/=", "/-", ",-", ".-"} {
		text = strings.TrimSuffix(text, even)
	}
	parts := amountParts.FindStringSubmatch(text)
	if parts == nil {
		return "", "", false
	}
	before, digits, after := parts[1], parts[2], parts[3]
	// The point in "Rs.50" belongs to the word, and that in "$.50" to the number.
	if last := strings.ToLower(before[max(len(before)-1, 0):]); digits[0] == '.' && last >= "a" && last <= "z" {
		digits = digits[1:]
	}
	if strings.Contains(before, "(") && strings.Contains(after, ")") {
		before, after = strings.Replace(before, "(", "-", 1), strings.Replace(after, ")", "", 1)
	}
	sign = before + " " + after
	negative = strings.Contains(sign, "-")
	if negative {
		sign = strings.Replace(sign, "-", "", 1)
	} else {
		sign = strings.Replace(before, "+", "", 1) + " " + after
	}
	sign = strings.TrimSpace(sign)
	if !currencySign.MatchString(sign) {
		if _, err := currency.ParseISO(sign); err != nil {
			return "", "", false
		}
	}
	return digits, sign, negative
}

// readDecimal returns an amount as "-12.50" or "12.", or "" if it is none with this mark.
func readDecimal(v Value, mark DecimalMark) string {
	digits, _, negative := splitAmount(v.Text)
	if digits == "" {
		return ""
	}
	point, thousands := ".", ","
	if mark == DecimalComma && !v.Numeric {
		point, thousands = ",", "."
	}
	whole, fraction, found := strings.Cut(strings.Replace(digits, "٫", point, 1), point)
	if i := strings.IndexAny(whole, thousands+"' "); i >= 0 {
		whole = strings.ReplaceAll(whole, whole[i:i+1], "_")
	}
	if !grouped.MatchString(whole) || found && !ussd.IsDigits(fraction) {
		return ""
	}
	whole = strings.ReplaceAll(whole, "_", "")
	if whole == "" {
		whole = "0"
	}
	if negative {
		whole = "-" + whole
	}
	return whole + "." + fraction
}
