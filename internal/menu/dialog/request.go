package dialog

import (
	"encoding/json"
	"fmt"
	"net/url"
	"regexp"
	"strings"

	"golang.org/x/net/http/httpguts"

	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/formula"
	"github.com/starhash/starhash/internal/menu/xmldata"
)

// Secrets is a Catalog that also has the secrets of services. With any other, Mask stands in for them.
type Secrets interface {
	Secret(service, name string) (value string, stored bool)
}

// Unsendable is the error for a request that is well written, but cannot be made with the values at hand.
type Unsendable string

func (u Unsendable) Error() string { return "the call was not made: " + string(u) }

// NewCall fills in a request to a service. Secrets may be nil. The caller says whether
// the call changes something, and which replies it wants. An error never holds a secret.
func NewCall(service string, plan *menu.RequestPlan, scope formula.Scope, secrets Secrets) (*Call, error) {
	r := &request{Scope: scope, secrets: secrets}
	r.call = Call{Service: service, Method: plan.Method, XML: plan.Encoding == menu.EncodingXML}
	r.setPath(plan.Path)
	r.call.Query = formOf(r.eval(plan.Query))
	r.setBody(plan)
	r.setHeaders(plan.Headers)
	for _, expr := range plan.Exprs {
		if len(expr.Secrets) > 0 || expr.ReadsBody {
			value, _, _ := expr.Eval(r)
			r.call.Hidden = append(r.call.Hidden, formula.Text(value))
		}
	}
	if r.err == nil && r.unsendable != "" {
		r.err = r.unsendable
	}
	return &r.call, r.err
}

// request is a call in the making, and the only scope in which a service's secrets can be read.
type request struct {
	formula.Scope
	secrets    Secrets
	call       Call
	err        error
	unsendable Unsendable
}

func (r *request) Lookup(name string) (value any, secret bool) {
	if name == formula.RequestBody {
		return string(r.call.Body), true
	}
	name, isSecret := strings.CutPrefix(name, formula.SecretPrefix)
	if !isSecret {
		value, secret = r.Scope.Lookup(name)
		r.call.Private = r.call.Private || secret
		return value, secret
	}
	if r.secrets == nil {
		return Mask, true
	}
	text, stored := r.secrets.Secret(r.call.Service, name)
	if !stored {
		r.unsendable = Unsendable(fmt.Sprintf("the service %s has no secret %q", r.call.Service, name))
		return Mask, true
	}
	return text, true
}

func (r *request) check(err error) {
	if r.err == nil {
		r.err = err
	}
}

func (r *request) eval(shape *menu.Shape) any {
	if shape == nil {
		return nil
	}
	value, _, err := shape.Eval(r)
	r.check(err)
	if formula.Size(value) > MaxStateSize {
		r.check(fmt.Errorf("a value is larger than %d KB", MaxStateSize>>10))
	}
	if r.err != nil {
		return nil
	}
	return value
}

func (r *request) setPath(template *formula.Template) {
	blank := false
	path, err := template.Render(r, func(value string) string {
		blank = blank || value == ""
		return strings.ReplaceAll(url.QueryEscape(value), "+", "%20")
	})
	r.check(err)
	r.call.Path = path.Text
	r.call.PublicPath = path.Public()
	// An empty value would turn /users/7 into /users/, which is another resource.
	if blank || !menu.StaysWithin(path.Text) {
		r.unsendable = "a value in its path is empty, or would lead elsewhere"
	}
}

func (r *request) setBody(plan *menu.RequestPlan) {
	var err error
	switch body := r.eval(plan.Body); {
	case plan.Markup != nil:
		var markup formula.Rendered
		markup, err = plan.Markup.Render(r, xmldata.Escape)
		r.call.Body = []byte(markup.Text)
		r.call.ContentType = xmlType(r.call.Body)
	case plan.Body == nil || r.err != nil:
	case plan.Encoding == menu.EncodingXML:
		r.call.Body, err = xmldata.Write(plan.Body.InOrder(body).(xmldata.Record)[0])
		r.call.ContentType = xmlType(r.call.Body)
	case plan.Encoding == menu.EncodingForm:
		r.call.Body = []byte(formOf(body).Encode())
		r.call.ContentType = "application/x-www-form-urlencoded"
	default:
		r.call.Body, err = json.Marshal(body)
		r.call.ContentType = "application/json"
	}
	r.check(err)
}

// soap12 cannot match inside a value, whose quotes are escaped.
var soap12 = regexp.MustCompile(`=\s*["']http://www\.w3\.org/2003/05/soap-envelope["']`)

// xmlType tells SOAP 1.2 from the rest, as its servers refuse text/xml.
func xmlType(body []byte) string {
	if soap12.Match(body) {
		return "application/soap+xml; charset=utf-8"
	}
	return "text/xml; charset=utf-8"
}

func (r *request) setHeaders(shape *menu.Shape) {
	values, _ := r.eval(shape).(map[string]any)
	if len(values) == 0 {
		return
	}
	r.call.Headers = make(map[string]string, len(values))
	for _, name := range shape.Keys {
		text := formula.Text(values[name])
		r.call.Headers[name] = text
		if !httpguts.ValidHeaderFieldValue(text) {
			r.unsendable = Unsendable("the value of the header " + name + " has a line break or a control character")
		}
	}
}

// formOf repeats the name for each item of a list.
func formOf(value any) url.Values {
	fields, _ := value.(map[string]any)
	if len(fields) == 0 {
		return nil
	}
	form := make(url.Values, len(fields))
	for name, field := range fields {
		items, isList := field.([]any)
		if !isList {
			items = []any{field}
		}
		for _, item := range items {
			form.Add(name, formula.Text(item))
		}
	}
	return form
}
