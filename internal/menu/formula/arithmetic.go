package formula

import (
	"encoding/json"
	"math"
	"math/big"
	"strings"

	"github.com/expr-lang/expr/ast"
)

// largeCost is the work of an operation on numbers that do not fit in 64 bits, or of a division that does not come out.
const largeCost = 100

// operator is a binary operator.
type operator func(r *run, a, b any) any

// operators read digits in text as a number where the other side is one, since
// authors cannot be asked to know which of the two a variable holds.
var operators = map[string]operator{
	"==": func(r *run, a, b any) any { return r.equal(a, b) },
	"!=": func(r *run, a, b any) any { return !r.equal(a, b) },
	"<":  func(r *run, a, b any) any { return r.order(a, b) < 0 },
	">":  func(r *run, a, b any) any { return r.order(a, b) > 0 },
	"<=": func(r *run, a, b any) any { return r.order(a, b) <= 0 },
	">=": func(r *run, a, b any) any { return r.order(a, b) >= 0 },
	"+":  add,
	"-":  subtract,
	// See arithmetic for these.
	"*": nil, "/": nil, "%": nil,
}

// arithmetic holds the operators that always give a number.
var arithmetic = map[string]func(a, b decimal) decimal{"*": times, "/": over, "%": remainder}

// buildDecimal is build for a value that is used as a number. Arithmetic is then not written out and read again.
func (b *builder) buildDecimal(node ast.Node) func(r *run) decimal {
	call, isCall := node.(*ast.CallNode)
	if !isCall || arithmetic[nameOf(call)] == nil {
		value := b.build(node)
		return func(r *run) decimal { return r.decimal(value(r)) }
	}
	b.nodes++
	apply := arithmetic[nameOf(call)]
	left, right := b.buildDecimal(call.Arguments[0]), b.buildDecimal(call.Arguments[1])
	return func(r *run) decimal {
		d := apply(left(r), right(r))
		if d.needsRounding() {
			return r.decimal(r.result(d))
		}
		return d
	}
}

// money rounds half away from zero, to two places or to those given.
func (b *builder) money(arguments []ast.Node) program {
	amount, decimals := b.buildDecimal(arguments[0]), constant(2)
	if len(arguments) > 1 {
		decimals = b.build(arguments[1])
	}
	b.nodes += 2
	return func(r *run) any { return json.Number(amount(r).fixed(min(max(toInt(decimals(r)), 0), 6))) }
}

// read is readDecimal, and counts the work.
func (r *run) read(value any) (decimal, bool) {
	r.meter.SpendOnText(lengthOf(value))
	d, ok := readDecimal(value)
	if d.large != nil {
		r.meter.Spend(largeCost)
	}
	return d, ok
}

func (r *run) decimal(value any) decimal {
	if d, ok := r.read(value); ok {
		return d
	}
	return must(toDecimal(value))
}

func (r *run) result(d decimal) any {
	if d.large != nil {
		r.meter.Spend(largeCost)
	}
	r.meter.Spend(2)
	return must(d.result())
}

func plus(a, b decimal) decimal {
	if x, y, scale, ok := aligned(a, b); ok {
		return decimal{digits: x + y, scale: scale}
	}
	return decimal{large: new(big.Rat).Add(a.rat(), b.rat())}
}

func minus(a, b decimal) decimal {
	if x, y, scale, ok := aligned(a, b); ok {
		return decimal{digits: x - y, scale: scale}
	}
	return decimal{large: new(big.Rat).Sub(a.rat(), b.rat())}
}

func times(a, b decimal) decimal {
	scale := a.scale + b.scale
	if a.large == nil && b.large == nil && scale <= smallDigits && math.Abs(float64(a.digits)*float64(b.digits)) < 1e18 {
		return decimal{digits: a.digits * b.digits, scale: scale}
	}
	return decimal{large: new(big.Rat).Mul(a.rat(), b.rat())}
}

func over(a, b decimal) decimal {
	if b.sign() == 0 {
		panic(errNotANumber)
	}
	if x, y, _, ok := aligned(a, b); ok {
		// Most divisions in menus, such as cents by 100, come out after a few decimals.
		for scale := 0; scale <= 6 && magnitude(x) < powersOfTen[smallDigits-1]; scale++ {
			if x%y == 0 {
				return decimal{digits: x / y, scale: scale}
			}
			x *= 10
		}
	}
	return decimal{large: new(big.Rat).Quo(a.rat(), b.rat())}
}

func remainder(a, b decimal) decimal {
	if b.sign() == 0 {
		panic(errNotANumber)
	}
	if x, y, scale, ok := aligned(a, b); ok {
		return decimal{digits: x % y, scale: scale}
	}
	return minus(a, times(b, truncate(over(a, b))))
}

func truncate(d decimal) decimal {
	if d.large == nil {
		return decimal{digits: d.digits / powersOfTen[d.scale]}
	}
	return decimal{large: new(big.Rat).SetInt(new(big.Int).Quo(d.large.Num(), d.large.Denom()))}
}

// towards rounds up if direction is 1, and down if it is -1.
func towards(direction int, d decimal) decimal {
	whole := truncate(d)
	if d.compare(whole) == direction {
		return plus(whole, decimal{digits: int64(direction)})
	}
	return whole
}

func nearest(d decimal) decimal {
	return truncate(plus(d, decimal{digits: 5 * int64(d.sign()), scale: 1}))
}

// power is exact for a small whole exponent.
func power(r *run, a, b any) any {
	base, exponent := r.decimal(a), r.decimal(b)
	r.meter.Spend(largeCost)
	rough := must(Normalise(math.Pow(base.float(), exponent.float())))
	count := truncate(exponent)
	if count.large != nil || count.compare(exponent) != 0 || count.digits < 0 || count.digits > 64 || base.large != nil {
		return rough
	}
	exact := decimal{digits: 1}
	for range count.digits {
		r.meter.Spend(largeCost)
		exact = times(exact, base)
	}
	return r.result(exact)
}

// negate keeps the number's spelling.
func negate(value any) any {
	if !isNumeric(value) {
		panic(kindOf(value) + " is used as a number")
	}
	if whole, ok := value.(int); ok && whole != math.MinInt {
		return -whole
	}
	if unsigned, negative := strings.CutPrefix(Text(value), "-"); negative {
		return json.Number(unsigned)
	}
	return json.Number(withoutNegativeZero("-" + Text(value)))
}

// add joins two texts, or a text that is no number and anything else, except a date and a number of days.
func add(r *run, a, b any) any {
	_, aIsText := asText(a)
	_, bIsText := asText(b)
	if isNumeric(a) && isNumeric(b) || !aIsText && !bIsText {
		return r.result(plus(r.decimal(a), r.decimal(b)))
	}
	if date, moved := r.datePlus(a, b); moved {
		return date
	}
	if date, moved := r.datePlus(b, a); moved {
		return date
	}
	if !aIsText || !bIsText {
		x, xIsNumber := r.read(a)
		y, yIsNumber := r.read(b)
		if xIsNumber && yIsNumber {
			return r.result(plus(x, y))
		}
	}
	r.weigh(a, b)
	joined := Text(a) + Text(b)
	if len(joined) > MaxSize {
		panic(errTooLarge)
	}
	return r.made(joined)
}

// order compares two numbers, or else two texts.
func (r *run) order(a, b any) int {
	x, xIsNumber := r.read(a)
	y, yIsNumber := r.read(b)
	if xIsNumber && yIsNumber {
		return x.compare(y)
	}
	return r.strictOrder(a, b)
}

// strictOrder is order for sorting, where a text is a text even if it spells a number.
func (r *run) strictOrder(a, b any) int {
	first, aIsText := asText(a)
	second, bIsText := asText(b)
	if aIsText && bIsText && (!isNumeric(a) || !isNumeric(b)) {
		r.meter.SpendOnText(min(len(first), len(second)))
		return strings.Compare(first, second)
	}
	return r.decimal(a).compare(r.decimal(b))
}

func (r *run) equal(a, b any) bool {
	if isNumeric(a) || isNumeric(b) {
		x, xIsNumber := r.read(a)
		y, yIsNumber := r.read(b)
		if xIsNumber && yIsNumber {
			return x.compare(y) == 0
		}
	}
	return r.same(a, b)
}

// same is equal for what is inside lists and records, where a text is not a number.
func (r *run) same(a, b any) bool {
	r.meter.SpendOnText(min(lengthOf(a), lengthOf(b)))
	switch x := a.(type) {
	case []any:
		y, ok := b.([]any)
		if !ok || len(x) != len(y) {
			return x == nil && b == nil
		}
		for i := range x {
			if !r.same(x[i], y[i]) {
				return false
			}
		}
		return true
	case map[string]any:
		y, ok := b.(map[string]any)
		if !ok || len(x) != len(y) {
			return false
		}
		for key, field := range x {
			if other, has := y[key]; !has || !r.same(field, other) {
				return false
			}
		}
		return true
	case nil:
		return isUnset(b)
	}
	if isNumeric(a) && isNumeric(b) {
		return a == b || r.decimal(a).compare(r.decimal(b)) == 0
	}
	first, aIsText := asText(a)
	second, bIsText := asText(b)
	return aIsText && bIsText && first == second || a == b
}
