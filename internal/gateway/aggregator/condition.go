package aggregator

import (
	"errors"
	"slices"
	"strconv"
	"strings"
)

var errCondition = errors.New("must be none, or a condition such as: type = 3 | 4, op >= 29, or a field's name alone. It compares only with = and >=")

// condition marks a kind of request. It holds if all the tests of any one of its elements do.
type condition [][]test

// test asks whether a field has one of some values, or is at least a number, or else is present.
type test struct {
	name    name
	values  []string
	atLeast *int
}

func parseCondition(text string) (c condition, err error) {
	if text == none {
		return nil, nil
	}
	for alternative := range strings.SplitSeq(text, " or ") {
		var tests []test
		for clause := range strings.SplitSeq(alternative, " and ") {
			t, err := parseTest(clause)
			if err != nil {
				return nil, errCondition
			}
			tests = append(tests, t)
		}
		c = append(c, tests)
	}
	return c, nil
}

func parseTest(clause string) (t test, err error) {
	field, values, compares := strings.Cut(clause, "=")
	field, ordered := strings.CutSuffix(field, ">")
	switch {
	case strings.Contains(values, "=") || strings.HasSuffix(field, "!"):
		return t, errCondition
	case ordered:
		least, err := strconv.Atoi(strings.TrimSpace(values))
		if err != nil {
			return t, err
		}
		t.atLeast = &least
	case compares:
		for value := range strings.SplitSeq(values, "|") {
			t.values = append(t.values, strings.Trim(value, ` "'`))
		}
	}
	t.name, err = parseName(field)
	return t, err
}

func (c condition) holds(f *fields) bool {
	return slices.ContainsFunc(c, func(tests []test) bool {
		for i := range tests {
			if !tests[i].holds(f) {
				return false
			}
		}
		return true
	})
}

// holds takes a missing field for an empty one when it compares, and ignores case.
func (t *test) holds(f *fields) bool {
	value, present := f.get(t.name)
	value = strings.TrimSpace(value)
	switch {
	case t.atLeast != nil:
		n, err := strconv.Atoi(value)
		return err == nil && n >= *t.atLeast
	case t.values != nil:
		return slices.ContainsFunc(t.values, func(wanted string) bool { return strings.EqualFold(wanted, value) })
	}
	return present
}
