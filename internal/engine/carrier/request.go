package carrier

import (
	"cmp"
	"errors"
	"net/http"
	"slices"
	"strings"

	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/lib/yamlfile"
	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/dialog"
	"github.com/starhash/starhash/internal/menu/formula"
)

// Request describes a charging API: the request that takes a charge, and how to read its answer.
type Request struct {
	// These are as in a call step, but Method is POST unless it is given.
	Method   string     `json:"method,omitempty"`
	Path     string     `json:"path,omitempty"`
	Query    menu.Value `json:"query,omitzero"`
	Headers  menu.Value `json:"headers,omitzero"`
	Encoding string     `json:"encoding,omitempty"`
	Body     menu.Value `json:"body,omitzero"`

	// Paid and Refused are conditions on status and reply.
	Paid    string `json:"paid"`
	Refused string `json:"refused"`
	// AboutSubscriber picks the refusals that do not show charging to be failing.
	AboutSubscriber string `json:"about_subscriber,omitempty"`
	// Detail is a template for the ledger's words.
	Detail string `json:"detail,omitempty"`
}

// ReadRequest reads the JSON of a Request, with its keys in order.
func ReadRequest(stored []byte) (*Request, error) {
	root, err := yamlfile.ParseStored(stored)
	if err != nil {
		return nil, err
	}
	request := new(Request)
	if mistakes := yamlfile.Decode(root, request); len(mistakes) > 0 {
		return nil, mistakes[0]
	}
	return request, nil
}

// compiler gathers the faults of a Request, one for each key.
type compiler struct {
	formulas formula.Compiler
	faults   invalid.Fields
}

func (c *compiler) refuse(key, format string, args ...any) {
	key = strings.TrimSuffix("charge_request."+key, ".")
	if c.faults.For(key) == "" {
		c.faults.Add(key, format, args...)
	}
}

func (r *Request) compile() (*described, invalid.Fields) {
	c := new(compiler)
	plan, problems := menu.CompileRequest(menu.Call{
		Method: cmp.Or(r.Method, http.MethodPost), Path: r.Path, Query: r.Query, Headers: r.Headers, Encoding: r.Encoding, Body: r.Body,
	})
	for _, problem := range problems.Errors() {
		key, _, _ := strings.Cut(problem.Field, ".")
		c.refuse(key, "%s", problem.Message)
	}
	d := &described{
		plan:    plan,
		paid:    c.condition("paid", r.Paid),
		refused: c.condition("refused", r.Refused),
		detail:  c.formulas.Template(r.Detail),
	}
	if r.AboutSubscriber != "" {
		d.aboutSubscriber = c.condition("about_subscriber", r.AboutSubscriber)
	}
	for _, e := range d.detail.Exprs() {
		c.checkOnAnswer("detail", e)
	}
	for _, e := range plan.Exprs {
		c.checkNames(r.keyWith(e), e, chargeNames)
	}
	if c.faults == nil {
		c.rehearse(d)
	}
	return d, c.faults
}

// keyWith names the part of the request that holds an expression.
func (r *Request) keyWith(e *formula.Expr) string {
	switch {
	case strings.Contains(r.Path, e.Source):
		return "path"
	case mentions(r.Query.Data(), e.Source):
		return "query"
	case mentions(r.Headers.Data(), e.Source):
		return "headers"
	}
	return "body"
}

func mentions(values any, source string) bool {
	fields, _ := values.(map[string]any)
	for _, value := range fields {
		if strings.Contains(formula.Text(value), source) {
			return true
		}
	}
	return false
}

func (c *compiler) condition(key, source string) *formula.Expr {
	e := c.formulas.Expr(source)
	switch {
	case e.Source == "":
		c.refuse(key, `write a condition on status and reply, such as reply.result == "OK"`)
	case strings.HasPrefix(e.Source, "{{"):
		c.refuse(key, "write the condition without {{ and }}")
	}
	c.checkOnAnswer(key, e)
	return e
}

func (c *compiler) checkOnAnswer(key string, e *formula.Expr) {
	if e.Err != nil {
		c.refuse(key, "%v", e.Err)
	}
	if len(e.Secrets) > 0 || e.ReadsBody {
		c.refuse(key, "secret and requestBody can be used only in the request")
	}
	c.checkNames(key, e, answerNames)
}

func (c *compiler) checkNames(key string, e *formula.Expr, known []string) {
	if len(e.Rules) > 0 {
		c.refuse(key, "%s reads a rule; use amount and currency, which are the charge's own", yamlfile.Quote(e.Source))
	}
	names := slices.Clone(e.Needs)
	// A misspelt name before ?. or ?? would be nil for ever, and never an error.
	for _, path := range e.Fields {
		names = append(names, path[0])
	}
	for _, name := range names {
		if !slices.Contains(known, name) {
			c.refuse(key, "there is no value %s here; %s", name, yamlfile.Suggest(name, known))
		}
	}
}

// rehearse tries the description on a made-up charge, and on answers that say nothing.
func (c *compiler) rehearse(d *described) {
	_, err := dialog.NewCall("", d.plan, valuesOf(sampleCharge), nil)
	if unsendable, is := errors.AsType[dialog.Unsendable](err); is {
		err = errors.New(string(unsendable))
	}
	if err != nil {
		c.refuse("", "the request cannot be filled in: %v", err)
	}
	empty := answerValues(http.StatusOK, nil)
	for key, condition := range map[string]*formula.Expr{"paid": d.paid, "refused": d.refused} {
		value, _, err := condition.Eval(empty)
		if _, isBool := value.(bool); err == nil && value != nil && !isBool {
			c.refuse(key, "this gives a value, not true or false; compare it with ==")
		}
	}
	if holds(d.paid, empty) && holds(d.refused, empty) {
		c.refuse("refused", "this and paid both hold for an answer of 200, which would leave the charge unknown")
	}
}
