package formula

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"strings"
	"unicode/utf8"
)

// ParseJSON reads one JSON value.
func ParseJSON(data []byte) (any, error) {
	reader := jsonReader{rest: string(data)}
	if value, ok := reader.value(0); ok && reader.peek() == 0 && reader.rest == "" && utf8.Valid(data) {
		return value, nil
	}
	return decodeJSON(data)
}

// decodeJSON takes several times as long, but reads all JSON and describes any fault.
func decodeJSON(data []byte) (any, error) {
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.UseNumber()
	var value any
	if err := decoder.Decode(&value); err != nil {
		return nil, err
	}
	if _, err := decoder.Token(); !errors.Is(err, io.EOF) {
		return nil, errors.New("text follows the JSON value")
	}
	return value, nil
}

const usualDepth = 64

// jsonReader reads ordinary JSON in one pass, and gives up on the rest. Its texts are parts of one string.
type jsonReader struct{ rest string }

// peek passes over white space, and gives 0 at the end.
func (j *jsonReader) peek() byte {
	for ; j.rest != ""; j.rest = j.rest[1:] {
		if c := j.rest[0]; c != ' ' && c != '\n' && c != '\t' && c != '\r' {
			return c
		}
	}
	return 0
}

func (j *jsonReader) take(c byte) bool {
	if j.peek() != c {
		return false
	}
	j.rest = j.rest[1:]
	return true
}

func (j *jsonReader) word(word string) (found bool) {
	j.rest, found = strings.CutPrefix(j.rest, word)
	return found
}

func (j *jsonReader) value(depth int) (any, bool) {
	if depth > usualDepth {
		return nil, false
	}
	switch j.peek() {
	case '{':
		return j.record(depth)
	case '[':
		return j.list(depth)
	case '"':
		return j.text()
	case 't':
		return true, j.word("true")
	case 'f':
		return false, j.word("false")
	case 'n':
		return nil, j.word("null")
	}
	return j.number()
}

func (j *jsonReader) record(depth int) (any, bool) {
	j.take('{')
	fields := map[string]any{}
	if j.take('}') {
		return fields, true
	}
	for {
		key, ok := j.text()
		if !ok || !j.take(':') {
			return nil, false
		}
		fields[key], ok = j.value(depth + 1)
		if !ok || !j.take(',') {
			return fields, ok && j.take('}')
		}
	}
}

func (j *jsonReader) list(depth int) (any, bool) {
	j.take('[')
	items := []any{}
	if j.take(']') {
		return items, true
	}
	for {
		item, ok := j.value(depth + 1)
		items = append(items, item)
		if !ok || !j.take(',') {
			return items, ok && j.take(']')
		}
	}
}

func (j *jsonReader) text() (string, bool) {
	if j.peek() != '"' {
		return "", false
	}
	from, escaped := j.rest, false
	for i := 1; i < len(from) && from[i] >= ' '; i++ {
		switch from[i] {
		case '\\':
			escaped = true
			i++
		case '"':
			j.rest = from[i+1:]
			if escaped {
				return unescape(from[:i+1])
			}
			return from[1:i], true
		}
	}
	return "", false
}

func unescape(quoted string) (text string, ok bool) {
	err := json.Unmarshal([]byte(quoted), &text)
	return text, err == nil
}

func (j *jsonReader) number() (json.Number, bool) {
	from := j.rest
	j.word("-")
	ok := j.word("0") || j.digits()
	if j.word(".") {
		ok = j.digits() && ok
	}
	if j.word("e") || j.word("E") {
		if !j.word("-") {
			j.word("+")
		}
		ok = j.digits() && ok
	}
	return json.Number(from[:len(from)-len(j.rest)]), ok
}

func (j *jsonReader) digits() bool {
	count := 0
	for count < len(j.rest) && j.rest[count] >= '0' && j.rest[count] <= '9' {
		count++
	}
	j.rest = j.rest[count:]
	return count > 0
}
