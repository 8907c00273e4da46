package formula

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/expr-lang/expr/ast"
	"github.com/expr-lang/expr/checker"
	"github.com/expr-lang/expr/conf"
	"github.com/expr-lang/expr/parser"

	"github.com/starhash/starhash/internal/lib/yamlfile"
)

// The limits of an expression.
const (
	MaxSource = 2000
	maxNodes  = 500
)

var (
	namePattern = regexp.MustCompile(`^[\pL_][\pL\p{Nd}_]{0,63}$`)
	keywords    = strings.Fields("true false nil null and or not in matches contains startsWith endsWith let if else")
)

// IsName reports whether a variable can have a name.
func IsName(name string) bool {
	return namePattern.MatchString(name) && !slices.Contains(keywords, name)
}

// Compiler compiles each distinct expression once. Its zero value is ready, and
// it is not safe for concurrent use.
type Compiler struct {
	known  map[string]*Expr
	config *conf.Config
}

// Expr compiles an expression. A fault is in the result's Err.
func (c *Compiler) Expr(source string) *Expr {
	source = strings.TrimSpace(source)
	if c.known == nil {
		c.known = map[string]*Expr{}
		c.config = newConfig()
	}
	e := c.known[source]
	if e == nil || e.Draws {
		e = &Expr{Source: source}
		if err := c.compile(e); err != nil {
			e = &Expr{Source: source, Err: fmt.Errorf("bad expression %s: %s", yamlfile.Quote(source), reason(err))}
		}
		c.known[source] = e
	}
	return e
}

func (c *Compiler) compile(e *Expr) error {
	if len(e.Source) > MaxSource {
		return fmt.Errorf("it is longer than %d bytes; split it with a set step", MaxSource)
	}
	tree, err := parser.ParseWithConfig(e.Source, c.config)
	if err != nil {
		return errors.New(reason(err) + "; " + advice(e.Source))
	}
	s := &inspection{callees: map[ast.Node]bool{}, defaulted: map[string]bool{}}
	ast.Walk(&tree.Node, s)
	if s.err != nil {
		return s.err
	}
	if err := readSecrets(e, s, &tree.Node); err != nil {
		return err
	}
	e.Fields, e.Comparisons = s.fields, s.comparisons
	ast.Walk(&tree.Node, &rewrite{e, s})
	e.path, e.isPath = pathOf(tree.Node)
	if e.isPath {
		return nil
	}
	if _, err := checker.Check(tree, c.config); err != nil {
		return err
	}
	b := builder{expr: e, config: c.config, source: []rune(e.Source)}
	e.program = b.build(tree.Node)
	e.cost = b.nodes + 2*len(e.inputs)
	return nil
}

var loneEquals = regexp.MustCompile(`[^=!<>]=[^=]`)

var capitalOperator = regexp.MustCompile(`\b(AND|OR|NOT|And|Or|Not)\b`)

func advice(source string) string {
	switch {
	case strings.ContainsAny(source, "“”‘’"):
		return "use straight quotes"
	case loneEquals.MatchString(source):
		return "compare with =="
	case capitalOperator.MatchString(source):
		return "write and, or and not in small letters"
	}
	return "check its brackets, quotes and operators"
}

func pathOf(node ast.Node) ([]string, bool) {
	switch node := node.(type) {
	case *ast.IdentifierNode:
		return nil, true
	case *ast.MemberNode:
		key, named := node.Property.(*ast.StringNode)
		if path, ok := pathOf(node.Node); ok && named && !node.Optional {
			return append(path, key.Value), true
		}
	}
	return nil, false
}

// namedPath gives the variable and keys of a.b?.c, or nil.
func namedPath(node ast.Node) []string {
	switch node := node.(type) {
	case *ast.IdentifierNode:
		return []string{node.Value}
	case *ast.MemberNode:
		key, named := node.Property.(*ast.StringNode)
		if path := namedPath(node.Node); path != nil && named {
			return append(path, key.Value)
		}
	}
	return nil
}

// inspection refuses what could run for long or reach outside, and notes what rewrite needs.
type inspection struct {
	err     error
	callees map[ast.Node]bool
	// defaulted holds the variables that the expression tests for being unset.
	defaulted   map[string]bool
	fields      [][]string
	comparisons []Comparison
}

func (s *inspection) Visit(at *ast.Node) {
	switch node := (*at).(type) {
	case *ast.VariableDeclaratorNode, *ast.SequenceNode:
		s.err = errors.New("write one expression, and name values with a set step")
	case *ast.IdentifierNode:
		if !IsName(node.Value) && node.Value != "null" {
			s.err = fmt.Errorf("%s cannot name a variable; write its name alone", node.Value)
		}
	case *ast.CallNode:
		s.call(node)
	case *ast.BuiltinNode:
		s.function(node.Name)
	case *ast.PredicateNode:
		if ast.Find(node.Node, func(inner ast.Node) bool { _, nested := inner.(*ast.PredicateNode); return nested }) != nil {
			s.err = errors.New("one list function cannot test with another; split it with a set step")
		}
	case *ast.MemberNode:
		if node.Optional {
			s.noteDefault(node.Node)
		}
		if path := namedPath(node); path != nil {
			s.fields = append(s.fields, path)
		}
	case *ast.BinaryNode:
		s.binary(node)
	}
}

func (s *inspection) function(name string) {
	if !slices.Contains(Functions, name) {
		s.err = fmt.Errorf("there is no function %s; %s", name, yamlfile.Suggest(name, Functions))
	}
}

func (s *inspection) call(node *ast.CallNode) {
	callee, named := node.Callee.(*ast.IdentifierNode)
	if !named {
		s.err = errors.New("values have no methods; write upper(name), not name.upper()")
		return
	}
	s.callees[callee] = true
	s.function(callee.Value)
	if _, ok := ruleOf(node); !ok && slices.Contains(ruleFunctions, callee.Value) {
		s.err = fmt.Errorf(`give %s the name of a rule in quotes, such as %[1]s("daily")`, callee.Value)
	}
}

func (s *inspection) binary(node *ast.BinaryNode) {
	switch node.Operator {
	case "??":
		s.noteDefault(node.Left)
	case "==", "!=":
		if name, ok := node.Right.(*ast.IdentifierNode); ok && name.Value == "null" {
			node.Right = &ast.NilNode{}
		}
		if _, ok := node.Right.(*ast.NilNode); ok {
			s.noteDefault(node.Left)
		}
		s.noteComparison(node.Left, node.Right)
		s.noteComparison(node.Right, node.Left)
	case "in":
		if list, ok := node.Right.(*ast.ArrayNode); ok {
			for _, entry := range list.Nodes {
				s.noteComparison(node.Left, entry)
			}
		}
	case "matches":
		if pattern, written := node.Right.(*ast.StringNode); !written {
			s.err = errors.New("write the pattern of matches in quotes")
		} else if _, err := regexp.Compile(pattern.Value); err != nil {
			s.err = err
		}
	}
}

func (s *inspection) noteDefault(node ast.Node) {
	if name, ok := node.(*ast.IdentifierNode); ok {
		s.defaulted[name.Value] = true
	}
}

func (s *inspection) noteComparison(variable, value ast.Node) {
	name, named := variable.(*ast.IdentifierNode)
	if text, written := value.(*ast.StringNode); named && written && text.Value != "" {
		s.comparisons = append(s.comparisons, Comparison{name.Value, text.Value})
	}
}

// ruleOf gives a call's first argument, if that is written out.
func ruleOf(call *ast.CallNode) (string, bool) {
	if len(call.Arguments) > 0 {
		if rule, ok := call.Arguments[0].(*ast.StringNode); ok {
			return rule.Value, true
		}
	}
	return "", false
}
