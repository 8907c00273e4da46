// Package setting describes the settings of a gateway account as data, so that
// one table serves validation, the operator's form and the documentation.
package setting

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"
)

// Kind says how a setting is written, and so which form control suits it.
type Kind string

// The kinds of setting.
const (
	Text Kind = "text"
	// Lines is text of several lines.
	Lines    Kind = "lines"
	Number   Kind = "number"
	Duration Kind = "duration"
	Choice   Kind = "choice"
	// Switch is true or false.
	Switch Kind = "switch"
)

// Setting describes one key of an account.
type Setting struct {
	Key, Label, Help string
	Kind             Kind
	Default          string
	Choices          []string
	// Advanced marks what most accounts leave alone.
	Advanced bool
	// Format marks the advanced settings that describe an aggregator's requests and replies.
	Format bool `json:",omitempty"`
	// Min and Max bound a Number or a Duration. Max bounds the characters of text.
	Min, Max int64
	// Rule, if set, checks what Kind cannot.
	Rule func(value string) error `json:"-"`
}

// Check says what is wrong with a value, if anything. Empty means the default.
func (s Setting) Check(value string) error {
	value = strings.TrimSpace(value)
	if value == "" {
		return nil
	}
	switch s.Kind {
	case Number:
		if n, err := ParseNumber(value); err != nil || n < s.Min || n > s.Max {
			return errors.New("must be a whole number from " + s.Allowed())
		}
	case Duration:
		if d, err := time.ParseDuration(value); err != nil || int64(d) < s.Min || int64(d) > s.Max {
			return errors.New("must be a time with its unit, from " + s.Allowed())
		}
	case Choice:
		if !slices.Contains(s.Choices, value) {
			return errors.New("must be one of " + s.Allowed())
		}
	case Switch:
		if _, ok := switches[strings.ToLower(value)]; !ok {
			return errors.New("must be " + s.Allowed())
		}
	case Text, Lines:
		if !utf8.ValidString(value) || strings.ContainsRune(value, 0) {
			return errors.New("must be plain text")
		}
		if int64(utf8.RuneCountInString(value)) > s.Max {
			return fmt.Errorf("must be at most %d characters", s.Max)
		}
	}
	if s.Rule != nil {
		return s.Rule(value)
	}
	return nil
}

// Allowed gives the setting's range or choices in a few words.
func (s Setting) Allowed() string {
	switch s.Kind {
	case Number:
		return fmt.Sprintf("%d to %d", s.Min, s.Max)
	case Duration:
		return short(s.Min) + " to " + short(s.Max)
	case Choice:
		return strings.Join(s.Choices, ", ")
	case Switch:
		return "true or false"
	default:
		return "text"
	}
}

var switches = map[string]bool{"true": true, "yes": true, "on": true, "false": false, "no": false, "off": false}

// ParseNumber reads a decimal number, or a hexadecimal one after 0x. A leading
// zero does not make it octal.
func ParseNumber(text string) (int64, error) {
	if digits, isHex := strings.CutPrefix(strings.ToLower(text), "0x"); isHex {
		return strconv.ParseInt(digits, 16, 64)
	}
	return strconv.ParseInt(text, 10, 64)
}

func short(duration int64) string {
	d := time.Duration(duration)
	switch {
	case d > 0 && d%time.Hour == 0:
		return fmt.Sprintf("%dh", d/time.Hour)
	case d > 0 && d%time.Minute == 0:
		return fmt.Sprintf("%dm", d/time.Minute)
	}
	return d.String()
}

// Dialect is a family of gateways: a preset of defaults over a table of settings.
type Dialect struct {
	Name, Title string
	Preset      map[string]string `json:"-"`
}

// Apply returns a copy of table with the dialect's defaults.
func (d Dialect) Apply(table []Setting) []Setting {
	table = slices.Clone(table)
	for i := range table {
		if value, ok := d.Preset[table[i].Key]; ok {
			table[i].Default = value
		}
	}
	return table
}

// Values holds a checked value for every setting of a table.
type Values map[string]string

// Resolve takes each setting from given, or its default where given has no valid value.
func Resolve(table []Setting, given map[string]string) Values {
	values := make(Values, len(table))
	for _, s := range table {
		values[s.Key] = s.Default
		if value := strings.TrimSpace(given[s.Key]); value != "" && s.Check(value) == nil {
			values[s.Key] = value
		}
	}
	return values
}

// Int returns a Number, or a Choice of numbers. A choice that is a word gives 0.
func (v Values) Int(key string) int {
	n, _ := ParseNumber(v[key])
	return int(n)
}

// Duration returns a Duration.
func (v Values) Duration(key string) time.Duration {
	d, _ := time.ParseDuration(v[key])
	return d
}

// On returns a Switch.
func (v Values) On(key string) bool { return switches[strings.ToLower(v[key])] }
