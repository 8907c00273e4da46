package menu

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/net/http/httpguts"

	"github.com/starhash/starhash/internal/lib/yamlfile"
	"github.com/starhash/starhash/internal/menu/formula"
	"github.com/starhash/starhash/internal/menu/xmldata"
)

// The encodings of a request's body.
const (
	EncodingJSON = "json"
	EncodingForm = "form"
	EncodingXML  = "xml"
)

// RequestPlan is a compiled HTTP request. What the author left out is nil. dialog.NewCall fills it in.
type RequestPlan struct {
	Method, Encoding     string
	Path                 *formula.Template
	Query, Headers, Body *Shape
	// Markup takes the place of Body for XML that is written out as text.
	Markup *formula.Template
	// Exprs lists every expression in the request.
	Exprs []*formula.Expr
}

// SecretUse is a place where a request reads a secret of its service.
type SecretUse struct {
	Service, Name string
	Node          *Node
	Field         string
}

var (
	methods = []string{"GET", "POST", "PUT", "PATCH", "DELETE"}
	// ownHeaders decide where a request goes, where it ends and what has paid for it.
	ownHeaders = strings.Fields("host connection content-length transfer-encoding upgrade te trailer expect starhash-charge-id")
)

// CompileRequest compiles the method, path, query, headers, body and encoding of a call that is in no menu.
// Each problem's Field is one of those keys, or a path below it.
func CompileRequest(call Call) (*RequestPlan, Problems) {
	c := &compiler{doc: &Document{Steps: []Step{{Body: &call}}}, program: new(Program), node: new(Node)}
	plan := c.compileRequest(&call)
	return &plan, c.problems
}

// openRequest is the request that is being compiled. Only its expressions may read secrets.
type openRequest struct {
	service string
	plan    RequestPlan
}

func (c *compiler) compileRequest(s *Call) RequestPlan {
	c.request = &openRequest{service: s.Service}
	defer func() { c.request = nil }()
	plan := &c.request.plan
	plan.Encoding = cmp.Or(s.Encoding, EncodingJSON)
	plan.Path = c.path("path", s.Path)
	plan.Query = c.namedValues("query", s.Query)
	plan.Headers = c.headers(s.Headers)
	switch plan.Encoding {
	case EncodingJSON:
		plan.Body = c.shape("body", s.Body)
	case EncodingForm:
		plan.Body = c.namedValues("body", s.Body)
	case EncodingXML:
		c.xmlBody(plan, s.Body)
	default:
		c.errorf("encoding", "write json, form or xml")
	}
	plan.Method = strings.ToUpper(s.Method)
	if !s.Body.IsZero() {
		plan.Method = cmp.Or(plan.Method, "POST")
	}
	plan.Method = cmp.Or(plan.Method, "GET")
	switch {
	case !slices.Contains(methods, plan.Method):
		c.errorf("method", "unknown method %s; %s", yamlfile.Quote(s.Method), yamlfile.Suggest(s.Method, methods))
	case plan.Method == "GET" && !s.Body.IsZero():
		c.errorf("body", "a GET has no body; use query, or another method")
	}
	return *plan
}

// noteInRequest keeps secrets inside the requests to their service.
func (c *compiler) noteInRequest(field string, expr *formula.Expr) {
	if expr.ReadsBody && (c.request == nil || !strings.HasPrefix(field, "headers.")) {
		c.errorf(field, "requestBody can be used only in a call's headers")
	}
	if c.request == nil {
		if len(expr.Secrets) > 0 {
			c.errorf(field, "a secret can be used only in a call's path, query, headers or body")
		}
		return
	}
	c.request.plan.Exprs = append(c.request.plan.Exprs, expr)
	for _, name := range expr.Secrets {
		c.program.Secrets = append(c.program.Secrets, SecretUse{c.request.service, name, c.node, field})
	}
}

func (c *compiler) headers(value Value) *Shape {
	shape := c.namedValues("headers", value)
	if shape == nil {
		return nil
	}
	for _, header := range value.node.Fields {
		field := join("headers", header.Key)
		switch {
		case !httpguts.ValidHeaderFieldName(header.Key):
			c.errorf(field, "%s cannot name a header; use letters, digits and -", yamlfile.Quote(header.Key))
		case slices.Contains(ownHeaders, strings.ToLower(header.Key)):
			c.errorf(field, "%s is set by Starhash; remove it", header.Key)
		case header.Value.Kind == yamlfile.Map || header.Value.Kind == yamlfile.List:
			c.errorf(field, "write a header's value as text, in quotes if it starts with {{")
		case !strings.Contains(header.Value.Text, "{{") && !httpguts.ValidHeaderFieldValue(header.Value.Text):
			c.errorf(field, "a header cannot hold a line break or a control character; remove it")
		}
	}
	return shape
}

func (c *compiler) xmlBody(plan *RequestPlan, body Value) {
	switch {
	case body.IsZero():
	case body.is(yamlfile.Scalar):
		plan.Markup = c.template("body", body.text())
		// A space is allowed in text and in a quoted attribute, and nowhere in a name.
		if _, err := xmldata.Parse(plan.Markup.Outline(" &amp;")); err != nil {
			c.errorf("body", "%v; put {{ }} only between tags or inside an attribute's quotes, and write & as &amp;", err)
		} else if cdataValue.MatchString(plan.Markup.Outline("\x00")) {
			c.errorf("body", "values are escaped for you; remove the CDATA around {{ }}")
		}
	case len(body.node.Fields) != 1 || strings.ContainsAny(body.node.Fields[0].Key, "@#"):
		c.errorf("body", "XML has one root; write its name, with the other values under it")
	default:
		plan.Body = c.shape("body", body)
		c.checkXMLKeys("body", plan.Body)
	}
}

var cdataValue = regexp.MustCompile(`<!\[CDATA\[([^\]]|\][^\]])*\x00`)

func (c *compiler) checkXMLKeys(field string, shape *Shape) {
	for i, part := range shape.Parts {
		inner := indexed(field, i)
		if shape.Keys != nil {
			inner = join(field, shape.Keys[i])
			if !xmldata.IsKey(shape.Keys[i]) {
				c.errorf(inner, "%s cannot name an element; start with a letter, or with @ for an attribute", yamlfile.Quote(shape.Keys[i]))
			}
		}
		c.checkXMLKeys(inner, part)
	}
}

// InOrder gives the value that Eval returned the order in which its keys were written.
func (s *Shape) InOrder(value any) any {
	switch s.kind {
	case yamlfile.Map:
		record := make(xmldata.Record, len(s.Keys))
		for i, key := range s.Keys {
			record[i] = xmldata.Field{Key: key, Value: s.Parts[i].InOrder(value.(map[string]any)[key])}
		}
		return record
	case yamlfile.List:
		items := make([]any, len(s.Parts))
		for i, part := range s.Parts {
			items[i] = part.InOrder(value.([]any)[i])
		}
		return items
	}
	return value
}

// Reply returns a value that stands in for a reply. Text that is an XML document is read as a reply
// would be, by an outline that may be nil.
func (v Value) Reply(outline any) any {
	if strings.HasPrefix(v.text(), "<") {
		if root, err := xmldata.Parse(v.text()); err == nil && root.HasFields() {
			return root.Value(outline)
		}
	}
	return v.Data()
}
