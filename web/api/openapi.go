package api

import (
	"net/http"
	"reflect"
	"regexp"
	"strconv"
	"strings"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/lib/sheet"
	"github.com/starhash/starhash/web/page"
)

func init() {
	register(endpoint{
		ID: "getOpenAPI", Method: http.MethodGet, Path: "/openapi.json", Summary: "Read this document.",
		Need: auth.Public, Answers: answers{http.StatusOK: reflect.TypeFor[object]()},
		Handle: func(r *page.Request) error { return r.JSON(http.StatusOK, openAPI()) },
	})
}

func openAPI() object {
	paths := map[string]object{}
	components := schemas{}
	for _, e := range endpoints {
		path := base + e.Path
		if paths[path] == nil {
			paths[path] = object{}
		}
		paths[path][strings.ToLower(e.Method)] = e.operation(components)
	}
	return object{
		"openapi":  "3.1.0",
		"info":     object{"title": "Starhash", "version": "1", "description": "Bodies use the keys of the setup file."},
		"servers":  []object{{"url": "/"}},
		"paths":    paths,
		"security": []object{{"token": []string{}}},
		"components": object{
			"schemas":         components,
			"securitySchemes": object{"token": object{"type": "http", "scheme": "bearer"}},
		},
	}
}

var pathParameter = regexp.MustCompile(`\{(\w+)\}`)

func (e endpoint) operation(components schemas) object {
	responses := object{"default": object{"description": "An error.", "content": components.content(reflect.TypeFor[page.Failure]())}}
	for status, body := range e.Answers {
		response := object{"description": http.StatusText(status)}
		if body != nil {
			response["content"] = components.content(body)
		}
		responses[strconv.Itoa(status)] = response
	}
	operation := object{
		"operationId": e.ID, "summary": e.Summary, "tags": strings.Split(e.Path, "/")[1:2],
		"parameters": e.parameters(), "responses": responses,
	}
	if e.Body != nil {
		operation["requestBody"] = object{"required": true, "content": components.content(e.Body)}
	}
	if e.Need == auth.Public {
		operation["security"] = []object{}
		return operation
	}
	var roles []string
	for _, role := range auth.Roles {
		if (auth.Actor{Role: role}).Can(e.Need) {
			roles = append(roles, string(role))
		}
	}
	operation["description"] = "Roles: " + strings.Join(roles, ", ") + "."
	return operation
}

func (e endpoint) parameters() []object {
	parameters := []object{}
	text := object{"type": "string"}
	for _, match := range pathParameter.FindAllStringSubmatch(e.Path, -1) {
		parameters = append(parameters, object{"name": match[1], "in": "path", "required": true, "schema": text})
	}
	for _, p := range e.Query {
		if p.Schema == nil {
			p.Schema = text
		}
		written := object{"name": p.Name, "in": "query", "description": p.Description, "schema": p.Schema}
		if p.hasMembers() {
			written["style"] = "deepObject"
			written["explode"] = true
		}
		parameters = append(parameters, written)
	}
	return parameters
}

func (s schemas) content(body reflect.Type) object {
	if body == reflect.TypeFor[spreadsheet]() {
		return object{sheet.CSV.ContentType(): object{}, sheet.XLSX.ContentType(): object{}}
	}
	return object{"application/json": object{"schema": s.of(body)}}
}
