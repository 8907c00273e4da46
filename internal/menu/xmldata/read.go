// Package xmldata turns XML into the values of package formula, and writes XML.
// It refuses a DOCTYPE that declares anything, and fetches none, so no entity is ever expanded.
package xmldata

import (
	"bytes"
	"encoding/json"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"

	"github.com/starhash/starhash/internal/menu/formula"
)

// MaxDepth is how deep elements may be nested.
const MaxDepth = 100

var errBroken = errors.New("the XML is not well formed")

var (
	declaration = regexp.MustCompile(`^<\?xml\s[^>]*>`)
	// Java writes 10500000 as 1.05E7, and Oracle 0.50 as .50.
	withExponent = regexp.MustCompile(`^-?[1-9]\.\d+E-?\d{1,2}$`)
	noWholePart  = regexp.MustCompile(`^-?\.\d+$`)
)

// Element is an element, with local names for itself and its attributes.
type Element struct {
	Name       string
	attributes []xml.Attr
	children   []*Element
	text       []byte
	// null is xsi:nil.
	null bool
}

// Parse reads a document that is already in UTF-8, and returns its root. An error never quotes the text.
func Parse(text string) (*Element, error) {
	// The decoder refuses version 1.1, which differs only in characters that no menu needs.
	text = declaration.ReplaceAllString(text, "")
	decoder := xml.NewDecoder(strings.NewReader(text))
	decoder.CharsetReader = func(_ string, input io.Reader) (io.Reader, error) { return input, nil }
	document := new(Element)
	open := []*Element{document}
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) && len(document.children) == 1 && document.content() == "" {
			return document.children[0], nil
		}
		if err != nil {
			return nil, errBroken
		}
		parent := open[len(open)-1]
		switch token := token.(type) {
		case xml.Directive:
			if !bytes.HasPrefix(token, []byte("DOCTYPE")) || bytes.ContainsRune(token, '[') {
				return nil, errors.New("the XML has a DOCTYPE with declarations, which is not allowed")
			}
		case xml.StartElement:
			if len(open) > MaxDepth {
				return nil, fmt.Errorf("the XML is nested more than %d deep", MaxDepth)
			}
			child := elementOf(token)
			parent.children = append(parent.children, child)
			open = append(open, child)
		case xml.EndElement:
			open = open[:len(open)-1]
		case xml.CharData:
			parent.text = append(parent.text, token...)
		}
	}
}

// elementOf leaves out the attributes that belong to XML itself: namespaces, types and languages.
func elementOf(start xml.StartElement) *Element {
	e := &Element{Name: start.Name.Local}
	for _, attribute := range start.Attr {
		space := attribute.Name.Space
		switch {
		case attribute.Name.Local == "nil" && space != "":
			e.null = attribute.Value == "true" || attribute.Value == "1"
		case space == "xmlns", space == "xsi", attribute.Name.Local == "xmlns":
		case strings.HasPrefix(space, "http://www.w3.org/"), strings.HasPrefix(space, "http://schemas.xmlsoap.org/"):
		default:
			e.attributes = append(e.attributes, attribute)
		}
	}
	return e
}

func (e *Element) content() string { return strings.TrimSpace(string(e.text)) }

// HasFields reports whether the element holds more than text.
func (e *Element) HasFields() bool { return len(e.children)+len(e.attributes) > 0 }

// IsFault reports whether the element is a SOAP envelope or an XML-RPC response that holds a fault.
func (e *Element) IsFault() bool {
	return e.Name == "Envelope" && e.child("Body").child("Fault") != nil || e.Name == "methodResponse" && e.child("fault") != nil
}

func (e *Element) child(name string) *Element {
	for i := 0; e != nil && i < len(e.children); i++ {
		if e.children[i].Name == name {
			return e.children[i]
		}
	}
	return nil
}

// Value returns what is inside the element. The sample, which may be nil, settles what XML leaves
// open: whether one element is a list of one, and whether digits are text.
func (e *Element) Value(sample any) any {
	samples, wantsRecord := sample.(map[string]any)
	switch {
	case e.null:
		return nil
	case !e.HasFields() && !wantsRecord:
		return scalar(e.content(), sample)
	}
	fields := map[string]any{}
	if text := e.content(); text != "" {
		fields["text"] = scalar(text, samples["text"])
	}
	e.addAttributes(fields, "", samples)
	groups := map[string][]*Element{}
	for _, child := range e.children {
		groups[child.Name] = append(groups[child.Name], child)
	}
	for _, child := range e.children {
		if group := groups[child.Name]; group[0] == child {
			addGroup(fields, group, samples)
		}
	}
	for name, sample := range samples {
		if _, wantsList := sample.([]any); wantsList && fields[name] == nil {
			fields[name] = []any{}
		}
	}
	return fields
}

func (e *Element) addAttributes(fields map[string]any, prefix string, samples map[string]any) {
	for _, attribute := range e.attributes {
		name := prefix + attribute.Name.Local
		fields[name] = scalar(attribute.Value, samples[name])
	}
}

// addGroup adds the elements that share a name.
func addGroup(fields map[string]any, group []*Element, samples map[string]any) {
	first := group[0]
	sample := samples[first.Name]
	items, wantsList := sample.([]any)
	_, wantsRecord := sample.(map[string]any)
	switch {
	case wantsList || len(group) > 1:
		if len(items) > 0 {
			sample = items[0]
		}
		list := make([]any, len(group))
		for i, element := range group {
			list[i] = element.Value(sample)
		}
		fields[first.Name] = list
	case len(first.children) == 0 && first.content() != "" && !wantsRecord:
		// <amount currency="KES">5</amount> is still an amount that a screen can show.
		fields[first.Name] = scalar(first.content(), sample)
		first.addAttributes(fields, first.Name+"_", samples)
	default:
		fields[first.Name] = first.Value(sample)
	}
}

// scalar reads text as a menu file does, unless the sample has text in its place.
func scalar(text string, sample any) any {
	switch _, wantsText := sample.(string); {
	case wantsText:
		return text
	case text == "true" || text == "false":
		return text == "true"
	case formula.IsNumber(text) || withExponent.MatchString(text):
		return json.Number(text)
	case noWholePart.MatchString(text):
		return json.Number(strings.Replace(text, ".", "0.", 1))
	}
	return text
}
