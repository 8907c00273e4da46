package menu

import (
	"maps"
	"slices"
	"strings"

	"github.com/starhash/starhash/internal/table"
)

// checkRecordedSecrets finds a record step that a secret, or a value made from one, can reach.
func (c *compiler) checkRecordedSecrets() {
	if !c.program.TakesSecrets || len(c.program.WrittenTables) == 0 {
		return
	}
	secrets := c.secretsAt()
	for _, node := range c.program.Nodes {
		if node.Table == nil || node.Table.Action != table.Record {
			continue
		}
		for _, r := range node.mentions {
			if secrets[node][r.name] {
				c.report(Error, node, r.field, "%s is secret, or comes from a secret, and cannot be recorded; remove this value", r.name)
			}
		}
	}
}

// secretsAt finds, for each step, the variables that are secret on some way to it.
func (c *compiler) secretsAt() map[*Node]map[string]bool {
	secrets := map[*Node]map[string]bool{}
	for queue := c.reachable(); len(queue) > 0; queue = queue[1:] {
		for _, edge := range queue[0].Edges {
			if edge.To == nil {
				continue
			}
			if secrets[edge.To] == nil {
				secrets[edge.To] = map[string]bool{}
			}
			known := len(secrets[edge.To])
			maps.Copy(secrets[edge.To], c.secretsAlong(edge, secrets[queue[0]]))
			if len(secrets[edge.To]) > known {
				queue = append(queue, edge.To)
			}
		}
	}
	return secrets
}

func (c *compiler) secretsAlong(edge *Edge, before map[string]bool) map[string]bool {
	if len(edge.sets) == 0 {
		return before
	}
	after := map[string]bool{}
	maps.Copy(after, before)
	node := edge.from
	for _, name := range edge.sets {
		secret := slices.ContainsFunc(node.mentions, func(r read) bool { return after[r.name] && feeds(edge, r.field, name) })
		if input, is := node.Plan.(*InputPlan); is {
			secret = input.Secret
		}
		delete(after, name)
		if secret {
			after[name] = true
		}
	}
	return after
}

// feeds reports whether what a field of a step reads goes into a variable that is set along an edge.
func feeds(edge *Edge, field, variable string) bool {
	under := func(key string) bool { return field == key || strings.HasPrefix(field, key+".") }
	switch plan := edge.from.Plan.(type) {
	case *SetPlan:
		return under("values." + variable)
	case *ChoicePlan:
		if edge == plan.Each.Next {
			return under("list.from") || under("list.where") || under("list.value")
		}
		return slices.ContainsFunc(plan.Options, func(o OptionPlan) bool {
			return o.Next == edge && (under(o.Field+".value") || o.Value == nil && under(o.Field+".label"))
		})
	case *CallPlan:
		return variable != plan.SaveStatus
	}
	return under("where")
}
