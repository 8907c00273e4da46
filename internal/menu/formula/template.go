package formula

import (
	"errors"
	"slices"
	"strings"
)

// Mask stands for a secret wherever something is recorded.
const Mask = "****"

// Template is a text with expressions in {{ }}, safe for concurrent use. What the
// expressions give is never read as a template again.
type Template struct {
	// literals has one entry more than exprs, which stand between them.
	literals []string
	exprs    []*Expr
	// length is that of its source.
	length int
}

// Template compiles a template. A fault is in the Err of one of its expressions.
func (c *Compiler) Template(source string) *Template {
	t := &Template{length: len(source)}
	for {
		literal, rest, found := strings.Cut(source, "{{")
		t.literals = append(t.literals, literal)
		if !found {
			return t
		}
		if end := closing(rest); end >= 0 {
			t.exprs = append(t.exprs, c.Expr(rest[:end]))
			source = rest[end+2:]
		} else {
			unclosed := &Expr{Source: rest, Err: errors.New("a {{ is never closed; add }}, and check the quotes inside it")}
			t.exprs = append(t.exprs, unclosed)
			source = ""
		}
	}
}

// closing finds the }} that is outside the expression's own quotes and braces.
func closing(text string) int {
	var quote byte
	for i, depth := 0, 0; i < len(text); i++ {
		switch c := text[i]; {
		case quote != 0 && c == '\\' && quote != '`':
			i++
		case quote != 0:
			if c == quote {
				quote = 0
			}
		case c == '"' || c == '\'' || c == '`':
			quote = c
		case c == '{':
			depth++
		case c == '}' && depth > 0:
			depth--
		case strings.HasPrefix(text[i:], "}}"):
			return i
		}
	}
	return -1
}

// Exprs returns the template's expressions.
func (t *Template) Exprs() []*Expr { return t.exprs }

// Prices lists the rules whose price the template shows.
func (t *Template) Prices() []string {
	var rules []string
	for _, e := range t.exprs {
		rules = append(rules, e.Prices...)
	}
	return rules
}

// Totals lists the rules of which the template shows a total, or a price that it multiplies.
func (t *Template) Totals() []string {
	var rules []string
	for _, e := range t.exprs {
		for _, quote := range e.Quotes {
			if quote.Total || strings.Contains(e.Source, "*") {
				rules = append(rules, quote.Rule)
			}
		}
	}
	return rules
}

// Outline returns the text with a stand-in for each expression.
func (t *Template) Outline(standIn string) string { return strings.Join(t.literals, standIn) }

// CouldGive reports whether some values of its expressions would make it a text.
func (t *Template) CouldGive(text string) bool {
	last := len(t.literals) - 1
	if last == 0 {
		return text == t.literals[0]
	}
	rest, found := strings.CutPrefix(text, t.literals[0])
	for i := 1; found && i < last; i++ {
		_, rest, found = strings.Cut(rest, t.literals[i])
	}
	return found && strings.HasSuffix(rest, t.literals[last])
}

// Rendered is a filled-in template.
type Rendered struct {
	Text string
	// Masked is the text with Mask for its secrets, or "" if it has none.
	Masked string
	// Unpriced is set if it lacks an amount, since a rule does not sell that item or quantity.
	Unpriced bool
}

// Public returns the form that may be recorded.
func (r Rendered) Public() string {
	if r.Masked != "" {
		return r.Masked
	}
	return r.Text
}

// Render fills in the template. Escape, unless nil, is applied to each value. With
// an error comes the text that the other expressions make.
func (t *Template) Render(scope Scope, escape func(string) string) (Rendered, error) {
	if len(t.exprs) == 0 {
		return Rendered{Text: t.literals[0]}, nil
	}
	scope.Meter().Spend(2 + t.length/bytesPerUnit)
	var firstErr error
	text := append(make([]byte, 0, 256), t.literals[0]...)
	var masked []byte
	unpriced := false
	for i, e := range t.exprs {
		value, secret, err := e.Eval(scope)
		unpriced = unpriced || value == nil && slices.ContainsFunc(e.Quotes, Quote.mayLackAmount)
		shown := scope.Meter().Text(value)
		if escape != nil {
			shown = escape(shown)
		}
		if len(text)+len(shown) > MaxSize {
			shown, err = "", errTooLarge
		}
		if firstErr == nil {
			firstErr = err
		}
		switch {
		case secret && masked == nil:
			masked = append(append(masked, text...), Mask+t.literals[i+1]...)
		case secret:
			masked = append(masked, Mask+t.literals[i+1]...)
		case masked != nil:
			masked = append(masked, shown+t.literals[i+1]...)
		}
		text = append(append(text, shown...), t.literals[i+1]...)
	}
	return Rendered{string(text), string(masked), unpriced}, firstErr
}

// Eval is Render, but a template that is one expression and nothing else keeps its type.
func (t *Template) Eval(scope Scope) (value any, secret bool, err error) {
	if len(t.exprs) == 1 && t.literals[0] == "" && t.literals[1] == "" {
		return t.exprs[0].Eval(scope)
	}
	rendered, err := t.Render(scope, nil)
	return rendered.Text, rendered.Masked != "", err
}
