package menu

import (
	"maps"
	"slices"
)

type bitSet []uint64

func (b bitSet) has(bit int) bool { return b[bit/64]&(1<<(bit%64)) != 0 }

// onEveryPath finds, for each step, the names that gathers returns for some edge
// on every path from the start. The set of an unreachable step is nil.
func (c *compiler) onEveryPath(bits map[string]int, gathers func(*Edge) []string) []bitSet {
	sets := make([]bitSet, len(c.program.Nodes))
	order := c.reachable()
	if len(order) == 0 {
		return sets
	}
	carried := make(bitSet, len(bits)/64+1)
	sets[order[0].Index] = slices.Clone(carried)
	stale := make([]bool, len(sets))
	stale[order[0].Index] = true
	for slices.Contains(stale, true) {
		for _, node := range order {
			if !stale[node.Index] {
				continue
			}
			stale[node.Index] = false
			for _, edge := range node.Edges {
				copy(carried, sets[node.Index])
				for _, name := range gathers(edge) {
					if bit, wanted := bits[name]; wanted {
						carried[bit/64] |= 1 << (bit % 64)
					}
				}
				if edge.To != nil && sets[edge.To.Index].narrow(carried) {
					stale[edge.To.Index] = true
				}
			}
		}
	}
	return sets
}

// narrow keeps only what other has too, and reports whether that changed the set.
func (b *bitSet) narrow(other bitSet) (changed bool) {
	if *b == nil {
		*b = slices.Clone(other)
		return true
	}
	for i, word := range *b {
		(*b)[i] &= other[i]
		changed = changed || (*b)[i] != word
	}
	return changed
}

func (c *compiler) checkVariables() {
	written := map[string]bool{}
	for _, node := range c.program.Nodes {
		for _, edge := range node.Edges {
			for _, name := range edge.sets {
				written[name] = true
			}
		}
	}
	c.checkFormulas(written)
	bits := map[string]int{}
	// neverSet holds the variables that this menu never sets. A submenu may set them.
	var neverSet []string
	for _, node := range c.program.Nodes {
		for _, r := range node.reads {
			c.checkSecretKept(node, r)
			_, seen := bits[r.name]
			if seen || c.remembered[r.name] || slices.Contains(Builtins, r.name) || slices.Contains(c.doc.Given, r.name) {
				continue
			}
			bits[r.name] = len(bits)
			if !written[r.name] {
				neverSet = append(neverSet, r.name)
			}
		}
	}
	set := c.onEveryPath(bits, func(edge *Edge) []string {
		if edge.from.leaves {
			return neverSet
		}
		return edge.sets
	})
	names := slices.Concat(slices.Sorted(maps.Keys(written)), Builtins, c.doc.Given)
	for _, node := range c.program.Nodes {
		for _, r := range node.reads {
			switch bit, tracked := bits[r.name]; {
			case !tracked || set[node.Index] == nil || set[node.Index].has(bit):
			case written[r.name]:
				c.report(Warning, node, r.field, `%s is not set on every path that leads here; set it first, or give a default: %s ?? ""`, r.name, r.name)
			default:
				c.report(Warning, node, r.field, "no step sets %s; %s", r.name,
					c.suggest(r.name, names, "save it first, or list it under given if a push or another menu supplies it"))
			}
		}
	}
}

func (c *compiler) checkSecretKept(node *Node, r read) {
	if node.remembers && c.secret[r.name] {
		c.report(Error, node, r.field, "%s is secret, and cannot be remembered; remove remember, or this value", r.name)
	}
}
