package formula

import (
	"errors"
	"slices"
	"strings"

	"github.com/expr-lang/expr/ast"
)

const (
	secretFunction = "secret"
	bodyFunction   = "requestBody"
)

// A Scope is asked for secret("key") as the variable SecretPrefix + "key", and for
// requestBody() as RequestBody. No menu can name such variables itself.
const (
	SecretPrefix = "secret:"
	RequestBody  = "request:body"
)

// carriers are the functions that a secret may pass through. With any other, or with
// a test, an author could learn a secret piece by piece from what a menu then does.
var carriers = strings.Fields("base64 md5 sha1 sha256 sha512 hmac upper lower string")

// secretReads turns the calls of secret and requestBody into variables.
type secretReads struct {
	expr *Expr
	*inspection
	// holding marks the nodes whose value comes from a secret.
	holding map[ast.Node]bool
	// random is set if the expression calls uuid.
	random bool
}

// readSecrets runs between the inspection and the rewrite.
func readSecrets(e *Expr, s *inspection, tree *ast.Node) error {
	if !strings.Contains(e.Source, secretFunction) && !strings.Contains(e.Source, bodyFunction) {
		return nil
	}
	reads := &secretReads{expr: e, inspection: s, holding: map[ast.Node]bool{}}
	ast.Walk(tree, reads)
	// What is made from a secret is worked out a second time, to be hidden in the reply.
	if reads.random && reads.holding[*tree] {
		return errors.New("keep uuid() in a variable with a set step, and use that beside the secret")
	}
	return s.err
}

func (r *secretReads) Visit(at *ast.Node) {
	switch node := (*at).(type) {
	case *ast.CallNode:
		name := node.Callee.(*ast.IdentifierNode).Value
		if name == secretFunction || name == bodyFunction {
			r.replace(at, name, node)
			return
		}
		r.random = r.random || name == "uuid"
		r.pass(node, name, node.Arguments)
	case *ast.BuiltinNode:
		r.pass(node, node.Name, node.Arguments)
	case *ast.BinaryNode:
		if node.Operator == "+" && (r.holding[node.Left] || r.holding[node.Right]) {
			// A secret of digits is joined, never added.
			node.Left = r.asText(node.Left)
			node.Right = r.asText(node.Right)
			r.holding[node] = true
		}
	}
	if !r.holding[*at] && ast.Find(*at, func(inner ast.Node) bool { return r.holding[inner] }) != nil {
		r.err = errors.New("a secret can only be joined with +, or given to " + strings.Join(carriers, ", "))
	}
}

func (r *secretReads) asText(node ast.Node) ast.Node {
	callee := &ast.IdentifierNode{Value: "string"}
	r.callees[callee] = true
	return &ast.CallNode{Callee: callee, Arguments: []ast.Node{node}}
}

func (r *secretReads) pass(call ast.Node, function string, arguments []ast.Node) {
	// The arguments after the text, or after hmac's key and text, are options.
	texts := 1
	if function == "hmac" {
		texts = 2
	}
	texts = min(texts, len(arguments))
	holds := func(node ast.Node) bool { return r.holding[node] }
	r.holding[call] = slices.Contains(carriers, function) &&
		slices.ContainsFunc(arguments[:texts], holds) && !slices.ContainsFunc(arguments[texts:], holds)
}

func (r *secretReads) replace(at *ast.Node, function string, call *ast.CallNode) {
	variable := RequestBody
	name, named := ruleOf(call)
	switch {
	case function == bodyFunction && len(call.Arguments) == 0:
		r.expr.ReadsBody = true
	case function == secretFunction && named && len(call.Arguments) == 1:
		variable = SecretPrefix + name
		r.expr.Secrets = appendNew(r.expr.Secrets, name)
	default:
		r.err = errors.New(`write secret("name") with the name in quotes, or requestBody()`)
	}
	r.defaulted[variable] = true
	ast.Patch(at, &ast.IdentifierNode{Value: variable})
	r.holding[*at] = true
}
