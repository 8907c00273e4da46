package ui

import (
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/a-h/templ"

	"github.com/starhash/starhash/internal/lib/invalid"
)

// Form is what a form's fields hold, and why it was refused if it was.
type Form struct {
	Values url.Values
	Faults invalid.Fields
}

// Int reads a whole number, which is 0 if the field is empty. Anything else is added to the faults.
func (f *Form) Int(name string) int {
	text := strings.TrimSpace(f.Values.Get(name))
	n, err := strconv.ParseInt(text, 10, 32)
	if err != nil && text != "" {
		f.Faults.Add(name, "write a whole number")
	}
	return int(n)
}

// Field describes one control of a form.
type Field struct {
	// Name is the key in Values and Faults.
	Name, Label string
	// Help is the line under the control.
	Help string
	// Type is an input's type; the default is text.
	Type string
	// Attrs are added to the control: required, autocomplete, placeholder and so on.
	Attrs templ.Attributes
}

// Choice is an entry of a Select.
type Choice struct{ Value, Label string }

// Choices makes entries that are labelled with their values.
func Choices[T ~string](values ...T) []Choice {
	choices := make([]Choice, len(values))
	for i, value := range values {
		choices[i] = Choice{string(value), string(value)}
	}
	return choices
}

// AnyOf makes a filter's entries. The chosen value stays among them even if it has been deleted since.
func AnyOf(choices []Choice, chosen string) []Choice {
	choices = append([]Choice{{Label: "Any"}}, choices...)
	if !slices.ContainsFunc(choices, func(c Choice) bool { return c.Value == chosen }) {
		choices = append(choices, Choice{chosen, chosen})
	}
	return choices
}

func (f Field) id() string { return "field-" + strings.ReplaceAll(f.Name, ".", "-") }

// attributes ties a control to its label, help and fault.
func (f Field) attributes(form Form) templ.Attributes {
	attrs := templ.Attributes{"id": f.id(), "name": f.Name}
	var notes []string
	if form.Faults.For(f.Name) != "" {
		attrs["aria-invalid"] = "true"
		notes = append(notes, f.id()+"-fault")
	}
	if f.Help != "" {
		notes = append(notes, f.id()+"-help")
	}
	if notes != nil {
		attrs["aria-describedby"] = strings.Join(notes, " ")
	}
	for name, value := range f.Attrs {
		attrs[name] = value
	}
	return attrs
}
