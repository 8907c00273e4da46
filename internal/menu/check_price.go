package menu

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/starhash/starhash/internal/menu/formula"
)

// guardCharges marks the answers that a long dial may not give.
func (c *compiler) guardCharges() {
	byRule := map[string][]*Node{}
	for _, node := range c.program.Nodes {
		if charge := node.charge; charge != nil && !node.LongDial {
			byRule[charge.Rule] = append(byRule[charge.Rule], node)
		}
	}
	for _, rule := range slices.Sorted(maps.Keys(byRule)) {
		quotes := func(edge *Edge) bool { return slices.Contains(edge.quotes, rule) }
		// Guard the last screen that shows the price, on each way to the charge.
		searchBack(byRule[rule], func(edge *Edge) bool {
			edge.Guarded = edge.Guarded || slices.Contains(edge.mentions, rule)
			return !quotes(edge)
		})
		// Guard the last choice too, since a price that the author typed by hand looks like any other text.
		searchBack(byRule[rule], func(edge *Edge) bool {
			edge.Guarded = edge.Guarded || edge.answered
			return !quotes(edge) && (edge.from.choice == nil || !edge.answered)
		})
	}
	// Another menu may charge a price that this one has shown and not yet charged.
	searchBack(c.nodesWhere(func(node *Node) bool { return node.leaves }), func(edge *Edge) bool {
		edge.Guarded = edge.Guarded || len(edge.mentions) > 0
		return edge.from.charge == nil && len(edge.quotes) == 0
	})
}

// markWaysToCharges sets MayCharge and Sells.
func (c *compiler) markWaysToCharges() {
	everyEdge := func(*Edge) bool { return true }
	for node := range searchBack(c.nodesWhere(func(node *Node) bool { return node.charge != nil || node.leaves }), everyEdge) {
		node.MayCharge = true
	}
	leadsToCharge := searchBack(c.nodesWhere(func(node *Node) bool { return node.charge != nil }), everyEdge)
	for queue := []*Edge{c.program.Start}; len(queue) > 0; queue = queue[1:] {
		if node := queue[0].To; leadsToCharge[node] && !node.Sells && node.charge == nil {
			node.Sells = true
			queue = append(queue, node.Edges...)
		}
	}
}

func (c *compiler) checkPrices() {
	bits := map[string]int{}
	for i, rule := range c.program.Rules {
		bits[rule] = i
	}
	shown := c.onEveryPath(bits, func(edge *Edge) []string { return edge.quotes })
	totalShown := c.onEveryPath(bits, func(edge *Edge) []string { return edge.totals })
	for _, node := range c.program.Nodes {
		plan := node.charge
		if plan == nil || shown[node.Index] == nil {
			continue
		}
		switch bit, named := bits[plan.Rule]; {
		case !named:
		case !shown[node.Index].has(bit):
			c.report(Warning, node, "rule", "a subscriber can be charged here without having seen the price; show {{ %s }} on a screen before it, in every language", plan.quote())
		case plan.Quantity != nil && plan.Quantity.Outline("…") != "1" && !totalShown[node.Index].has(bit):
			c.report(Warning, node, "quantity", "a subscriber can be charged here for several having seen only the price of one; show {{ %s }} on a screen before it, in every language", plan.quote())
		}
	}
}

// findQuantityQuestions fills in the Questions of each charge.
func (c *compiler) findQuantityQuestions() {
	for i := range c.program.Sales {
		sale := &c.program.Sales[i]
		if !sale.QuantityVaries {
			continue
		}
		name := strings.TrimSpace(asArgument(sale.Node.charge.Quantity, ""))
		searchBack([]*Node{sale.Node}, func(edge *Edge) bool {
			sets := slices.Contains(edge.sets, name)
			if sets && edge.from.Type == InputType {
				sale.Questions = append(sale.Questions, edge.from)
			}
			// A branch that reads the answer is taken to keep bad ones away.
			return !sets && (edge.from.Type != BranchType || !edge.from.Mentions(name))
		})
	}
}

// quote gives the expression that shows what the step takes.
func (p *ChargePlan) quote() string {
	function := "price"
	arguments := []string{strconv.Quote(p.Rule)}
	if p.Item != nil {
		arguments = append(arguments, asArgument(p.Item, strconv.Quote(p.Item.Outline("…"))))
	}
	if p.Quantity != nil {
		function = "total"
		arguments = append(arguments, asArgument(p.Quantity, p.Quantity.Outline("…")))
	}
	return function + "(" + strings.Join(arguments, ", ") + ")"
}

func asArgument(template *formula.Template, otherwise string) string {
	if exprs := template.Exprs(); len(exprs) == 1 && template.Outline("") == "" {
		return exprs[0].Source
	}
	return otherwise
}
