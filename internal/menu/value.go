package menu

import (
	"encoding/json"
	"strings"

	"github.com/starhash/starhash/internal/lib/yamlfile"
	"github.com/starhash/starhash/internal/menu/formula"
)

// Value is free-form data in a document, such as a call's body. Only true, false
// and what JSON takes for a number are not text, so 007 and Yes stay as written.
type Value struct{ node *yamlfile.Node }

// UnmarshalNode keeps the node.
func (v *Value) UnmarshalNode(_ *yamlfile.Decoder, n *yamlfile.Node) { v.node = n }

// IsZero reports that the value is absent.
func (v Value) IsZero() bool { return v.node == nil }

// MarshalJSON writes the value with its keys in order.
func (v Value) MarshalJSON() ([]byte, error) {
	switch {
	case v.is(yamlfile.Map):
		fields := v.node.Fields
		return marshalInOrder(len(fields), func(i int) (string, any) { return fields[i].Key, Value{fields[i].Value} })
	case v.is(yamlfile.List):
		items := make([]Value, len(v.node.Items))
		for i, item := range v.node.Items {
			items[i] = Value{item}
		}
		return json.Marshal(items)
	}
	return json.Marshal(v.Data())
}

// Data returns the value as package formula has values.
func (v Value) Data() any {
	switch {
	case v.is(yamlfile.Map):
		fields := make(map[string]any, len(v.node.Fields))
		for _, field := range v.node.Fields {
			fields[field.Key] = Value{field.Value}.Data()
		}
		return fields
	case v.is(yamlfile.List):
		items := make([]any, len(v.node.Items))
		for i, item := range v.node.Items {
			items[i] = Value{item}.Data()
		}
		return items
	case !v.is(yamlfile.Scalar):
		return nil
	case v.node.Quoted:
		return v.node.Text
	case v.node.Text == "true" || v.node.Text == "false":
		return v.node.Text == "true"
	case formula.IsNumber(v.node.Text):
		return json.Number(v.node.Text)
	}
	return v.node.Text
}

func (v Value) is(kind yamlfile.Kind) bool { return v.node != nil && v.node.Kind == kind }

func (v Value) text() string {
	if v.node == nil {
		return ""
	}
	return strings.TrimSpace(v.node.Text)
}

// Shape is a compiled Value, whose strings are templates.
type Shape struct {
	// Keys holds a map's keys in order, and Parts its values or a list's items.
	Keys  []string
	Parts []*Shape

	kind     yamlfile.Kind
	constant any
	template *formula.Template
}

// Eval fills in the templates. A string that is one {{ }} and nothing else keeps
// the type of its expression.
func (s *Shape) Eval(scope formula.Scope) (value any, secret bool, err error) {
	scope.Meter().Spend(1)
	switch {
	case s.template != nil:
		return s.template.Eval(scope)
	case s.kind != yamlfile.Map && s.kind != yamlfile.List:
		return s.constant, false, nil
	}
	items := make([]any, len(s.Parts))
	for i, part := range s.Parts {
		item, itemSecret, err := part.Eval(scope)
		if err != nil {
			return nil, false, err
		}
		items[i] = item
		secret = secret || itemSecret
	}
	if s.kind == yamlfile.List {
		return items, secret, nil
	}
	fields := make(map[string]any, len(items))
	for i, key := range s.Keys {
		fields[key] = items[i]
	}
	return fields, secret, nil
}

// Constant returns the text of a single value that has no {{ }}.
func (s *Shape) Constant() (text string, is bool) {
	if s == nil || s.template != nil || s.kind != yamlfile.Scalar {
		return "", false
	}
	return formula.Text(s.constant), true
}

// Variable returns the variable of a value such as {{ code }}, or "".
func (s *Shape) Variable() string {
	if s == nil || s.template == nil || s.template.Outline("x") != "x" || len(s.template.Exprs()) != 1 {
		return ""
	}
	if path := s.template.Exprs()[0].Path(); len(path) == 1 {
		return path[0]
	}
	return ""
}

// Negative reports whether a single value is written with a minus before it.
func (s *Shape) Negative() bool {
	text, _ := s.Constant()
	if s != nil && s.template != nil && len(s.template.Exprs()) > 0 {
		text = s.template.Outline(s.template.Exprs()[0].Source)
	}
	return strings.HasPrefix(strings.TrimSpace(text), "-")
}
