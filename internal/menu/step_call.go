package menu

import (
	"cmp"
	"net/url"
	"slices"
	"strings"

	"github.com/starhash/starhash/internal/lib/yamlfile"
	"github.com/starhash/starhash/internal/menu/formula"
)

// CallType describes Call.
var CallType = &StepType{
	Type:        "call",
	Name:        "Call a service",
	Help:        "Fetches or sends data.",
	Icon:        "M9 3v5M15 3v5M6 8h12v3a6 6 0 0 1-12 0zM12 17v4",
	OutlineName: "Call",
	ReportName:  "Call",
	Effect:      EffectCall,
	New:         func() Body { return new(Call) },
	Keys: []Key{
		serviceKey,
		{
			Path: "path", Kind: KindTemplate, Beside: true, Subject: true,
			Label: "Path", Help: "Added to its address, such as /offers.",
		},
		{Path: "query", Kind: KindValues, Label: "Parameters", Help: "Sent in the address."},
		{Path: "body", Kind: KindData, Label: "Data to send", Help: "Sent in the request's body."},
		{Path: "save", Kind: KindVariable, Label: "Save the reply as", Help: "A name for later screens and conditions."},
		{
			Path: "sample", Kind: KindSample, Words: "the example reply",
			Label: "Example reply", Help: "The phone here and the tests use it in place of the service.",
		},
		nextKey("When it answers"),
		{Path: "failed", Kind: KindExit, Beside: true, Way: "Call failed", Label: "If it fails", Empty: saySorry},
		{
			Path: "method", Kind: KindChoice, Advanced: true,
			Label: "Method", Help: "By default POST with data, and GET without.",
			Choices: [][2]string{{"", "Automatic"}, {"GET", "GET"}, {"POST", "POST"}, {"PUT", "PUT"}, {"PATCH", "PATCH"}, {"DELETE", "DELETE"}},
		},
		{
			Path: "encoding", Kind: KindChoice, Advanced: true,
			Label: "Send the data as", Help: "The service's developers will know.",
			Choices: [][2]string{{"", "JSON"}, {"form", "A form"}},
		},
		{
			Path: "changes", Kind: KindYesNo, Advanced: true,
			Label: "Changes something", Help: "Such a call is never sent twice.",
			Choices: [][2]string{{"", "Unless it is a GET"}, {"true", "Yes"}, {"false", "No"}},
		},
		{
			Path: "save_status", Kind: KindVariable, Advanced: true, Words: "the variable for the status",
			Label: "Save the status as", Help: "The HTTP status, or 0 if there was none.",
		},
	},
}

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
	plan.Method = cmp.Or(plan.Method, "GET")
	switch {
	case !slices.Contains(methods, plan.Method):
		c.errorf("method", "unknown method %s; %s", yamlfile.Quote(s.Method), yamlfile.Suggest(s.Method, methods))
	case plan.Method == "GET" && plan.Body != nil:
		c.errorf("body", "a GET has no body; use query, or another method")
	}
	if !plan.Form && cmp.Or(s.Encoding, "json") != "json" {
		c.errorf("encoding", "write json or form")
	}
	plan.Changes = plan.Method != "GET"
	if s.Changes != nil {
		plan.Changes = *s.Changes
	}
	if plan.Changes {
		c.changes()
	}
	c.node.Sample, c.node.SampleOf = plan.Sample, s.Save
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
