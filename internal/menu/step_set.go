package menu

import (
	"regexp"
	"slices"
	"strings"

	"github.com/starhash/starhash/internal/lib/yamlfile"
)

// SetType describes Set.
var SetType = &StepType{
	Type: "set",
	Name: "Set values",
	Help: "Keeps values for later.",
	Icon: "M5 9h14M5 15h14",
	New:  func() Body { return new(Set) },
	Keys: []Key{
		{
			Path: "values", Kind: KindAssignments, Start: map[string]string{"name": ""},
			Label: "Values", Help: "They are set in this order. Sums go between {{ and }}.",
		},
		{
			Path: "remember", Kind: KindFlag,
			Label: "Remember for later sessions", Help: "They are there when this subscriber dials again.",
		},
		nextKey("Then"),
	},
}

// Set gives values to variables, in the order in which they are written.
type Set struct {
	Common
	Values Value `json:"values,omitzero"`
	// Remember keeps the values for the subscriber's later sessions.
	Remember bool   `json:"remember,omitempty"`
	Next     string `json:"next,omitempty"`
}

// SetPlan is a compiled Set.
type SetPlan struct {
	Values   Shape
	Remember bool
	Next     *Edge
}

func (s *Set) compile(c *compiler) Plan {
	c.node.remembers = s.Remember
	plan := &SetPlan{Remember: s.Remember, Next: c.link("next", s.Next)}
	if values := c.namedValues("values", s.Values); values != nil {
		plan.Values = *values
	} else if s.Values.IsZero() {
		c.errorf("values", "add values, such as {plan: daily}")
	}
	names := plan.Values.Keys
	for _, name := range names {
		c.save("values."+name, name, plan.Next)
		if s.Remember {
			c.program.Remembers, c.remembered[name] = true, true
		}
	}
	// A value may read those before it.
	c.node.reads = slices.DeleteFunc(c.node.reads, func(r read) bool {
		reader, _, _ := strings.Cut(strings.TrimPrefix(r.field, "values."), ".")
		at := slices.Index(names, r.name)
		return at >= 0 && at < slices.Index(names, reader)
	})
	return plan
}

var bareFormula = regexp.MustCompile(`^([\pL_][\pL\p{Nd}_]*)[\pL\p{Nd}_.]*( *[+*] *| [-/] )\S`)

// checkFormulas finds total: price + 1 in a set step, which saves those very words.
func (c *compiler) checkFormulas(variables map[string]bool) {
	for _, node := range c.program.Nodes {
		set, ok := c.doc.Steps[node.Index].Body.(*Set)
		if !ok || !set.Values.is(yamlfile.Map) {
			continue
		}
		for _, entry := range set.Values.node.Fields {
			text := entry.Value.Text
			if found := bareFormula.FindStringSubmatch(text); found != nil && variables[found[1]] && !strings.Contains(text, "{{") {
				c.report(Warning, node, "values."+entry.Key, `this saves the words %s; to work it out, put it between "{{ and }}"`, yamlfile.Quote(text))
			}
		}
	}
}
