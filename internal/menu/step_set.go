package menu

import (
	"slices"
	"strings"
)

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
