package diff

import (
	"slices"
	"strings"

	"github.com/starhash/starhash/internal/menu"
)

// ways are the fields that lead from a step, as the outline sorts them.
var ways = []string{"next", "list.next", "list.empty", "options", "cases", "arms", "else", "failed"}

func waysFrom(node *menu.Node) []*menu.Edge {
	rank := func(edge *menu.Edge) int {
		if _, choice := node.Plan.(*menu.ChoicePlan); choice && edge.Field == "next" {
			// The step that options share comes after them.
			return len(ways)
		}
		return slices.IndexFunc(ways, func(way string) bool { return strings.HasPrefix(edge.Field, way) })
	}
	edges := slices.DeleteFunc(slices.Clone(node.Edges), func(edge *menu.Edge) bool { return edge.To == nil })
	slices.SortStableFunc(edges, func(a, b *menu.Edge) int { return rank(a) - rank(b) })
	return edges
}

// Order lists a document's step ids as the builder's outline does: each step under the
// shortest way to it, and those that nothing leads to at the end.
func Order(doc *menu.Document) (ids []string) {
	program, _ := menu.Inspect(doc)
	linked, placed, under := map[*menu.Node]bool{}, map[*menu.Node]bool{}, map[*menu.Node][]*menu.Edge{}
	for _, node := range program.Nodes {
		for _, edge := range node.Edges {
			linked[edge.To] = true
		}
	}
	var visit func(node *menu.Node, inRun bool)
	visit = func(node *menu.Node, inRun bool) {
		ids = append(ids, node.ID)
		edges := under[node]
		// A run of steps goes on after the side ways of each.
		if inRun && len(edges) > 0 && edges[0].Field == "next" {
			edges = slices.Concat(edges[1:], edges[:1])
		}
		for _, edge := range edges {
			visit(edge.To, edge.Field == "next")
		}
	}
	loose := slices.DeleteFunc(slices.Clone(program.Nodes), func(node *menu.Node) bool { return linked[node] })
	for _, root := range slices.Concat([]*menu.Node{program.Node(doc.Start)}, loose, program.Nodes) {
		if root == nil || placed[root] {
			continue
		}
		placed[root] = true
		for queue := []*menu.Node{root}; len(queue) > 0; queue = queue[1:] {
			for _, edge := range waysFrom(queue[0]) {
				if !placed[edge.To] {
					placed[edge.To], under[queue[0]], queue = true, append(under[queue[0]], edge), append(queue, edge.To)
				}
			}
		}
		visit(root, false)
	}
	return ids
}
