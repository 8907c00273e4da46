package formula

import (
	"slices"
	"strconv"

	"github.com/expr-lang/expr/ast"
	"github.com/expr-lang/expr/builtin"
)

// numberFunctions take the place of the library's, which would lose a number's spelling or its last digits.
var numberFunctions = map[string]func(r *run, values []any) any{
	"abs":   absolute,
	"ceil":  rounding(func(d decimal) decimal { return towards(1, d) }),
	"floor": rounding(func(d decimal) decimal { return towards(-1, d) }),
	"round": rounding(nearest),
	"int":   whole,
	"min":   extreme(-1),
	"max":   extreme(1),
	"sort":  sortValues,
}

func (b *builder) builtin(node *ast.BuiltinNode) program {
	if function, ok := listFunctions[node.Name]; ok {
		return b.listFunction(function, node.Arguments)
	}
	function, ours := numberFunctions[node.Name]
	if !ours {
		function = libraryFunction(builtin.Builtins[builtin.Index[node.Name]])
	}
	return calling(b.buildAll(node.Arguments), function)
}

func absolute(r *run, values []any) any {
	if r.decimal(values[0]).sign() < 0 {
		return negate(values[0])
	}
	return values[0]
}

func rounding(round func(decimal) decimal) func(*run, []any) any {
	return func(r *run, values []any) any { return r.result(round(r.decimal(values[0]))) }
}

func whole(r *run, values []any) any {
	if text, ok := values[0].(string); ok {
		if number, err := strconv.Atoi(r.text(text)); err == nil {
			return number
		}
	}
	return r.result(truncate(r.decimal(values[0])))
}

// extreme finds the greatest number if direction is 1, and the least if it is -1, in lists too.
func extreme(direction int) func(*run, []any) any {
	var among func(r *run, values []any, best any) any
	among = func(r *run, values []any, best any) any {
		for _, value := range values {
			r.meter.Spend(1)
			list, isList := value.([]any)
			switch {
			case isList:
				best = among(r, list, best)
			case !isNumeric(value):
				panic(kindOf(value) + " is used as a number")
			case best == nil || r.strictOrder(value, best) == direction:
				best = value
			}
		}
		return best
	}
	return func(r *run, values []any) any {
		if _, isList := values[0].([]any); len(values) == 1 && !isList {
			return values[0]
		}
		return among(r, values, nil)
	}
}

func libraryFunction(function *builtin.Function) func(*run, []any) any {
	copiesLists := slices.Contains([]string{"join", "reverse", "concat"}, function.Name)
	return func(r *run, values []any) any {
		for i, value := range values {
			values[i] = forLibrary(value)
			r.meter.Spend(2 + lengthOf(value)/4)
			if list, ok := value.([]any); ok && copiesLists {
				r.meter.Spend(len(list))
			}
		}
		switch list, isList := values[0].([]any); {
		case function.Name == "join" && isList:
			texts := make([]string, len(list))
			for i, item := range list {
				r.weigh(item)
				texts[i] = Text(item)
			}
			values[0] = texts
		case function.Name == "trim" && len(values) == 2:
			r.meter.SpendOnText(lengthOf(values[0]) * (lengthOf(values[1]) / bytesPerUnit))
		}
		return r.made(fromLibrary(r.callLibrary(function, values)))
	}
}

func (r *run) callLibrary(function *builtin.Function, values []any) any {
	switch {
	case function.Fast != nil:
		return function.Fast(values[0])
	case function.Safe == nil:
		return must(function.Func(values...))
	}
	result, entries, err := function.Safe(uint(maxEntriesMade-r.entriesMade), values...)
	r.makeEntries(int(must(entries, err)))
	return result
}

// forLibrary makes an int of a number, since the library's functions take only counts.
func forLibrary(value any) any {
	if !isNumeric(value) {
		return value
	}
	if text, ok := asText(value); ok {
		return text
	}
	return toInt(value)
}

func fromLibrary(value any) any {
	switch value := value.(type) {
	case byte:
		return int(value)
	case []string:
		if value == nil {
			return []any(nil)
		}
		items := make([]any, len(value))
		for i, text := range value {
			items[i] = text
		}
		return items
	}
	return value
}
