package yamlfile

import (
	"errors"

	"github.com/goccy/go-yaml"
	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/parser"
	"github.com/goccy/go-yaml/token"
)

func parseYAML(text []byte) (*Node, *Error) {
	file, err := parser.ParseBytes(text, 0, parser.AllowDuplicateMapKey())
	if err != nil {
		var syntax yaml.Error
		if errors.As(err, &syntax) {
			return nil, syntaxError(text, syntax.GetToken().Position.Line, syntax.GetMessage())
		}
		return nil, errorAt(0, "this is not valid YAML (%v)", err)
	}
	if len(file.Docs) == 0 || file.Docs[0].Body == nil {
		return nil, nil
	}
	return anchors{}.convert(file.Docs[0].Body)
}

type anchors map[string]*Node

func (a anchors) convert(from ast.Node) (*Node, *Error) {
	source := from.GetToken()
	node := &Node{Line: source.Position.Line}
	switch from := from.(type) {
	case *ast.NullNode:
	case *ast.TagNode:
		return a.convert(from.Value)
	case *ast.AnchorNode:
		value, err := a.convert(from.Value)
		a[from.Name.GetToken().Value] = value
		return value, err
	case *ast.AliasNode:
		if value := a[from.Value.GetToken().Value]; value != nil {
			return value, nil
		}
		return nil, errorAt(node.Line, "put text that starts with * in quotes")
	case *ast.LiteralNode:
		node.Kind, node.Text, node.Quoted = Scalar, from.Value.Value, true
	case *ast.SequenceNode:
		node.Kind = List
		for _, item := range from.Values {
			value, err := a.convert(item)
			if err != nil {
				return nil, err
			}
			node.Items = append(node.Items, value)
		}
	case *ast.MappingNode:
		node.Kind = Map
		for _, entry := range from.Values {
			value, err := a.convert(entry.Value)
			if err != nil {
				return nil, err
			}
			key := entry.Key.GetToken()
			node.Fields = append(node.Fields, Field{key.Value, key.Position.Line, value})
		}
		return node, duplicateKey(node.Fields)
	default:
		node.Kind, node.Text = Scalar, source.Value
		node.Quoted = source.Type == token.SingleQuoteType || source.Type == token.DoubleQuoteType
	}
	return node, nil
}
