package menu

import (
	"container/heap"
	"slices"
	"strings"
	"time"
)

// searchBack returns the seeds and the nodes that lead to them, along the edges for which pass is true.
func searchBack(seeds []*Node, pass func(*Edge) bool) map[*Node]bool {
	seen := make(map[*Node]bool, len(seeds))
	for _, seed := range seeds {
		seen[seed] = true
	}
	for queue := slices.Clone(seeds); len(queue) > 0; queue = queue[1:] {
		for _, edge := range queue[0].incoming {
			if pass(edge) && !seen[edge.from] {
				seen[edge.from] = true
				queue = append(queue, edge.from)
			}
		}
	}
	return seen
}

func (c *compiler) nodesWhere(keep func(*Node) bool) []*Node {
	var nodes []*Node
	for _, node := range c.program.Nodes {
		if keep(node) {
			nodes = append(nodes, node)
		}
	}
	return nodes
}

// checkLoops finds loops in which the subscriber is shown nothing.
func (c *compiler) checkLoops() {
	const done = -1
	// depths holds 1 + a node's place in the path while it is on it.
	depths := make([]int, len(c.program.Nodes))
	var path []string
	var visit func(*Node)
	visit = func(node *Node) {
		path = append(path, node.ID)
		depths[node.Index] = len(path)
		for _, edge := range node.Edges {
			if edge.To == nil || edge.answered || node.leaves {
				continue
			}
			if depth := depths[edge.To.Index]; depth == 0 {
				visit(edge.To)
			} else if depth != done {
				c.program.Loops = true
				c.report(Error, node, edge.Field, "this closes a loop with no screen (%s); add a screen to it, or lead elsewhere", shortList(path[depth-1:]))
			}
		}
		path = path[:len(path)-1]
		depths[node.Index] = done
	}
	for _, node := range c.program.Nodes {
		if depths[node.Index] == 0 {
			visit(node)
		}
	}
}

func shortList(ids []string) string {
	if len(ids) > 6 {
		return strings.Join(ids[:6], ", ") + " and more"
	}
	return strings.Join(ids, ", ")
}

func (c *compiler) checkEnds() {
	// A broken link has its own error, which is enough.
	ends := c.nodesWhere(func(node *Node) bool {
		return node.ends || slices.ContainsFunc(node.Edges, func(edge *Edge) bool { return edge.To == nil })
	})
	finishes := searchBack(ends, func(*Edge) bool { return true })
	for _, node := range c.program.Nodes {
		if !finishes[node] {
			c.report(Error, node, "", "no end can be reached from here; add a way to an end step")
		}
	}
}

// markActs also sets Acts on the steps that lead to such a step with no screen between.
func (c *compiler) markActs() {
	acting := c.nodesWhere(func(node *Node) bool { return node.Acts })
	for node := range searchBack(acting, func(edge *Edge) bool { return !edge.answered }) {
		node.Acts = true
	}
}

// reachable lists the steps that the start leads to, each before those that only it leads to.
func (c *compiler) reachable() []*Node {
	var order []*Node
	seen := make([]bool, len(c.program.Nodes))
	var visit func(*Node)
	visit = func(node *Node) {
		if node == nil || seen[node.Index] {
			return
		}
		seen[node.Index] = true
		for _, edge := range node.Edges {
			visit(edge.To)
		}
		order = append(order, node)
	}
	visit(c.program.Start.To)
	slices.Reverse(order)
	return order
}

func (c *compiler) checkReach() {
	if c.program.Start.To == nil {
		return
	}
	reached := make([]bool, len(c.program.Nodes))
	for _, node := range c.reachable() {
		reached[node.Index] = true
	}
	for _, node := range c.program.Nodes {
		if !reached[node.Index] {
			c.report(Warning, node, "", "no path from the start leads here; link to this step, or remove it")
		}
	}
}

// checkDuration finds ends that even the quickest way cannot reach in time.
func (c *compiler) checkDuration() {
	settled := make([]bool, len(c.program.Nodes))
	for queue := (&arrivals{{node: c.program.Start.To}}); queue.Len() > 0; {
		at := heap.Pop(queue).(arrival)
		if at.node == nil || settled[at.node.Index] {
			continue
		}
		settled[at.node.Index] = true
		if at.node.ends && at.after > c.program.TimeLimit {
			c.report(Warning, at.node, "", "the quickest way here takes %s and about %s, but a session lasts at most %s; shorten it, or raise time_limit",
				counted(at.screens, "screen", "screens"), Duration(at.after), Duration(c.program.TimeLimit))
		}
		for _, edge := range at.node.Edges {
			next := arrival{edge.To, at.after, at.screens}
			if edge.answered {
				next.after, next.screens = next.after+at.node.readingTime, next.screens+1
			}
			heap.Push(queue, next)
		}
	}
}

type arrival struct {
	node    *Node
	after   time.Duration
	screens int
}

type arrivals []arrival

func (a arrivals) Len() int           { return len(a) }
func (a arrivals) Less(i, j int) bool { return a[i].after < a[j].after }
func (a arrivals) Swap(i, j int)      { a[i], a[j] = a[j], a[i] }
func (a *arrivals) Push(x any)        { *a = append(*a, x.(arrival)) }

func (a *arrivals) Pop() any {
	last := (*a)[len(*a)-1]
	*a = (*a)[:len(*a)-1]
	return last
}
