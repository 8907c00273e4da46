// Package yamlfile reads YAML and JSON files as people save them, and writes tidy
// YAML. Parse turns bytes into a tree with line numbers, within stated limits;
// Decode fills a Go value from the tree and reports every mistake with its line.
//
// A scalar keeps its source text, and only the Go type that receives it decides
// what it means, so Yes, 00 and 1.50 reach a string unchanged.
package yamlfile

import (
	"fmt"
	"strconv"
	"strings"
)

// Kind is the shape of a Node.
type Kind uint8

// The kinds of node.
const (
	Null Kind = iota
	Scalar
	List
	Map
)

// Node is one value of a file. Aliases share nodes, so a tree is read-only.
type Node struct {
	Kind Kind
	Line int
	// Text is a scalar's source text, without its quotes.
	Text string
	// Quoted marks a scalar that was written as a string beyond doubt.
	Quoted bool
	// Comment is a comment that follows unquoted text as its next word would, as in "our #1 offer".
	Comment string
	Items   []*Node
	Fields  []Field

	// withLoneSurrogate holds the node's text, or those of its keys, that were written with a lone surrogate.
	withLoneSurrogate []string
}

// Field is one entry of a map.
type Field struct {
	Key   string
	Line  int
	Value *Node
}

// Get returns the value of a map's key, or nil. The node may be nil.
func (n *Node) Get(key string) *Node {
	child, _ := n.child(key)
	return child
}

// At returns the value at a path of keys and list indexes, or nil. The node may be nil.
func (n *Node) At(path ...string) *Node {
	for _, part := range path {
		n = n.Get(part)
	}
	return n
}

// LineAt returns the line of a path of keys and list indexes, or of as much of
// the path as exists. The node may be nil, which gives 0.
func (n *Node) LineAt(path ...string) int {
	if n == nil {
		return 0
	}
	line := n.Line
	for _, part := range path {
		child, childLine := n.child(part)
		if child == nil {
			break
		}
		n, line = child, childLine
	}
	return line
}

func (n *Node) child(part string) (*Node, int) {
	if n == nil {
		return nil, 0
	}
	for _, field := range n.Fields {
		if field.Key == part {
			return field.Value, field.Line
		}
	}
	if i, err := strconv.Atoi(part); err == nil && i >= 0 && i < len(n.Items) {
		return n.Items[i], n.Items[i].Line
	}
	return nil, 0
}

// Error is a mistake in a file.
type Error struct {
	// Line is 0 where the mistake belongs to the whole file.
	Line int
	// Path holds the keys and list indexes that lead to the mistake.
	Path    []string
	Message string
}

func (e *Error) Error() string {
	message := e.Message
	if len(e.Path) > 0 {
		message = strings.Join(e.Path, ".") + ": " + message
	}
	if e.Line == 0 {
		return message
	}
	return fmt.Sprintf("line %d: %s", e.Line, message)
}

func errorAt(line int, format string, args ...any) *Error {
	return &Error{Line: line, Message: fmt.Sprintf(format, args...)}
}
