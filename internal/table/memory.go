package table

import (
	"cmp"
	"slices"
	"strings"
	"sync"
)

// Memory is a table's rows in memory. They never change, so any number of goroutines may read them.
type Memory struct {
	table *Definition
	rows  []Row
	// indexes holds an *index for each column that has been asked about.
	indexes sync.Map
	kept    cache
}

// NewMemory takes rows in the order of their ids. Neither they nor the definition may be changed afterwards.
func NewMemory(definition *Definition, rows []Row) *Memory {
	return &Memory{table: definition, rows: rows}
}

// Definition returns what the rows' cells follow.
func (m *Memory) Definition() *Definition { return m.table }

// Meter is told of work before it is done, in units of about one operation of a menu's expression.
// It may pause or panic: no lock is held.
type Meter interface{ Spend(units int) }

type unmetered struct{}

func (unmetered) Spend(int) {}

// Prepare indexes some columns now, so that no request has to. It passes over unknown ones.
func (m *Memory) Prepare(columns ...string) {
	for _, column := range columns {
		if _, known := m.table.TypeOf(column); known {
			m.index(column, unmetered{})
		}
	}
}

// Read is a Reader.
func (m *Memory) Read(r Request) (Outcome, error) { return m.Answer(r, unmetered{}), nil }

// Answer answers a List, or a Find that has no Tries.
func (m *Memory) Answer(r Request, meter Meter) Outcome {
	if r.Action == Find {
		found := m.matching(r, 1, meter)
		if len(found) == 0 {
			return Outcome{Status: Missing}
		}
		return Outcome{Status: Done, Rows: m.rowsAt(found)}
	}
	wanted := len(m.rows)
	if len(r.Order) == 0 && r.Distinct == "" {
		wanted = r.Limit + 1
	}
	found := m.matching(r, wanted, meter)
	m.sort(found, r.Order, meter)
	if r.Distinct != "" {
		found = m.distinct(found, r.Distinct, meter)
	}
	return Outcome{Status: Done, Rows: m.rowsAt(found[:min(len(found), r.Limit)]), More: len(found) > r.Limit}
}

func (m *Memory) rowsAt(places []int32) []Row {
	rows := make([]Row, len(places))
	for i, at := range places {
		rows[i] = m.rows[at]
	}
	return rows
}

// matching returns the places of the first rows that a request is about, in order.
func (m *Memory) matching(r Request, wanted int, meter Meter) (found []int32) {
	var tests []func(at int32) bool
	// Only the rows of the narrowest condition are looked at. With no condition, all are.
	var candidates []int32
	narrowed := false
	narrow := func(places []int32) {
		if !narrowed || len(places) < len(candidates) {
			candidates = places
			narrowed = true
		}
	}
	for _, value := range r.Where {
		column := m.index(value.Column, meter)
		meter.Spend(lookUpCost + len(value.Cell)/4)
		match := column.of.Match(value.Cell)
		narrow(column.equalTo(match))
		tests = append(tests, func(at int32) bool { return column.matches[at] == match })
	}
	if r.Starts.Column != "" {
		places, test := m.starting(r, meter)
		narrow(places)
		tests = append(tests, test)
	}
	count := len(m.rows)
	if narrowed {
		count = len(candidates)
	}
	for i := 0; i < count && len(found) < wanted; i++ {
		at := int32(i)
		if narrowed {
			at = candidates[i]
		}
		meter.Spend(1)
		fails := slices.ContainsFunc(tests, func(holds func(int32) bool) bool { return !holds(at) })
		if !fails && (!r.Free || !m.rows[at].Claimed()) {
			found = append(found, at)
		}
	}
	return found
}

// starting returns the places of the rows that may begin with a request's letters, in order, and a test of one.
func (m *Memory) starting(r Request, meter Meter) (places []int32, test func(at int32) bool) {
	letters := Fold(r.Starts.Cell)
	first := m.index(r.Starts.Column, meter)
	second := first
	places = first.startingWith(letters)
	if r.StartsElse != "" {
		second = m.index(r.StartsElse, meter)
		places = slices.Concat(places, second.startingWith(letters))
	}
	meter.Spend(lookUpCost + 2*len(places))
	places = slices.Clone(places)
	slices.Sort(places)
	return slices.Compact(places), func(at int32) bool {
		return strings.HasPrefix(cmp.Or(first.matches[at], second.matches[at]), letters)
	}
}

func (m *Memory) sort(places []int32, order []Order, meter Meter) {
	if len(order) == 0 {
		return
	}
	columns := make([]*index, len(order))
	for i, by := range order {
		columns[i] = m.index(by.Column, meter)
	}
	slices.SortFunc(places, func(a, b int32) int {
		meter.Spend(1)
		for i, column := range columns {
			if result := column.compare(a, b, order[i].Descending); result != 0 {
				return result
			}
		}
		return cmp.Compare(a, b)
	})
}

func (m *Memory) distinct(places []int32, column string, meter Meter) []int32 {
	matches := m.index(column, meter).matches
	seen := map[string]bool{"": true}
	return slices.DeleteFunc(places, func(at int32) bool {
		meter.Spend(1)
		repeated := seen[matches[at]]
		seen[matches[at]] = true
		return repeated
	})
}
