package campaign

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"

	"github.com/starhash/starhash/internal/ussd"
)

// Message is a notice or a menu, and the service code that it comes from.
type Message struct {
	Text string `json:"text,omitempty"`
	Menu string `json:"menu,omitempty"`
	Code string `json:"code,omitempty"`
}

var placeholder = regexp.MustCompile(`\{\{([^{}]*)\}\}`)

// braced finds what was meant as a variable, once the real ones are gone.
var braced = regexp.MustCompile(`\{+[^{}]*\pL[^{}]*\}+|\{\{[^{}]*|\S*\}\}`)

// VariableName turns a heading such as "First name" into first_name.
func VariableName(heading string) string {
	return strings.Join(strings.FieldsFunc(strings.ToLower(heading), func(r rune) bool {
		return !unicode.In(r, unicode.Letter, unicode.Digit, unicode.Mark)
	}), "_")
}

// Needs lists the variables that the notice uses.
func (m Message) Needs() (names []string) {
	for _, match := range placeholder.FindAllStringSubmatch(m.Text, -1) {
		names = append(names, VariableName(match[1]))
	}
	return names
}

// CheckBraces refuses a mistyped variable such as {name}, which subscribers would see as it stands.
func (m Message) CheckBraces() error {
	if typed := braced.FindString(placeholder.ReplaceAllString(m.Text, " ")); typed != "" {
		return fmt.Errorf("%q would be sent as it stands; a variable has two braces on each side, as in {{ name }}", typed)
	}
	return nil
}

// Fill returns the notice for one subscriber. Values are never searched for variables in turn.
func (m Message) Fill(variables map[string]string) (text string, err error) {
	text = placeholder.ReplaceAllStringFunc(m.Text, func(match string) string {
		name := VariableName(match)
		for key, value := range variables {
			if value != "" && (key == name || VariableName(key) == name) {
				return value
			}
		}
		err = fmt.Errorf("there is no value for {{ %s }}", name)
		return match
	})
	return text, err
}

// Fits says why the notice cannot be shown with these variables, if it cannot.
func (m Message) Fits(variables map[string]string, limits ussd.Limits) error {
	text, err := m.Fill(variables)
	if err != nil {
		return err
	}
	switch size := limits.For("").Measure(limits.Prepare(text)); {
	case size.Fits():
		return nil
	case size.ForcedWide != 0:
		return fmt.Errorf("the notice takes %d characters, and a screen with %q holds %d", size.Used, size.ForcedWide, size.Max)
	default:
		return fmt.Errorf("the notice takes %d characters, and a screen holds %d", size.Used, size.Max)
	}
}

// Links finds an account's link.
type Links interface {
	Link(account string) (ussd.Link, bool)
}

// Room returns the size of a push's screen, or the usual one while the account is disabled.
func Room(links Links, account, code string) ussd.Limits {
	if link, ok := links.Link(account); ok {
		if limits, err := link.Room(code); err == nil {
			return limits
		}
	}
	return ussd.DefaultLimits
}
