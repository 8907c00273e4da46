package yamlfile

import (
	"bytes"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"
)

// converter turns the parser's nodes into ours.
type converter struct {
	anchors map[*yaml.Node]*Node
	// texts holds the unquoted texts that have an anchor, and aliased the anchors in use.
	texts   []*yaml.Node
	aliased map[*yaml.Node]bool
	// question stands for ? while the parser has the text.
	question string
	// merged counts the keys that << has copied.
	merged int
	// source is what the parser had, and lines is that split, once a comment calls for it.
	source []byte
	lines  [][]byte
}

// hideQuestionMarks lets {text: Are you sure?} through. YAML 1.2 allows it, but the
// parser keeps to 1.1 there.
func (c *converter) hideQuestionMarks(text []byte) []byte {
	const firstStandIn = 0x10FF00
	for standIn := rune(firstStandIn); standIn < firstStandIn+16 && bytes.IndexByte(text, '?') >= 0; standIn++ {
		escaped := []byte(strconv.FormatInt(int64(standIn), 16))
		if !bytes.ContainsRune(text, standIn) && !bytes.Contains(text, escaped) && !bytes.Contains(text, bytes.ToUpper(escaped)) {
			c.question = string(standIn)
			return bytes.ReplaceAll(text, []byte("?"), []byte(c.question))
		}
	}
	return text
}

func (c *converter) text(parsed string) string {
	if c.question == "" {
		return parsed
	}
	return strings.ReplaceAll(parsed, c.question, "?")
}

// closeComment returns the comment after an unquoted text, unless more than one space sets it apart.
func (c *converter) closeComment(from *yaml.Node) string {
	if from.Style != 0 || from.LineComment == "" {
		return ""
	}
	if c.lines == nil {
		c.lines = bytes.Split(c.source, []byte("\n"))
	}
	if from.Line <= len(c.lines) {
		line := c.lines[from.Line-1]
		if bytes.Contains(line, []byte(from.LineComment)) && !bytes.Contains(line, []byte(from.Value+" #")) {
			return ""
		}
	}
	return c.text(from.LineComment)
}

func (c *converter) convert(from *yaml.Node, depth int) (node *Node, err *Error) {
	if depth > MaxDepth {
		return nil, tooDeep(from.Line)
	}
	node = &Node{Line: from.Line}
	switch {
	case from.Style&yaml.TaggedStyle != 0 && !strings.HasPrefix(from.Tag, "!!"):
		return nil, errorAt(from.Line, "put text that starts with ! in quotes")
	case from.Kind == yaml.AliasNode:
		c.aliased[from.Alias] = true
		node = c.anchors[from.Alias]
		if node == nil {
			return nil, errorAt(from.Line, "the alias *%s is inside what it stands for; remove it", from.Value)
		}
	case from.Kind == yaml.SequenceNode:
		node.Kind = List
		node.Items = make([]*Node, len(from.Content))
		for i := 0; i < len(from.Content) && err == nil; i++ {
			node.Items[i], err = c.convert(from.Content[i], depth+1)
		}
	case from.Kind == yaml.MappingNode:
		node.Kind = Map
		node.Fields, err = c.fields(from.Content, depth)
	case from.Style != 0 || from.Value != "" && from.Value != "~" && from.Value != "null":
		node.Kind = Scalar
		node.Text = c.text(from.Value)
		node.Quoted = from.Style != 0 && from.Tag == "!!str"
		node.Comment = c.closeComment(from)
	}
	if from.Anchor != "" {
		c.anchors[from] = node
		if from.Kind == yaml.ScalarNode && from.Style == 0 {
			c.texts = append(c.texts, from)
		}
	}
	return node, err
}

func (c *converter) fields(content []*yaml.Node, depth int) ([]Field, *Error) {
	fields := make([]Field, 0, len(content)/2)
	var merged []*Node
	for pair := range slices.Chunk(content, 2) {
		key := pair[0]
		if key.Kind != yaml.ScalarNode {
			return nil, errorAt(key.Line, "a key must be plain text; put text that starts with {{ in quotes")
		}
		value, err := c.convert(pair[1], depth+1)
		switch {
		case err != nil:
			return nil, err
		case key.Tag == "!!merge" && value.Kind == List:
			merged = append(merged, value.Items...)
		case key.Tag == "!!merge":
			merged = append(merged, value)
		default:
			fields = append(fields, Field{c.text(key.Value), key.Line, value})
		}
	}
	if err := duplicateKey(fields); err != nil || merged == nil {
		return fields, err
	}
	return c.merge(fields, merged)
}

// merge adds the keys of <<, which give way to the map's own.
func (c *converter) merge(fields []Field, sources []*Node) ([]Field, *Error) {
	have := map[string]bool{}
	for _, field := range fields {
		have[field.Key] = true
	}
	for _, source := range sources {
		if source.Kind != Map {
			return nil, errorAt(source.Line, "<< takes keys with values, such as an alias of them")
		}
		c.merged += len(source.Fields)
		if c.merged > MaxValues {
			return nil, tooMany(source.Line)
		}
		for _, field := range source.Fields {
			if !have[field.Key] {
				have[field.Key] = true
				fields = append(fields, field)
			}
		}
	}
	return fields, nil
}
