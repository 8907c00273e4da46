// Package invalid owns the error for input that is refused: which fields are
// wrong and why, in words for the person who typed them.
package invalid

import (
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"
)

// Field is one refusal.
type Field struct {
	// Name is the field's path as a setup file spells it, such as "routes.0.menu".
	// It is empty when the refusal is about the whole.
	Name    string `json:"field"`
	Message string `json:"message"`
}

// Fields is a list of refusals, and an error when it is not empty.
type Fields []Field

// New returns an error with one refusal.
func New(name, format string, args ...any) error {
	return Fields{{name, fmt.Sprintf(format, args...)}}
}

// Add appends a refusal.
func (f *Fields) Add(name, format string, args ...any) {
	*f = append(*f, Field{name, fmt.Sprintf(format, args...)})
}

// Err returns f as an error, or nil if it is empty.
func (f Fields) Err() error {
	if len(f) == 0 {
		return nil
	}
	return f
}

// For returns the first message about a field, or "".
func (f Fields) For(name string) string {
	for _, field := range f {
		if field.Name == name {
			return field.Message
		}
	}
	return ""
}

func (f Fields) Error() string {
	lines := make([]string, len(f))
	for i, field := range f {
		lines[i] = strings.TrimPrefix(field.Name+": "+field.Message, ": ")
	}
	return strings.Join(lines, "; ")
}

var namePattern = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9_.-]{0,63}$`)

// CheckName refuses what cannot name an account, service or rule. Names stand
// in addresses, menus and exports, so they are kept plain.
func (f *Fields) CheckName(field, name string) {
	if !namePattern.MatchString(name) {
		f.Add(field, "a name is 1 to 64 letters, digits, dots, - and _, and starts with a letter or digit")
	}
}

// Text refuses what a database cannot keep as it was written: NUL, and bytes that are not UTF-8.
func Text(field, text string) error {
	switch {
	case strings.ContainsRune(text, 0):
		return New(field, "this holds the invisible character NUL, which cannot be stored; type it again")
	case !utf8.ValidString(text):
		return New(field, "this holds bytes that are not UTF-8; type it again")
	}
	return nil
}
