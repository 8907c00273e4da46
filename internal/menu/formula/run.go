package formula

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode/utf8"
)

// What one evaluation may make on the way to its result.
const (
	maxEntriesMade = 200_000
	maxTextMade    = 32 << 20
	// maxWritten bounds a list or a record that is turned into text.
	maxWritten = 2 << 20
)

var errMemory = errors.New("memory budget exceeded")

// run is one evaluation. Values are those of the package, and int. A fault is a panic, which evaluate recovers.
type run struct {
	scope Scope
	// site is that of the expression.
	site   int
	meter  *Meter
	inputs []any
	// arguments is a stack of those of the calls under way.
	arguments []any
	// entry and index are those of the list function under way.
	entry any
	index int

	entriesMade, textMade int
}

var runs = sync.Pool{New: func() any { return new(run) }}

func (e *Expr) evaluate(scope Scope) (value any, secret bool, err error) {
	r := runs.Get().(*run)
	defer func() {
		clear(r.inputs)
		clear(r.arguments)
		*r = run{inputs: r.inputs[:0], arguments: r.arguments[:0]}
		runs.Put(r)
		if cause := recover(); Stopped(cause) {
			panic(cause)
		} else if cause != nil {
			err = fmt.Errorf("%v", cause)
		}
	}()
	r.scope = scope
	r.site = e.Site
	r.meter = scope.Meter()
	r.meter.Spend(e.cost)
	for _, in := range e.inputs {
		value, isSecret, err := in.load(scope)
		if err != nil {
			return nil, secret, err
		}
		r.inputs = append(r.inputs, value)
		secret = secret || isSecret
	}
	room := MaxSize
	value, _ = r.export(e.program(r), &room)
	return value, secret, nil
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// export makes a result a value of the package, and copies only the parts that must change.
func (r *run) export(value any, room *int) (_ any, changed bool) {
	r.meter.Spend(1)
	*room--
	if text, ok := value.(string); ok {
		r.meter.SpendOnText(len(text))
		*room -= len(text)
	}
	if *room < 0 {
		panic(errTooLarge)
	}
	switch from := value.(type) {
	case int:
		return json.Number(strconv.Itoa(from)), true
	case string:
		if !utf8.ValidString(from) {
			return strings.ToValidUTF8(from, "\uFFFD"), true
		}
	case []any:
		if from == nil {
			return []any{}, true
		}
		for i, item := range from {
			if exported, differs := r.export(item, room); differs {
				if !changed {
					value, changed = slices.Clone(from), true
				}
				value.([]any)[i] = exported
			}
		}
	case map[string]any:
		for key, field := range from {
			if exported, differs := r.export(field, room); differs {
				if !changed {
					value, changed = maps.Clone(from), true
				}
				value.(map[string]any)[key] = exported
			}
		}
	}
	return value, changed
}

// makeEntries comes before a list or a record is made.
func (r *run) makeEntries(count int) {
	r.entriesMade += count
	if count >= maxEntriesMade || r.entriesMade >= maxEntriesMade {
		panic(errMemory)
	}
	r.meter.Spend(count)
}

// made counts a text that an operation has made.
func (r *run) made(value any) any {
	r.textMade += lengthOf(value)
	if r.textMade > maxTextMade {
		panic(errMemory)
	}
	r.meter.SpendOnText(lengthOf(value))
	return value
}

// weigh comes before values are turned into text.
func (r *run) weigh(values ...any) {
	for _, value := range values {
		size := r.meter.sizeWithin(value, maxWritten)
		if size > maxWritten {
			panic(errTooLarge)
		}
		r.meter.Spend(size / 2)
	}
}

// lengthOf is the length of a text or of a number's spelling, and otherwise 0.
func lengthOf(value any) int {
	switch value := value.(type) {
	case string:
		return len(value)
	case json.Number:
		return len(value)
	}
	return 0
}

// isUnset is also true of what sort and concat give for no entries.
func isUnset(value any) bool {
	list, isList := value.([]any)
	return value == nil || isList && list == nil
}
