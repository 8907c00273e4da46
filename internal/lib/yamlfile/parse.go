package yamlfile

import (
	"bytes"
	"encoding/json"
	"io"
	"os"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
)

// The limits of a file. Aliases count as what they stand for.
const (
	MaxBytes  = 5 << 20
	MaxDepth  = 32
	MaxValues = 1_000_000
)

// ReadFile reads a file, but no more of it than Parse needs to refuse a large one.
func ReadFile(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return io.ReadAll(io.LimitReader(file, MaxBytes+1))
}

// Parse reads one YAML or JSON document, in UTF-8 or UTF-16 and with any line
// ends. Its error is an *Error, which has a Path only for text that is Unstorable.
func Parse(data []byte) (*Node, error) {
	root, err := ParseStored(data)
	if err != nil {
		return nil, err
	}
	if mistakes := Unstorable(root); mistakes != nil {
		return nil, mistakes[0]
	}
	return root, nil
}

// ParseStored is Parse without the refusal of Unstorable text, which release 1.0 accepted.
func ParseStored(data []byte) (*Node, error) {
	if len(data) > MaxBytes {
		return nil, errorAt(0, "the file is larger than the limit of %d MB; split it", MaxBytes>>20)
	}
	text, err := toUTF8(data)
	if err != nil {
		return nil, err
	}
	// Nearly every value has one of these marks, so counting them refuses too many values before parsing.
	if bytes.Count(text, []byte(","))+bytes.Count(text, []byte(":"))+bytes.Count(text, []byte("- ")) > MaxValues {
		return nil, tooMany(0)
	}
	parse := parseYAML
	if json.Valid(text) {
		parse = parseJSON
	}
	root, err := parse(text)
	if err != nil {
		return nil, err
	}
	if root == nil || root.Kind == Null {
		return nil, errorAt(0, "the file is empty")
	}
	if err := new(tally).add(root, 0); err != nil {
		return nil, err
	}
	return root, nil
}

func toUTF8(data []byte) ([]byte, *Error) {
	if order, ok := utf16Order(data); ok {
		decoded, err := unicode.UTF16(order, unicode.UseBOM).NewDecoder().Bytes(data)
		if err != nil || len(data)%2 != 0 {
			return nil, errorAt(0, "the file is UTF-16 that has been cut short; save it again as UTF-8")
		}
		if !wholeUTF16(data, order == unicode.BigEndian) {
			return nil, errorAt(0, "the file is UTF-16 that holds half of a character; save it again as UTF-8")
		}
		data = decoded
	}
	data = bytes.TrimLeft(data, "\uFEFF")
	if bytes.IndexByte(data, '\r') >= 0 {
		data = bytes.ReplaceAll(bytes.ReplaceAll(data, []byte("\r\n"), []byte("\n")), []byte("\r"), []byte("\n"))
	}
	// DOS tools end a file with Ctrl-Z.
	data = bytes.TrimRight(data, "\x1a")
	for i, line := 0, 1; i < len(data); {
		r, size := utf8.DecodeRune(data[i:])
		switch {
		case r == '\n':
			line++
		case r == utf8.RuneError && size == 1:
			return nil, errorAt(line, "byte 0x%02X is not UTF-8; save the file as UTF-8", data[i])
		case r < ' ' && r != '\t':
			return nil, errorAt(line, "the file holds the control character 0x%02X; remove it, or save the file as plain text", r)
		}
		i += size
	}
	return data, nil
}

// utf16Order tells UTF-16 by its byte-order mark, or by the zero half of an ASCII first character.
func utf16Order(data []byte) (unicode.Endianness, bool) {
	switch {
	case len(data) < 2:
	case data[0] == 0xFF && data[1] == 0xFE, data[0] != 0 && data[1] == 0:
		return unicode.LittleEndian, true
	case data[0] == 0xFE && data[1] == 0xFF, data[0] == 0 && data[1] != 0:
		return unicode.BigEndian, true
	}
	return unicode.BigEndian, false
}

// tally holds a tree to the limits, as if its aliases were written out.
type tally struct{ values, bytes int }

func (t *tally) add(n *Node, depth int) *Error {
	t.values++
	t.bytes += len(n.Text)
	switch {
	case depth > MaxDepth:
		return tooDeep(n.Line)
	case t.values > MaxValues || t.bytes > 2*MaxBytes:
		return tooMany(n.Line)
	}
	for _, item := range n.Items {
		if err := t.add(item, depth+1); err != nil {
			return err
		}
	}
	for _, field := range n.Fields {
		t.bytes += len(field.Key)
		if err := t.add(field.Value, depth+1); err != nil {
			return err
		}
	}
	return nil
}

func tooDeep(line int) *Error {
	return errorAt(line, "values are nested more than %d deep; flatten them", MaxDepth)
}

func tooMany(line int) *Error {
	return errorAt(line, "the file has more than %d values or %d MB of text, counting aliases in full; split it",
		MaxValues, 2*MaxBytes>>20)
}

// duplicateKey finds a key that a map has twice, where the later would hide the earlier.
func duplicateKey(fields []Field) *Error {
	lines := make(map[string]int, len(fields))
	for _, field := range fields {
		if first, seen := lines[field.Key]; seen {
			return errorAt(field.Line, "%s is already on line %d; rename or remove one of them", Quote(field.Key), first)
		}
		lines[field.Key] = field.Line
	}
	return nil
}
