package xmldata

import (
	"encoding/xml"
	"errors"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/starhash/starhash/internal/menu/formula"
)

// Declaration opens every document that is written.
const Declaration = `<?xml version="1.0" encoding="UTF-8"?>`

// TextKey is the key of the text of an element that also has attributes.
const TextKey = "#text"

var namePattern = regexp.MustCompile(`^@?([\pL_][\pL\p{Nd}_.-]*:)?[\pL_][\pL\p{Nd}_.-]*$`)

// IsKey reports whether a key names an element, an attribute after @, or an element's text.
func IsKey(key string) bool { return key == TextKey || namePattern.MatchString(key) }

// Field is a key and its value.
type Field struct {
	Key   string
	Value any
}

// Record is a record whose order counts, as it does in SOAP.
type Record []Field

// Escape makes text safe inside an element or a quoted attribute.
func Escape(text string) string {
	var out strings.Builder
	_ = xml.EscapeText(&out, []byte(text)) // A Builder never fails.
	return out.String()
}

// Write returns the document that has a root. A list repeats its element.
func Write(root Field) ([]byte, error) {
	w := writer{out: []byte(Declaration)}
	if _, isList := root.Value.([]any); isList {
		return nil, errors.New("the root of XML cannot be a list")
	}
	w.element(root.Key, root.Value)
	return w.out, w.err
}

type writer struct {
	out []byte
	err error
}

func (w *writer) add(parts ...string) {
	for _, part := range parts {
		w.out = append(w.out, part...)
	}
}

func (w *writer) element(name string, value any) {
	if len(w.out) > formula.MaxSize {
		w.err = errors.New("the XML is larger than 128 KB")
		return
	}
	if items, isList := value.([]any); isList {
		for _, item := range items {
			w.element(name, item)
		}
		return
	}
	fields := recordOf(value)
	w.add("<", name)
	for _, field := range fields {
		if !IsKey(field.Key) {
			w.err = errors.New("a value has a field whose name XML does not allow")
		}
		if attribute, isAttribute := strings.CutPrefix(field.Key, "@"); isAttribute {
			w.add(" ", attribute, `="`, Escape(formula.Text(field.Value)), `"`)
		}
	}
	w.add(">")
	for _, field := range fields {
		if field.Key == TextKey {
			w.add(Escape(formula.Text(field.Value)))
		} else if !strings.HasPrefix(field.Key, "@") {
			w.element(field.Key, field.Value)
		}
	}
	w.add("</", name, ">")
}

func recordOf(value any) (fields Record) {
	switch value := value.(type) {
	case Record:
		return value
	case map[string]any:
		for _, key := range slices.Sorted(maps.Keys(value)) {
			fields = append(fields, Field{key, value[key]})
		}
		return fields
	}
	return Record{{TextKey, value}}
}
