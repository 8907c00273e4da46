package formula

import (
	"fmt"
	"regexp"
	"regexp/syntax"
	"slices"
	"strings"

	"github.com/expr-lang/expr/ast"
	"github.com/expr-lang/expr/vm/runtime"
)

// skipped passes along the rest of a chain such as a?.b.c once a is found to be unset.
type skipped struct{}

func endOfChain(chain program) program {
	return func(r *run) any {
		if value := chain(r); value != (skipped{}) && !isUnset(value) {
			return value
		}
		return nil
	}
}

// skips treats an empty text like a value that is not set, since that is how XML writes a record with nothing in it.
func skips(from any, optional bool) bool {
	return from == skipped{} || optional && (isUnset(from) || from == "")
}

func (b *builder) member(node *ast.MemberNode) program {
	base, property := b.build(node.Node), b.build(node.Property)
	return func(r *run) any {
		from := base(r)
		if skips(from, node.Optional) {
			return skipped{}
		}
		return r.fetch(from, property(r))
	}
}

func (r *run) fetch(from, key any) any {
	if fields, ok := from.(map[string]any); ok {
		if key == nil {
			return fields[""]
		}
		return fields[r.text(key)]
	}
	if name, ok := key.(string); ok {
		panic(fmt.Sprintf("cannot read %s from %s", name, kindOf(from)))
	}
	return fromLibrary(runtime.Fetch(sequence(from), toInt(key)))
}

// sequence gives a list or a text.
func sequence(value any) any {
	if _, ok := value.([]any); ok {
		return value
	}
	if text, ok := asText(value); ok {
		return text
	}
	panic(kindOf(value) + " is used as a list")
}

func (b *builder) slice(node *ast.SliceNode) program {
	base := b.build(node.Node)
	from, to := constant(0), constant(maxTextMade)
	if node.From != nil {
		from = b.build(node.From)
	}
	if node.To != nil {
		to = b.build(node.To)
	}
	return func(r *run) any {
		whole := base(r)
		if skips(whole, node.Optional) {
			return skipped{}
		}
		return runtime.Slice(sequence(whole), toInt(from(r)), toInt(to(r)))
	}
}

// text takes a value that must be a text, and counts a pass over it.
func (r *run) text(value any) string {
	text, ok := asText(value)
	if !ok {
		panic(kindOf(value) + " is used as text")
	}
	r.meter.Spend(len(text) / bytesPerUnit)
	return text
}

// otherOperators are those that the library checks by itself.
var otherOperators = map[string]operator{
	"in":         within,
	"..":         span,
	"**":         power,
	"^":          power,
	"contains":   onTexts(strings.Contains),
	"startsWith": onTexts(strings.HasPrefix),
	"endsWith":   onTexts(strings.HasSuffix),
}

func onTexts(test func(a, b string) bool) operator {
	return func(r *run, a, b any) any { return !isUnset(a) && !isUnset(b) && test(r.text(a), r.text(b)) }
}

func within(r *run, needle, among any) any {
	switch among := among.(type) {
	case nil:
		return false
	case []any:
		return slices.ContainsFunc(among, func(entry any) bool { return r.same(entry, needle) })
	case map[string]any:
		key := ""
		if needle != nil {
			key = r.text(needle)
		}
		_, has := among[key]
		return has
	}
	panic("in needs a list or a record, not " + kindOf(among))
}

func span(r *run, a, b any) any {
	first := toInt(a)
	count := max(toInt(b)-first+1, 0)
	r.makeEntries(count)
	numbers := make([]any, count)
	for i := range numbers {
		numbers[i] = first + i
	}
	return numbers
}

// matching takes a pattern that is known to compile.
func matching(source string) operator {
	pattern := regexp.MustCompile(source)
	states := len(must(syntax.Compile(must(syntax.Parse(source, syntax.Perl)).Simplify())).Inst)
	cost := 1 + states/8
	return func(r *run, subject, _ any) any {
		return !isUnset(subject) && pattern.MatchReader(&meteredReader{strings.NewReader(r.text(subject)), r.meter, cost})
	}
}

// meteredReader counts a match as it goes, since one match of a long text can take seconds.
type meteredReader struct {
	text  *strings.Reader
	meter *Meter
	cost  int
}

func (m *meteredReader) ReadRune() (r rune, size int, err error) {
	m.meter.Spend(m.cost)
	return m.text.ReadRune()
}
