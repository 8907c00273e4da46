package api_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/go-chi/chi/v5"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/dev/testenv/site"
)

type object = map[string]any

// program calls the API, and holds every answer to the OpenAPI document.
type program struct {
	*site.Site
	token    string
	document object
}

func newProgram(s *site.Site, role auth.Role) *program {
	token, err := s.Admin.People.CreateToken(s.T.Context(), auth.CommandLine, string(role), role)
	s.Must(err)
	p := &program{Site: s, token: token}
	s.Must(json.Unmarshal([]byte(s.Client("").Get("/api/v1/openapi.json").Body), &p.document))
	return p
}

// call requires a status, and texts in the body. It labels what it sends a form, as curl does.
func (p *program) call(method, path, body string, status int, texts ...string) string {
	p.T.Helper()
	path = "/api/v1" + strings.TrimPrefix(path, "/api/v1")
	answer := p.Client("").Do(method, path, body, "Authorization", "Bearer "+p.token, "Content-Type", "application/x-www-form-urlencoded")
	if answer.Status != status || slices.ContainsFunc(texts, func(text string) bool { return !strings.Contains(answer.Body, text) }) {
		p.T.Fatalf("%s %s: %d %s\nwant %d with %q", method, path, answer.Status, answer.Body, status, texts)
	}
	schema := dig(p.document, "components", "schemas", "Failure")
	if status < 400 {
		bare, _, _ := strings.Cut(path, "?")
		pattern := p.Router.Find(chi.NewRouteContext(), method, bare)
		response := dig(p.document, "paths", pattern, strings.ToLower(method), "responses", strconv.Itoa(status))
		content := dig(response, "content", answer.Header.Get("Content-Type"))
		if response == nil || (content == nil) != (answer.Body == "") {
			p.T.Fatalf("%s %s: the document lacks status %d with %q", method, pattern, status, answer.Header.Get("Content-Type"))
		}
		schema = dig(content, "schema")
	}
	if schema != nil {
		var value any
		p.Must(json.Unmarshal([]byte(answer.Body), &value))
		if err := p.conform(value, schema); err != nil {
			p.T.Fatalf("%s %s departs from the document: %v", method, path, err)
		}
	}
	return answer.Body
}

func dig(from object, keys ...string) object {
	for _, key := range keys {
		from, _ = from[key].(object)
	}
	return from
}

// conform checks the parts of JSON Schema that the document uses.
func (p *program) conform(value any, schema object) (err error) {
	if ref, ok := schema["$ref"].(string); ok {
		if schema = dig(p.document, strings.Split(ref, "/")[1:]...); schema == nil {
			return fmt.Errorf("%s leads nowhere", ref)
		}
	}
	if nullable, ok := schema["anyOf"].([]any); ok && value != nil {
		return p.conform(value, nullable[0].(object))
	}
	kind := map[string]string{
		"string": "string", "bool": "boolean", "float64": "integer", "[]interface {}": "array", "map[string]interface {}": "object",
	}[fmt.Sprintf("%T", value)]
	choices, limited := schema["enum"].([]any)
	if schema["writeOnly"] == true || schema["type"] != nil && schema["type"] != kind || limited && !slices.Contains(choices, value) {
		return fmt.Errorf("%v does not fit %v", value, schema)
	}
	items, _ := value.([]any)
	for _, item := range items {
		err = errors.Join(err, p.conform(item, dig(schema, "items")))
	}
	members, _ := value.(object)
	for key, member := range members {
		described := dig(schema, "properties", key)
		if described == nil && schema["additionalProperties"] == false {
			return fmt.Errorf("the key %q is not described", key)
		}
		if described == nil {
			described = dig(schema, "additionalProperties")
		}
		err = errors.Join(err, p.conform(member, described))
	}
	return err
}

func TestTheDocumentDescribesExactlyTheRoutes(t *testing.T) {
	p := newProgram(site.New(t), auth.Admin)
	var routed, documented []string
	p.Must(chi.Walk(p.Router, func(method, pattern string, _ http.Handler, _ ...func(http.Handler) http.Handler) error {
		if strings.HasPrefix(pattern, "/api/") {
			routed = append(routed, strings.ToLower(method)+" "+pattern)
		}
		return nil
	}))
	ids := map[any]bool{"": true}
	for path := range dig(p.document, "paths") {
		for method := range dig(p.document, "paths", path) {
			documented = append(documented, method+" "+path)
			operation := dig(p.document, "paths", path, method)
			if ids[operation["operationId"]] || operation["summary"] == "" || len(dig(operation, "responses")) < 2 {
				t.Errorf("%s %s needs an id of its own, a summary and an answer", method, path)
			}
			ids[operation["operationId"]] = true
		}
	}
	slices.Sort(routed)
	slices.Sort(documented)
	if !slices.Equal(routed, documented) || len(routed) == 0 {
		t.Errorf("routed: %q\ndocumented: %q", routed, documented)
	}
}
