package yamlfile

import (
	"bytes"
	"errors"
	"io"
	"regexp"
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
	// An unused anchor on unquoted text is probably its first word, which would be lost.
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
	r.rest = r.rest[len(piece):]
	r.midLine = end < 0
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
