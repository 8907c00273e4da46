package diff

import (
	"slices"

	"github.com/starhash/starhash/internal/menu"
)

// exitsOf sorts a step's exits as the outline does.
func exitsOf(node *menu.Node) []*menu.Edge {
	rank := map[*menu.Edge]int{}
	for _, edge := range node.Edges {
		rank[edge] = node.Type.KeyIndex(edge.Field)
	}
	edges := slices.DeleteFunc(slices.Clone(node.Edges), func(edge *menu.Edge) bool { return edge.To == nil })
	slices.SortStableFunc(edges, func(a, b *menu.Edge) int { return rank[a] - rank[b] })
	return edges
}

// Order lists a document's step ids as the builder's outline does: each step under the
// shortest way to it, and those that nothing leads to at the end.
func Order(doc *menu.Document) (ids []string) {
	program, _ := menu.Inspect(doc)
	linked := map[*menu.Node]bool{}
	placed := map[*menu.Node]bool{}
	under := map[*menu.Node][]*menu.Edge{}
	for _, node := range program.Nodes {
		for _, edge := range node.Edges {
			linked[edge.To] = true
		}
	}
	var visit func(node *menu.Node, inRun bool)
	visit = func(node *menu.Node, inRun bool) {
		ids = append(ids, node.ID)
		edges := under[node]
		// In a chain of next steps, each step's other exits are listed before the chain goes on.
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
			for _, edge := range exitsOf(queue[0]) {
				if !placed[edge.To] {
					placed[edge.To] = true
					under[queue[0]] = append(under[queue[0]], edge)
					queue = append(queue, edge.To)
				}
			}
		}
		visit(root, false)
	}
	return ids
}
