package menu

import (
	"maps"

	"github.com/starhash/starhash/internal/menu/formula"
)

// markLists tells each call which parts of its reply the menu lists, since in XML a list of one looks like a single value.
// It also tells it whether the menu reads fields of its refusal.
func (c *compiler) markLists() {
	lists := map[string][][]string{}
	seen := map[*formula.Expr]bool{}
	for _, node := range c.program.Nodes {
		if node.choice != nil && node.choice.From != nil {
			if path := node.choice.From.Path(); len(path) > 1 && !seen[node.choice.From] {
				seen[node.choice.From] = true
				lists[path[0]] = append(lists[path[0]], path[1:])
			}
		}
	}
	readAsRecord := map[string]bool{}
	for _, read := range c.fieldReads {
		readAsRecord[read.path[0]] = true
	}
	for _, node := range c.program.Nodes {
		if call := node.call; call != nil {
			for _, path := range lists[call.Save] {
				call.Outline = withList(call.Outline, path)
			}
			call.Sample = c.doc.Steps[node.Index].Body.(*Call).Sample.Reply(call.Outline)
			node.Sample = call.Sample
			_, sampledRecord := call.SampleError.(map[string]any)
			call.ErrorIsRecord = sampledRecord || readAsRecord[call.SaveError]
		}
	}
}

// withList returns a copy of a value that has a list at a path.
func withList(value any, path []string) any {
	if len(path) == 0 {
		return formula.AsList(value)
	}
	old, _ := value.(map[string]any)
	fields := make(map[string]any, len(old)+1)
	maps.Copy(fields, old)
	fields[path[0]] = withList(fields[path[0]], path[1:])
	return fields
}

// ReplyOutline is the Outline of a call step. It is nil for any other node, and for a nil one.
func (n *Node) ReplyOutline() any {
	if n == nil || n.call == nil {
		return nil
	}
	return n.call.Outline
}

// Call returns the plan of a call step, and nil for any other.
func (n *Node) Call() *CallPlan { return n.call }
