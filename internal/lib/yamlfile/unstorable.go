package yamlfile

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"
)

// Unstorable lists the texts and keys of a tree that a database cannot keep as they were written.
func Unstorable(root *Node) (mistakes []*Error) {
	var path []string
	refuse := func(line int, text, reason string) {
		mistakes = append(mistakes, &Error{Line: line, Path: slices.Clone(path), Message: Quote(text) + " holds " + reason})
	}
	const (
		nul  = `the character NUL (\u0000), which cannot be stored; remove it`
		half = `half of a character (a lone surrogate, \ud800 to \udfff); write the whole character, or remove it`
	)
	var visit func(*Node)
	visitAt := func(part string, n *Node) {
		path = append(path, part)
		visit(n)
		path = path[:len(path)-1]
	}
	visit = func(n *Node) {
		if strings.ContainsRune(n.Text, 0) {
			refuse(n.Line, n.Text, nul)
		}
		for _, text := range n.withLoneSurrogate {
			refuse(n.Line, text, half)
		}
		for i, item := range n.Items {
			visitAt(strconv.Itoa(i), item)
		}
		for _, field := range n.Fields {
			if strings.ContainsRune(field.Key, 0) {
				refuse(field.Line, field.Key, nul)
			}
			visitAt(field.Key, field.Value)
		}
	}
	if root != nil {
		visit(root)
	}
	return mistakes
}

// jsonEscape matches a surrogate pair, a lone surrogate as its group, or the start of any other escape.
var jsonEscape = regexp.MustCompile(`(?i)\\ud[89ab]..\\ud[c-f]..|(\\ud[89a-f]..)|\\.`)

// hasLoneSurrogate looks at JSON as it was written, since decoding puts U+FFFD in a lone surrogate's place.
func hasLoneSurrogate(source []byte) bool {
	return slices.ContainsFunc(jsonEscape.FindAllSubmatch(source, -1), func(match [][]byte) bool { return match[1] != nil })
}

// wholeUTF16 reports whether every surrogate in UTF-16 data has its other half.
func wholeUTF16(data []byte, bigEndian bool) bool {
	units := make([]uint16, len(data)/2)
	for i := range units {
		low, high := data[2*i], data[2*i+1]
		if bigEndian {
			low, high = high, low
		}
		units[i] = uint16(high)<<8 | uint16(low)
	}
	return slices.Equal(utf16.Encode(utf16.Decode(units)), units)
}
