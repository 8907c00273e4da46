package menu

import (
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/starhash/starhash/internal/lib/yamlfile"
	"github.com/starhash/starhash/internal/menu/formula"
)

// This file compiles the kinds of field that step types are made of. Each notes on
// the node what the checks need to know, so a step type has no checks to repeat.

// MaxText is the length in bytes of the longest text.
const MaxText = 8000

// Builtins lists the variables that every menu can read and none can set.
var Builtins = []string{"msisdn", "imsi", "hlr", "vlr", "language", "service_code", "session_id", "today", "now"}

// Item is the variable that holds the current entry of a choice's list.
const Item = "item"

func indexed(field string, i int) string { return field + "." + strconv.Itoa(i) }

// link compiles a field that must name a step.
func (c *compiler) link(field, id string) *Edge {
	edge := &Edge{Field: field, To: c.program.byID[id], from: c.node}
	switch {
	case id == "":
		c.errorf(field, "say which step comes next: add %s", field[strings.LastIndexByte(field, '.')+1:])
	case edge.To == nil:
		c.errorf(field, "there is no step %s; %s", yamlfile.Quote(id), c.suggest(id, c.ids, "add it, or name another"))
	case c.node != nil:
		edge.To.incoming = append(edge.To.incoming, edge)
	}
	if c.node != nil {
		c.node.Edges = append(c.node.Edges, edge)
	}
	return edge
}

// optionalLink gives nil for a field that is left out.
func (c *compiler) optionalLink(field, id string) *Edge {
	if id == "" {
		return nil
	}
	return c.link(field, id)
}

// answer compiles a link that is taken after the subscriber has read some phrases.
func (c *compiler) answer(field, id string, seen ...Phrase) *Edge {
	edge := c.link(field, id)
	edge.answered = true
	for _, phrase := range seen {
		edge.quotes = append(edge.quotes, phrase.inEveryLanguage((*formula.Template).Prices)...)
		edge.totals = append(edge.totals, phrase.inEveryLanguage((*formula.Template).Totals)...)
		for _, template := range phrase {
			edge.mentions = append(edge.mentions, template.Prices()...)
		}
	}
	return edge
}

// screen marks the step as one that waits for the subscriber.
func (c *compiler) screen(longDial *bool, readingTime time.Duration) {
	c.node.Screen = true
	c.node.LongDial = longDial == nil || *longDial
	c.node.readingTime = readingTime
}

// changes marks the step as one that takes money or changes something outside.
func (c *compiler) changes() {
	c.node.Acts = true
	c.node.Changes = true
}

// save compiles an optional variable name, which is set along some edges.
func (c *compiler) save(field, name string, along ...*Edge) string {
	if name != "" {
		c.variable(field, name)
		for _, edge := range along {
			if edge != nil {
				edge.sets = append(edge.sets, name)
			}
		}
	}
	return name
}

func (c *compiler) variable(field, name string) {
	if slices.Contains(Builtins, name) || name == Item {
		c.errorf(field, "%s is built in and cannot be set; choose another name", name)
	} else if !formula.IsName(name) {
		c.errorf(field, "%s cannot name a variable; start with a letter, use letters, digits and _, and avoid words such as in and not",
			yamlfile.Quote(name))
	}
}

// use compiles a field that must name something outside the menu.
func (c *compiler) use(kind UseKind, field, name string) string {
	if name == "" || strings.Contains(name, "{{") {
		c.errorf(field, "write the name of a %s here, with no {{ }}", kind)
	} else {
		c.program.Uses = append(c.program.Uses, Use{kind, name, c.node, field})
	}
	return name
}

// expression compiles a condition or another bare expression. It gives nil for an empty one.
func (c *compiler) expression(field, source string) *formula.Expr {
	source = strings.TrimSpace(source)
	if source == "" {
		return nil
	}
	if inner, ok := strings.CutPrefix(source, "{{"); ok && strings.Count(source, "{{") == 1 {
		source = strings.TrimSuffix(inner, "}}")
	}
	expr := c.formulas.Expr(source)
	c.note(field, expr)
	return expr
}

func (c *compiler) template(field, source string) *formula.Template {
	if len(source) > MaxText {
		c.errorf(field, "a text has at most %d bytes; split it between steps", MaxText)
		source = ""
	}
	template := c.formulas.Template(source)
	c.checkBraces(field, template.Outline("\n"))
	for _, expr := range template.Exprs() {
		c.note(field, expr)
	}
	return template
}

func (c *compiler) note(field string, expr *formula.Expr) {
	c.node.Fixed = false
	if expr.Err != nil {
		c.errorf(field, "%v", expr.Err)
	}
	c.noteInRequest(field, expr)
	for _, rule := range expr.Rules {
		c.use(UsesRule, field, rule)
	}
	for _, quote := range expr.Quotes {
		c.program.Sales = append(c.program.Sales, Sale{Quote: quote, Node: c.node, Field: field})
	}
	if expr.Draws {
		expr.Site = c.node.Draws
		c.node.Draws++
	}
	for _, path := range expr.Fields {
		c.fieldReads = append(c.fieldReads, fieldRead{c.node, field, path})
	}
	for _, compared := range expr.Comparisons {
		c.comparisons = append(c.comparisons, comparison{c.node, field, compared})
	}
	for _, name := range expr.Variables() {
		c.node.mentions = append(c.node.mentions, read{name, field})
	}
	for _, name := range expr.Needs {
		if name != Item || !c.inList {
			c.node.reads = append(c.node.reads, read{name, field})
		}
	}
}

// phrase compiles a text that must be there.
func (c *compiler) phrase(field string, text Text) Phrase {
	if phrase := c.optionalPhrase(field, text); phrase != nil {
		return phrase
	}
	c.errorf(field, "write the text that subscribers see here")
	return slices.Repeat(Phrase{c.formulas.Template("")}, len(c.program.Languages))
}

// optionalPhrase gives nil for a text that is empty in every language.
func (c *compiler) optionalPhrase(field string, text Text) Phrase {
	languages := c.program.Languages
	c.checkLanguages(field, text)
	phrase := make(Phrase, len(languages))
	var fallback *formula.Template
	for i, language := range languages {
		source := strings.TrimSpace(text.In(language, languages[0]))
		if source == "" {
			continue
		}
		phrase[i] = c.template(TextField(field, text, language), source)
		if fallback == nil {
			fallback = phrase[i]
		}
	}
	if fallback == nil {
		return nil
	}
	if phrase[0] == nil {
		c.errorf(field, "add the text in %s, the default language", languages[0])
	}
	for i := range phrase {
		if phrase[i] == nil {
			phrase[i] = fallback
		}
	}
	return phrase
}

// TextField returns the path of a text's translation, or of the text if it has none.
func TextField(field string, text Text, language string) string {
	if _, translated := text[language]; translated {
		return field + "." + language
	}
	return field
}

func (c *compiler) checkLanguages(field string, text Text) {
	for _, language := range slices.Sorted(maps.Keys(text)) {
		switch {
		case language == "" || slices.Contains(c.program.Languages, language):
		case text[language] == "" && !languagePattern.MatchString(language):
			c.errorf(field, "%s is not a language; if it belongs to the text before it, put that text in quotes", yamlfile.Quote(language))
		default:
			c.errorf(join(field, language), "%s is not among the menu's languages (%s); add it there, or remove this text",
				yamlfile.Quote(language), strings.Join(c.program.Languages, ", "))
		}
	}
}

// shape gives nil for a value that is absent.
func (c *compiler) shape(field string, value Value) *Shape {
	if value.IsZero() {
		return nil
	}
	shape := &Shape{kind: value.node.Kind}
	for _, entry := range value.node.Fields {
		shape.Keys = append(shape.Keys, entry.Key)
		shape.Parts = append(shape.Parts, c.shape(join(field, entry.Key), Value{entry.Value}))
	}
	for i, item := range value.node.Items {
		shape.Parts = append(shape.Parts, c.shape(indexed(field, i), Value{item}))
	}
	if value.is(yamlfile.Scalar) {
		shape.constant = value.Data()
		if strings.Contains(value.node.Text, "{{") {
			shape.template = c.template(field, value.node.Text)
		} else {
			c.checkBraces(field, value.node.Text)
		}
	}
	return shape
}

// namedValues is shape for a value that must be a map.
func (c *compiler) namedValues(field string, value Value) *Shape {
	if !value.IsZero() && !value.is(yamlfile.Map) {
		c.errorf(field, "write names with their values here, such as {plan: daily}")
		return nil
	}
	return c.shape(field, value)
}
