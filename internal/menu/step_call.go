package menu

import (
	"net/url"
	"strings"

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
			Choices: [][2]string{{"", "JSON"}, {"form", "A form"}, {"xml", "XML or SOAP"}},
		},
		{
			Path: "headers", Kind: KindValues, Advanced: true,
			Label: "Headers", Help: `Sent beside the service's own. For a key that an operator has stored, write {{ secret("name") }}.`,
		},
		{
			Path: "changes", Kind: KindYesNo, Advanced: true,
			Label: "Changes something", Help: "Such a call is not repeated if it may have been carried out.",
			Choices: [][2]string{{"", "Unless it is a GET"}, {"true", "Yes"}, {"false", "No"}},
		},
		{
			Path: "save_status", Kind: KindVariable, Advanced: true, Words: "the variable for the status",
			Label: "Save the status as", Help: "The HTTP status, or 0 if there was none.",
		},
		{
			Path: "save_error", Kind: KindVariable, Advanced: true, Words: "the variable for a refusal",
			Label: "Save a refusal as", Help: "What the service says when it refuses, for the screen after a failure.",
		},
		{
			Path: "sample_error", Kind: KindData, Advanced: true, Words: "the example refusal",
			Label: "Example refusal", Help: "The phone here and the tests use it when the call fails.",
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
	// Headers are sent beside the service's own.
	Headers Value `json:"headers,omitzero"`
	// Encoding is json, the default, form or xml.
	Encoding string `json:"encoding,omitempty"`
	// Changes says whether the call changes something; by default, all but GET do.
	Changes    *bool  `json:"changes,omitempty"`
	Save       string `json:"save,omitempty"`
	SaveStatus string `json:"save_status,omitempty"`
	SaveError  string `json:"save_error,omitempty"`
	// Sample stands in for the reply in previews and tests, and SampleError for the body of a refusal.
	Sample      Value  `json:"sample,omitzero"`
	SampleError Value  `json:"sample_error,omitzero"`
	Next        string `json:"next,omitempty"`
	Failed      string `json:"failed,omitempty"`
}

// CallPlan is a compiled Call. What the author left out is nil.
type CallPlan struct {
	RequestPlan
	Service                     string
	Changes                     bool
	Save, SaveStatus, SaveError string
	Sample, SampleError         any
	// ErrorIsRecord is set if the menu expects a refusal to have fields.
	ErrorIsRecord bool
	// Outline is Sample with a list wherever the menu needs one. An XML reply is read by it.
	Outline      any
	Next, Failed *Edge
}

func (s *Call) compile(c *compiler) Plan {
	plan := &CallPlan{
		Service:     c.use(UsesService, "service", s.Service),
		RequestPlan: c.compileRequest(s),
		Sample:      s.Sample.Reply(nil),
		SampleError: s.SampleError.Reply(nil),
		Next:        c.link("next", s.Next),
		Failed:      c.optionalLink("failed", s.Failed),
	}
	plan.Changes = plan.Method != "GET"
	if s.Changes != nil {
		plan.Changes = *s.Changes
	}
	if plan.Changes {
		c.changes()
	}
	plan.Outline = plan.Sample
	c.node.call = plan
	c.node.Sample, c.node.SampleOf = plan.Sample, s.Save
	plan.Save = c.save("save", s.Save, plan.Next)
	plan.SaveStatus = c.save("save_status", s.SaveStatus, plan.Next, plan.Failed)
	plan.SaveError = c.save("save_error", s.SaveError, plan.Failed)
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
