package formula

import (
	"fmt"
	"strings"
	"time"

	"github.com/expr-lang/expr"
	"github.com/expr-lang/expr/conf"
)

// Functions lists what an expression may call. The library's others read the clock,
// the disk or the random order of a map, or can make huge values.
var Functions = strings.Fields(`price total currency money number string days formatDate random left right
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
	// Those with no function are here for the checker, and are built by builder.call.
	for name := range operators {
		define(name, nil)
	}
	define(truthyName, nil)
	define("currency", nil, new(func(string) any))
	define("price", nil, new(func(string, any) any))
	define("total", nil, new(func(string, any) any), new(func(string, any, any) any))
	define("random", nil, new(func(any) any), new(func(any, any) any))
	define("formatDate", nil, new(func(any) any), new(func(any, any) any))
	define("string", func(args ...any) (any, error) { return Text(args[0]), nil }, new(func(any) string))
	define("number", number, new(func(any) any))
	define("money", nil, new(func(any) any), new(func(any, int) any))
	define("days", days, new(func(any, any) int))
	define("left", func(args ...any) (any, error) { return takeEnd(args, true), nil }, new(func(any, int) string))
	define("right", func(args ...any) (any, error) { return takeEnd(args, false), nil }, new(func(any, int) string))
	for _, function := range requestFunctions {
		define(function.name, function.run, function.types...)
	}
	return config
}

// number gives a number in its shortest spelling.
func number(args ...any) (any, error) {
	d, err := toDecimal(args[0])
	if err != nil {
		return nil, err
	}
	return d.result()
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
	return int((seconds[1] - seconds[0]) / secondsPerDay), nil
}

func takeEnd(args []any, fromLeft bool) string {
	runes := []rune(Text(args[0]))
	count := min(max(toInt(args[1]), 0), len(runes))
	if fromLeft {
		return string(runes[:count])
	}
	return string(runes[len(runes)-count:])
}
