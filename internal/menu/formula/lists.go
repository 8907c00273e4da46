package formula

import (
	"sort"

	"github.com/expr-lang/expr/ast"
)

// loop is a call of a function such as filter.
type loop struct {
	*run
	entries []any
	// each is evaluated for an entry, at a cost.
	each program
	cost int
	// order is the last argument of sortBy.
	order any
}

var listFunctions = map[string]func(l loop) any{
	"all":    func(l loop) any { return l.first(false) < 0 },
	"any":    func(l loop) any { return l.first(true) >= 0 },
	"none":   func(l loop) any { return l.first(true) < 0 },
	"find":   loop.find,
	"filter": loop.filter,
	"count":  loop.count,
	"map":    func(l loop) any { return l.mapped() },
	"sum":    loop.sum,
	"sortBy": func(l loop) any { return l.sorted(l.entries, l.mapped(), l.order) },
}

func (b *builder) listFunction(function func(loop) any, arguments []ast.Node) program {
	list, each, order := b.build(arguments[0]), pointer(""), constant("asc")
	before := b.nodes
	if len(arguments) > 1 {
		each = b.build(arguments[1])
	}
	cost := 1 + b.nodes - before
	if len(arguments) > 2 {
		order = b.build(arguments[2])
	}
	return func(r *run) any {
		entry, index := r.entry, r.index
		result := function(loop{r, r.entriesOf(list(r)), each, cost, order(r)})
		r.entry, r.index = entry, index
		return result
	}
}

// entriesOf also takes a text, for its bytes, and an empty record, which is how PHP may write an empty list.
func (r *run) entriesOf(value any) []any {
	if fields, ok := value.(map[string]any); ok && len(fields) == 0 {
		return nil
	}
	if list, ok := sequence(value).([]any); ok {
		return list
	}
	text := r.text(value)
	r.meter.Spend(len(text))
	bytes := make([]any, len(text))
	for i := range bytes {
		bytes[i] = int(text[i])
	}
	return bytes
}

func (l loop) at(index int) any {
	l.meter.Spend(l.cost)
	l.entry, l.index = l.entries[index], index
	return l.each(l.run)
}

// passing is at for a value that is not kept, so the text that it made no longer counts.
func (l loop) passing(index int) any {
	before := l.textMade
	value := l.at(index)
	l.textMade = before
	return value
}

func (l loop) holds(index int) bool {
	value := l.passing(index)
	holds, ok := value.(bool)
	if !ok {
		panic("the test of an entry gave " + kindOf(value) + ", not true or false")
	}
	return holds
}

// first returns the index of the first entry whose test has an outcome, or -1.
func (l loop) first(outcome bool) int {
	for i := range l.entries {
		if l.holds(i) == outcome {
			return i
		}
	}
	return -1
}

func (l loop) find() any {
	if at := l.first(true); at >= 0 {
		return l.entries[at]
	}
	return nil
}

func (l loop) filter() any {
	kept := []any{}
	for i, entry := range l.entries {
		if l.holds(i) {
			kept = append(kept, entry)
		}
	}
	l.makeEntries(len(kept))
	return kept
}

func (l loop) count() any {
	count := 0
	for i := range l.entries {
		if l.holds(i) {
			count++
		}
	}
	return count
}

func (l loop) mapped() []any {
	l.makeEntries(len(l.entries))
	values := make([]any, len(l.entries))
	for i := range values {
		values[i] = l.at(i)
	}
	return values
}

func (l loop) sum() any {
	var total decimal
	for i := range l.entries {
		total = plus(total, l.decimal(l.passing(i)))
		if total.large != nil {
			l.meter.Spend(largeCost)
		}
	}
	return l.result(total)
}

func sortValues(r *run, values []any) any {
	var order any = "asc"
	if len(values) > 1 {
		order = values[1]
	}
	list, isList := values[0].([]any)
	r.makeEntries(len(list))
	if sorted := r.sorted(list, list, order); isList {
		return sorted
	}
	return []any(nil)
}

// sorted returns entries in the order of their keys.
func (r *run) sorted(entries, keys []any, order any) []any {
	direction := -1
	if order == "desc" {
		direction = 1
	} else if order != "asc" {
		panic(`the order is "asc" or "desc"`)
	}
	places := make([]int, len(entries))
	for i := range places {
		places[i] = i
	}
	sort.Slice(places, func(i, j int) bool { return r.strictOrder(keys[places[i]], keys[places[j]]) == direction })
	sorted := make([]any, len(entries))
	for i, place := range places {
		sorted[i] = entries[place]
	}
	return sorted
}
