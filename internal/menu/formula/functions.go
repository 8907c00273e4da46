package formula

import (
	"encoding/json"
	"fmt"
	"math"
	"math/big"
	"regexp"
	"strings"
	"time"

	"github.com/expr-lang/expr"
	"github.com/expr-lang/expr/conf"
	"github.com/expr-lang/expr/vm/runtime"
)

// Functions lists what an expression may call. The library's others read the clock,
// the disk or the random order of a map, or can make huge values.
var Functions = strings.Fields(`price currency money number string days left right
	len upper lower trim trimPrefix trimSuffix split join replace indexOf hasPrefix hasSuffix
	abs ceil floor round int min max sum first last take reverse sort sortBy concat
	filter map find count all any none`)

const truthyName = "?"

func newConfig() *conf.Config {
	config := conf.CreateNew()
	config.MaxNodes = maxNodes
	define := func(name string, function func(...any) (any, error), types ...any) {
		expr.Function(name, function, types...)(config)
	}
	for name, operate := range operators {
		define(name, func(args ...any) (any, error) { return operate(args[0], args[1]) })
	}
	define(truthyName, func(args ...any) (any, error) { return Truthy(args[0]), nil })
	define("string", func(args ...any) (any, error) { return Text(args[0]), nil }, new(func(any) string))
	define("number", func(args ...any) (any, error) { return toNumber(args[0]) }, new(func(any) any))
	define("money", money, new(func(any) any), new(func(any, int) any))
	define("days", days, new(func(any, any) int))
	define("left", func(args ...any) (any, error) { return takeEnd(args, true), nil }, new(func(any, int) string))
	define("right", func(args ...any) (any, error) { return takeEnd(args, false), nil }, new(func(any, int) string))
	for _, function := range requestFunctions {
		define(function.name, function.run, function.types...)
	}
	return config
}

// operators read digits in text as a number where the other side is one, since
// authors cannot be asked to know which of the two a variable holds.
var operators = map[string]func(a, b any) (any, error){
	"==": func(a, b any) (any, error) { return equal(a, b), nil },
	"!=": func(a, b any) (any, error) { return !equal(a, b), nil },
	"<":  ordering(runtime.Less),
	">":  ordering(runtime.More),
	"<=": ordering(runtime.LessOrEqual),
	">=": ordering(runtime.MoreOrEqual),
	"+":  add,
	"-":  arithmetic(runtime.Subtract),
	"*":  arithmetic(multiply),
	"/":  arithmetic(runtime.Divide),
	"%":  arithmetic(runtime.Modulo),
}

var looseNumber = regexp.MustCompile(`^-?[0-9]{1,18}(\.[0-9]+)?$`)

func toNumber(value any) (any, error) {
	if text, ok := value.(string); ok && looseNumber.MatchString(strings.TrimSpace(text)) {
		value = json.Number(strings.TrimSpace(text))
	}
	switch number := forEvaluator(value).(type) {
	case int, float64:
		return number, nil
	}
	return nil, fmt.Errorf("%s is used as a number", kindOf(value))
}

func arithmetic[T any](operate func(a, b any) T) func(a, b any) (any, error) {
	return func(a, b any) (any, error) {
		x, err := toNumber(a)
		if err != nil {
			return nil, err
		}
		y, err := toNumber(b)
		if err != nil {
			return nil, err
		}
		return operateRounded(x, y, operate)
	}
}

// operateRounded rounds off the noise of binary fractions, so that 0.1 + 0.2 equals 0.3.
func operateRounded[T any](x, y any, operate func(a, b any) T) (any, error) {
	result := any(operate(x, y))
	if fraction, ok := result.(float64); ok {
		if math.Abs(fraction) > 1e18 && !math.IsInf(fraction, 0) {
			return fraction, nil
		}
		number, err := Normalise(fraction)
		return forEvaluator(number), err
	}
	return result, nil
}

func ordering(compare func(a, b any) bool) func(a, b any) (any, error) {
	numeric := arithmetic(compare)
	return func(a, b any) (any, error) {
		result, err := numeric(a, b)
		if err != nil && isText(a) && isText(b) {
			return compare(a, b), nil
		}
		return result, err
	}
}

func isText(value any) bool {
	_, ok := value.(string)
	return ok
}

func equal(a, b any) bool {
	if !isText(a) || !isText(b) {
		if same, err := arithmetic(runtime.Equal)(a, b); err == nil {
			return same == true
		}
	}
	return runtime.Equal(a, b)
}

// multiply switches to floating point where whole numbers would overflow.
func multiply(a, b any) any {
	if product := runtime.ToFloat64(a) * runtime.ToFloat64(b); math.Abs(product) > 1e18 {
		return product
	}
	return runtime.Multiply(a, b)
}

// add joins two texts, or a text that is no number and anything else.
func add(a, b any) (any, error) {
	if !isText(a) || !isText(b) {
		if sum, err := arithmetic(runtime.Add)(a, b); err == nil || !isText(a) && !isText(b) {
			return sum, err
		}
	}
	joined := Text(a) + Text(b)
	if len(joined) > MaxSize {
		return nil, errTooLarge
	}
	return joined, nil
}

// money rounds half away from zero, in decimal, to two places or to those given.
func money(args ...any) (any, error) {
	number, err := toNumber(args[0])
	if err != nil {
		return nil, err
	}
	decimals := 2
	if len(args) > 1 {
		decimals = min(max(runtime.ToInt(args[1]), 0), 6)
	}
	exact, ok := new(big.Rat).SetString(Text(number))
	if !ok {
		return nil, fmt.Errorf("%v is not an amount", number)
	}
	return json.Number(exact.FloatString(decimals)), nil
}

// days counts the days from one date to another.
func days(args ...any) (any, error) {
	var seconds [2]int64
	for i, arg := range args {
		text := Text(arg)
		date, err := time.Parse(time.DateOnly, text[:min(len(text), len(time.DateOnly))])
		if err != nil {
			return nil, fmt.Errorf("%s is used as a date, which looks like 2030-01-31", kindOf(arg))
		}
		seconds[i] = date.Unix()
	}
	return int((seconds[1] - seconds[0]) / (24 * 60 * 60)), nil
}

func takeEnd(args []any, fromLeft bool) string {
	runes := []rune(Text(args[0]))
	count := min(max(runtime.ToInt(args[1]), 0), len(runes))
	if fromLeft {
		return string(runes[:count])
	}
	return string(runes[len(runes)-count:])
}
