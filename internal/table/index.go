package table

import (
	"cmp"
	"slices"
	"sort"
	"strings"
	"sync"
	"sync/atomic"
)

// The work of searching an index, and of putting one row into it.
const (
	lookUpCost   = 20
	indexingCost = 20
)

// index finds the rows of a Memory by one column.
type index struct {
	of Type
	// matches has the Type.Match of each row's cell.
	matches []string
	// sorted has the rows' places by the bytes of their matches, and then in order.
	sorted []int32

	building sync.Once
	ready    atomic.Bool
}

func (m *Memory) index(column string, meter Meter) *index {
	stored, found := m.indexes.Load(column)
	if !found {
		stored, _ = m.indexes.LoadOrStore(column, new(index))
	}
	x := stored.(*index)
	// The work is paid for in advance, but only until another request has done it.
	const rowsAtOnce = 100
	for left := len(m.rows); left > 0 && !x.ready.Load(); left -= rowsAtOnce {
		meter.Spend(indexingCost * min(left, rowsAtOnce))
	}
	x.building.Do(func() { x.build(m, column) })
	return x
}

func (x *index) build(m *Memory, column string) {
	x.of, _ = m.table.TypeOf(column)
	x.matches = make([]string, len(m.rows))
	x.sorted = make([]int32, len(m.rows))
	for i, row := range m.rows {
		x.matches[i] = x.of.Match(m.table.Cell(row, column))
		x.sorted[i] = int32(i)
	}
	slices.SortFunc(x.sorted, func(a, b int32) int {
		return cmp.Or(strings.Compare(x.matches[a], x.matches[b]), cmp.Compare(a, b))
	})
	x.ready.Store(true)
}

// equalTo returns the places of the rows with a match, in order.
func (x *index) equalTo(match string) []int32 {
	return x.run(match, func(other string) bool { return other == match })
}

// startingWith returns the places of the rows whose match begins with some letters, in no useful order.
func (x *index) startingWith(letters string) []int32 {
	return x.run(letters, func(other string) bool { return strings.HasPrefix(other, letters) })
}

// run returns the part of sorted that begins at a match and goes on while a test holds.
func (x *index) run(from string, holds func(match string) bool) []int32 {
	rest := x.sorted[sort.Search(len(x.sorted), func(i int) bool { return x.matches[x.sorted[i]] >= from }):]
	return rest[:sort.Search(len(rest), func(i int) bool { return !holds(x.matches[rest[i]]) })]
}

// compare orders two rows. Empty cells come last either way.
func (x *index) compare(a, b int32, descending bool) int {
	first, second := x.matches[a], x.matches[b]
	switch {
	case first == second:
		return 0
	case first == "":
		return 1
	case second == "":
		return -1
	case descending:
		return x.of.compareMatches(second, first)
	}
	return x.of.compareMatches(first, second)
}
