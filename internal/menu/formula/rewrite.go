package formula

import (
	"slices"

	"github.com/expr-lang/expr/ast"
)

// rewrite turns variables and prices into inputs, under keys that no function has,
// and operators into the forgiving ones of this package.
type rewrite struct {
	expr *Expr
	*inspection
}

func (r *rewrite) Visit(at *ast.Node) {
	e := r.expr
	switch node := (*at).(type) {
	case *ast.IdentifierNode:
		if r.callees[node] {
			return
		}
		if node.Value == "null" {
			ast.Patch(at, &ast.NilNode{})
			return
		}
		if !r.defaulted[node.Value] {
			e.Needs = appendNew(e.Needs, node.Value)
		}
		r.input(at, "", node.Value)
	case *ast.CallNode:
		e.Draws = e.Draws || nameOf(node) == "random"
		if slices.Contains(ruleFunctions, nameOf(node)) {
			r.rule(at, node)
		}
	case *ast.BinaryNode:
		if _, ours := operators[node.Operator]; ours {
			ast.Patch(at, callOf(node.Operator, node.Left, node.Right))
		} else if slices.Contains([]string{"and", "&&", "or", "||"}, node.Operator) {
			node.Left, node.Right = callOf(truthyName, node.Left), callOf(truthyName, node.Right)
		}
	case *ast.UnaryNode:
		if node.Operator == "not" || node.Operator == "!" {
			node.Node = callOf(truthyName, node.Node)
		}
	case *ast.ConditionalNode:
		node.Cond = callOf(truthyName, node.Cond)
	}
}

// ruleFunctions take the name of a rule first.
var ruleFunctions = []string{"price", "total", "currency"}

func (r *rewrite) rule(at *ast.Node, call *ast.CallNode) {
	e := r.expr
	function := nameOf(call)
	rule, _ := ruleOf(call)
	e.Rules = appendNew(e.Rules, rule)
	if function != "currency" {
		quote := Quote{Rule: rule, HasItem: len(call.Arguments) > 2 || function == "price" && len(call.Arguments) == 2}
		quote.Total = function == "total"
		if quote.HasItem {
			if item, written := call.Arguments[1].(*ast.StringNode); written {
				quote.Item = item.Value
			}
		}
		e.Prices = appendNew(e.Prices, rule)
		e.Quotes = appendNew(e.Quotes, quote)
	}
	if len(call.Arguments) == 1 && function != "total" {
		r.input(at, function, rule)
	}
}

func callOf(function string, arguments ...ast.Node) ast.Node {
	return &ast.CallNode{Callee: &ast.IdentifierNode{Value: function}, Arguments: arguments}
}

func (r *rewrite) input(at *ast.Node, function, name string) {
	in := input{function, name, function + ":" + name}
	r.expr.inputs = appendNew(r.expr.inputs, in)
	ast.Patch(at, &ast.IdentifierNode{Value: in.key})
}

func appendNew[T comparable](list []T, item T) []T {
	if slices.Contains(list, item) {
		return list
	}
	return append(list, item)
}
