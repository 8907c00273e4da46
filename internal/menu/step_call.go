package menu

import (
	"cmp"
	"net/url"
	"slices"
	"strings"

	"github.com/starhash/starhash/internal/lib/yamlfile"
	"github.com/starhash/starhash/internal/menu/formula"
)

// Call makes an HTTP request to a service that an operator has defined.
type Call struct {
	Common
	Service string `json:"service"`
	// Method defaults to POST if there is a body, and to GET if not.
	Method string `json:"method,omitempty"`
	Path   string `json:"path,omitempty"`
	Query  Value  `json:"query,omitzero"`
	Body   Value  `json:"body,omitzero"`
	// Encoding is json, the default, or form.
	Encoding string `json:"encoding,omitempty"`
	// Changes says whether the call changes something; by default, all but GET do.
	Changes    *bool  `json:"changes,omitempty"`
	Save       string `json:"save,omitempty"`
	SaveStatus string `json:"save_status,omitempty"`
	// Sample stands in for the reply in previews and tests.
	Sample Value  `json:"sample,omitzero"`
	Next   string `json:"next,omitempty"`
	Failed string `json:"failed,omitempty"`
}

// CallPlan is a compiled Call. What the author left out is nil.
type CallPlan struct {
	Service, Method  string
	Path             *formula.Template
	Query, Body      *Shape
	Form, Changes    bool
	Save, SaveStatus string
	Sample           any
	Next, Failed     *Edge
}

var methods = []string{"GET", "POST", "PUT", "PATCH", "DELETE"}

func (s *Call) compile(c *compiler) Plan {
	plan := &CallPlan{
		Service: c.use(UsesService, "service", s.Service),
		Method:  strings.ToUpper(s.Method),
		Path:    c.path("path", s.Path),
		Query:   c.namedValues("query", s.Query),
		Form:    s.Encoding == "form",
		Sample:  s.Sample.Data(),
		Next:    c.link("next", s.Next),
		Failed:  c.optionalLink("failed", s.Failed),
	}
	if plan.Form {
		plan.Body = c.namedValues("body", s.Body)
	} else {
		plan.Body = c.shape("body", s.Body)
	}
	if plan.Body != nil {
		plan.Method = cmp.Or(plan.Method, "POST")
	}
	switch plan.Method = cmp.Or(plan.Method, "GET"); {
	case !slices.Contains(methods, plan.Method):
		c.errorf("method", "unknown method %s; %s", yamlfile.Quote(s.Method), yamlfile.Suggest(s.Method, methods))
	case plan.Method == "GET" && plan.Body != nil:
		c.errorf("body", "a GET has no body; use query, or another method")
	}
	if !plan.Form && cmp.Or(s.Encoding, "json") != "json" {
		c.errorf("encoding", "write json or form")
	}
	if plan.Changes = plan.Method != "GET"; s.Changes != nil {
		plan.Changes = *s.Changes
	}
	c.node.Acts, c.node.Changes = plan.Changes, plan.Changes
	plan.Save = c.save("save", s.Save, plan.Next)
	plan.SaveStatus = c.save("save_status", s.SaveStatus, plan.Next, plan.Failed)
	return plan
}

// path compiles what follows a service's address.
func (c *compiler) path(field, source string) *formula.Template {
	if source != "" && !strings.HasPrefix(source, "/") && !strings.Contains(source, "://") {
		source = "/" + source
	}
	template := c.template(field, source)
	switch outline := template.Outline("x"); {
	case strings.ContainsAny(outline, "?#"):
		c.errorf(field, "a path has no ? or #; put parameters under query")
	case !StaysWithin(outline):
		c.errorf(field, "write a path below the service's address, such as /offers, with no host, //, .. or lone %%")
	}
	return template
}

// StaysWithin reports whether an escaped path names something below the address
// that it is added to, even on a server that unescapes it before resolving it.
func StaysWithin(path string) bool {
	plain, err := url.PathUnescape(path)
	if err != nil || path != "" && path[0] != '/' {
		return false
	}
	for {
		if strings.Contains(plain, "//") || strings.ContainsFunc(plain, func(r rune) bool { return r < ' ' || r == '\\' }) {
			return false
		}
		for segment := range strings.SplitSeq(plain, "/") {
			// Some servers drop what follows a semicolon.
			if name, _, _ := strings.Cut(segment, ";"); name == "." || name == ".." {
				return false
			}
		}
		again, err := url.PathUnescape(plain)
		if err != nil || again == plain {
			return true
		}
		plain = again
	}
}
