package yamlfile

import (
	"bytes"
	"errors"
	"io"
	"regexp"
	"slices"
	"sort"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"
)

func parseYAML(text []byte) (*Node, *Error) {
	c := converter{anchors: map[*yaml.Node]*Node{}, aliased: map[*yaml.Node]bool{}}
	source := c.hideQuestionMarks(text)
	c.source = source
	lines := &lineReader{rest: source}
	documents, err := decodeAll(lines)
	switch {
	case err != nil && strings.Contains(err.Error(), "exceeded max depth"):
		return nil, tooDeep(lines.count)
	case err != nil:
		line, complaint := locate(source, err, lines.count)
		return nil, syntaxError(text, line, complaint)
	case len(documents) == 0:
		return nil, nil
	case len(documents) > 1:
		return nil, errorAt(documents[1].Line, "a second document starts here; put it in a file of its own")
	}
	root, mistake := c.convert(documents[0], 0)
	if mistake != nil {
		return nil, mistake
	}
	// Such an anchor is the first word of a text, which would be lost.
	for _, anchored := range c.texts {
		if !c.aliased[anchored] {
			return nil, errorAt(anchored.Line, "put text that starts with & in quotes, or remove this unused anchor")
		}
	}
	return root, nil
}

func decodeAll(source io.Reader) ([]*yaml.Node, error) {
	var documents []*yaml.Node
	for decoder := yaml.NewDecoder(source); len(documents) < 2; {
		var document yaml.Node
		if err := decoder.Decode(&document); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
		if root := document.Content[0]; root.Kind != yaml.ScalarNode || root.Value != "" {
			documents = append(documents, root)
		}
	}
	return documents, nil
}

// lineReader gives the parser a line at a time, and so knows how far it got.
type lineReader struct {
	rest    []byte
	count   int
	midLine bool
}

func (r *lineReader) Read(into []byte) (int, error) {
	if len(r.rest) == 0 {
		return 0, io.EOF
	}
	piece := r.rest[:min(len(into), len(r.rest))]
	end := bytes.IndexByte(piece, '\n')
	if end >= 0 {
		piece = piece[:end+1]
	}
	if !r.midLine {
		r.count++
	}
	r.rest, r.midLine = r.rest[len(piece):], end < 0
	return copy(into, piece), nil
}

var complaintPattern = regexp.MustCompile(`^yaml: (?:line (\d+): )?(.*)`)

// locate finds the first line at which the file is wrong. The parser names only the
// start of the surrounding block, which in a menu can be thousands of lines earlier.
func locate(source []byte, err error, linesRead int) (line int, complaint string) {
	parts := complaintPattern.FindStringSubmatch(err.Error())
	if parts == nil {
		return linesRead, err.Error()
	}
	lines := bytes.SplitAfter(source, []byte("\n"))
	failsAt := func(line int) bool {
		_, again := decodeAll(bytes.NewReader(bytes.Join(lines[:min(line, len(lines))], nil)))
		return again != nil && again.Error() == err.Error()
	}
	named, _ := strconv.Atoi(parts[1])
	if named > 0 && failsAt(named) {
		return named, parts[2]
	}
	// The parser reads a few lines past a fault at most, unless a quote is left open.
	const readAhead = 32
	first := max(named, linesRead-readAhead, 1)
	return first + sort.Search(max(linesRead-first, 0), func(i int) bool { return failsAt(first + i) }), parts[2]
}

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
		if node = c.anchors[from.Alias]; node == nil {
			return nil, errorAt(from.Line, "the alias *%s is inside what it stands for; remove it", from.Value)
		}
	case from.Kind == yaml.SequenceNode:
		node.Kind, node.Items = List, make([]*Node, len(from.Content))
		for i := 0; i < len(from.Content) && err == nil; i++ {
			node.Items[i], err = c.convert(from.Content[i], depth+1)
		}
	case from.Kind == yaml.MappingNode:
		node.Kind = Map
		node.Fields, err = c.fields(from.Content, depth)
	case from.Style != 0 || from.Value != "" && from.Value != "~" && from.Value != "null":
		node.Kind, node.Text, node.Quoted = Scalar, c.text(from.Value), from.Style != 0 && from.Tag == "!!str"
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
		if c.merged += len(source.Fields); c.merged > MaxValues {
			return nil, tooMany(source.Line)
		}
		for _, field := range source.Fields {
			if !have[field.Key] {
				have[field.Key], fields = true, append(fields, field)
			}
		}
	}
	return fields, nil
}
