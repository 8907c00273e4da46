package formula

import (
	"encoding/json"
	"fmt"
	"slices"
	"strconv"

	"github.com/expr-lang/expr/ast"
	"github.com/expr-lang/expr/conf"
)

// program evaluates one node of an expression. The library parses and checks, but its own evaluator
// knows only binary numbers, so it needs a copy of all that it reads. Nor can it count its work.
type program func(r *run) any

// builder makes the program of a tree that has been rewritten and checked.
type builder struct {
	expr   *Expr
	config *conf.Config
	source []rune
	// nodes counts those that it has built, and calls those of dialogueFunctions.
	nodes, calls int
}

// functionCost is the work of a function, apart from that for the size of its arguments.
const functionCost = 8

func constant(value any) program { return func(*run) any { return value } }

func (b *builder) build(node ast.Node) program {
	b.nodes++
	switch node := node.(type) {
	case *ast.NilNode:
		return constant(nil)
	case *ast.BoolNode:
		return constant(node.Value)
	case *ast.StringNode:
		return constant(node.Value)
	case *ast.IntegerNode:
		return constant(node.Value)
	case *ast.FloatNode:
		return constant(b.spelling(node))
	case *ast.IdentifierNode:
		at := slices.IndexFunc(b.expr.inputs, func(in input) bool { return in.key == node.Value })
		return func(r *run) any { return r.inputs[at] }
	case *ast.PointerNode:
		return pointer(node.Name)
	case *ast.PredicateNode:
		return b.build(node.Node)
	case *ast.ChainNode:
		return endOfChain(b.build(node.Node))
	case *ast.MemberNode:
		return b.member(node)
	case *ast.SliceNode:
		return b.slice(node)
	case *ast.UnaryNode:
		return unary(node.Operator, b.build(node.Node))
	case *ast.BinaryNode:
		return b.binary(node)
	case *ast.ConditionalNode:
		return b.conditional(node)
	case *ast.ArrayNode:
		return b.array(node)
	case *ast.MapNode:
		return b.record(node)
	case *ast.CallNode:
		return b.call(node)
	case *ast.BuiltinNode:
		return b.builtin(node)
	}
	return func(*run) any { panic(fmt.Sprintf("a menu cannot hold %s", node)) }
}

func (b *builder) buildAll(nodes []ast.Node) []program {
	programs := make([]program, len(nodes))
	for i, node := range nodes {
		programs[i] = b.build(node)
	}
	return programs
}

// spelling gives a number as its author wrote it.
func (b *builder) spelling(node *ast.FloatNode) json.Number {
	if at := node.Location(); at.From <= at.To && at.To <= len(b.source) {
		written := string(b.source[at.From:at.To])
		if value, _ := strconv.ParseFloat(written, 64); IsNumber(written) && value == node.Value {
			return json.Number(written)
		}
	}
	return json.Number(strconv.FormatFloat(node.Value, 'f', -1, 64))
}

func pointer(name string) program {
	switch name {
	case "":
		return func(r *run) any { return r.entry }
	case "index":
		return func(r *run) any { return r.index }
	}
	return constant(nil)
}

func unary(operator string, operand program) program {
	switch operator {
	case "-":
		return func(r *run) any { return r.made(negate(operand(r))) }
	case "+":
		return operand
	}
	return func(r *run) any { return !operand(r).(bool) }
}

func (b *builder) binary(node *ast.BinaryNode) program {
	left, right := b.build(node.Left), b.build(node.Right)
	switch node.Operator {
	case "and", "&&":
		return func(r *run) any { return left(r).(bool) && right(r).(bool) }
	case "or", "||":
		return func(r *run) any { return left(r).(bool) || right(r).(bool) }
	case "??":
		return func(r *run) any {
			if value := left(r); !isUnset(value) {
				return value
			}
			return right(r)
		}
	case "matches":
		return operate(matching(node.Right.(*ast.StringNode).Value), left, right)
	}
	return operate(otherOperators[node.Operator], left, right)
}

func operate(apply operator, left, right program) program {
	return func(r *run) any { return apply(r, left(r), right(r)) }
}

func (b *builder) conditional(node *ast.ConditionalNode) program {
	test, yes, no := b.build(node.Cond), b.build(node.Exp1), b.build(node.Exp2)
	return func(r *run) any {
		if test(r).(bool) {
			return yes(r)
		}
		return no(r)
	}
}

func (b *builder) array(node *ast.ArrayNode) program {
	parts := b.buildAll(node.Nodes)
	return func(r *run) any {
		r.makeEntries(len(parts))
		items := make([]any, len(parts))
		for i, part := range parts {
			items[i] = part(r)
		}
		return items
	}
}

func (b *builder) record(node *ast.MapNode) program {
	var keys, values []program
	for _, pair := range node.Pairs {
		keys = append(keys, b.build(pair.(*ast.PairNode).Key))
		values = append(values, b.build(pair.(*ast.PairNode).Value))
	}
	b.nodes += 8
	return func(r *run) any {
		r.makeEntries(len(keys))
		fields := make(map[string]any, len(keys))
		// Of two fields with one name, the first counts.
		for i, key := range slices.Backward(keys) {
			fields[r.text(key(r))] = values[i](r)
		}
		return fields
	}
}

func nameOf(call *ast.CallNode) string { return call.Callee.(*ast.IdentifierNode).Value }

// call is for the operators, and for the functions that newConfig defines.
func (b *builder) call(node *ast.CallNode) program {
	name := nameOf(node)
	if name == "money" {
		return b.money(node.Arguments)
	}
	if arithmetic[name] != nil {
		number := b.buildDecimal(node)
		return func(r *run) any { return r.result(number(r)) }
	}
	arguments := b.buildAll(node.Arguments)
	if apply, ok := operators[name]; ok {
		return operate(apply, arguments[0], arguments[1])
	}
	if name == truthyName {
		return func(r *run) any { return Truthy(arguments[0](r)) }
	}
	if function, ok := dialogueFunctions[name]; ok {
		place := b.calls
		b.calls++
		return calling(arguments, func(r *run, values []any) any { return function(r, place, values) })
	}
	function := b.config.Functions[name]
	return calling(arguments, func(r *run, values []any) any {
		r.meter.Spend(functionCost)
		r.weigh(values...)
		return r.made(must(function.Func(values...)))
	})
}

// calling evaluates arguments for a function, which must not keep their slice.
func calling(arguments []program, function func(r *run, values []any) any) program {
	return func(r *run) any {
		base := len(r.arguments)
		for _, argument := range arguments {
			value := argument(r)
			r.arguments = append(r.arguments, value)
		}
		result := function(r, r.arguments[base:])
		clear(r.arguments[base:])
		r.arguments = r.arguments[:base]
		return result
	}
}
