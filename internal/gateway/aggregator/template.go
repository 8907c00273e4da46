package aggregator

import (
	"errors"
	"slices"
	"strings"
)

var errTemplate = errors.New("may hold only {{ screen }}, {{ open }}, {{ time }} and a request's fields, such as {{ request.msisdn }}")

// template is the body of a reply.
type template []piece

// piece is literal text, and then the value that follows it, if any.
type piece struct {
	text  string
	value value
	// name is that of a requestValue.
	name name
}

type value uint8

const (
	noValue value = iota
	screenValue
	openValue
	timeValue
	requestValue
)

var values = map[string]value{"screen": screenValue, "open": openValue, "time": timeValue}

func parseTemplate(text string) (t template, err error) {
	// A browser sends the line breaks of a form as CRLF.
	text = strings.ReplaceAll(unlessNone(text), "\r\n", "\n")
	for {
		before, rest, opened := strings.Cut(text, "{{")
		if !opened {
			return append(t, piece{text: text}), nil
		}
		inside, after, closed := strings.Cut(rest, "}}")
		inside = strings.TrimSpace(inside)
		p := piece{text: before, value: values[inside]}
		if field, ok := strings.CutPrefix(inside, "request."); ok {
			p.value = requestValue
			p.name, err = parseName(field)
		}
		if !closed || err != nil || p.value == noValue {
			return nil, errTemplate
		}
		t = append(t, p)
		text = after
	}
}

func (t template) hasScreen() bool {
	return slices.ContainsFunc(t, func(p piece) bool { return p.value == screenValue })
}
