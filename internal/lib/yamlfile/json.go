package yamlfile

import (
	"bytes"
	"encoding/json"
	"strings"
)

// jsonReader reads JSON apart from YAML because YAML parsers refuse some of it,
// such as escaped surrogate pairs.
type jsonReader struct {
	*json.Decoder
	text         []byte
	offset, line int
	// loneSurrogate is set if the last token was a string with a lone surrogate.
	loneSurrogate bool
}

func parseJSON(text []byte) (*Node, *Error) {
	reader := jsonReader{Decoder: json.NewDecoder(bytes.NewReader(text)), text: text, line: 1}
	reader.UseNumber()
	return reader.value(0)
}

// next cannot fail, as the text is known to be valid.
func (r *jsonReader) next() json.Token {
	token, _ := r.Token()
	offset := int(r.InputOffset())
	r.line += bytes.Count(r.text[r.offset:offset], []byte("\n"))
	text, _ := token.(string)
	r.loneSurrogate = strings.Contains(text, "\uFFFD") && hasLoneSurrogate(r.text[r.offset:offset])
	r.offset = offset
	return token
}

func (r *jsonReader) value(depth int) (*Node, *Error) {
	token := r.next()
	node := &Node{Kind: Scalar, Line: r.line}
	if depth > MaxDepth {
		return nil, tooDeep(r.line)
	}
	switch token := token.(type) {
	case nil:
		node.Kind = Null
	case string:
		node.Text = token
		node.Quoted = true
		if r.loneSurrogate {
			node.withLoneSurrogate = []string{token}
		}
	case json.Number:
		node.Text = token.String()
	case bool:
		node.Text = "false"
		if token {
			node.Text = "true"
		}
	case json.Delim:
		return node, r.collection(node, token == '{', depth)
	}
	return node, nil
}

func (r *jsonReader) collection(node *Node, isMap bool, depth int) *Error {
	node.Kind = List
	if isMap {
		node.Kind = Map
	}
	for r.More() {
		var key string
		if isMap {
			key, _ = r.next().(string)
			if r.loneSurrogate {
				node.withLoneSurrogate = append(node.withLoneSurrogate, key)
			}
		}
		line := r.line
		value, err := r.value(depth + 1)
		switch {
		case err != nil:
			return err
		case isMap:
			node.Fields = append(node.Fields, Field{key, line, value})
		default:
			node.Items = append(node.Items, value)
		}
	}
	r.next()
	return duplicateKey(node.Fields)
}
