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
		function := node.Callee.(*ast.IdentifierNode).Value
		if rule, _ := ruleOf(node); function == "price" || function == "currency" {
			e.Rules = appendNew(e.Rules, rule)
			if function == "price" {
				e.Prices = appendNew(e.Prices, rule)
			}
			r.input(at, function, rule)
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
