package services

import (
	"fmt"
	"maps"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/starhash/starhash/internal/admin/setup"
	"github.com/starhash/starhash/internal/engine/backend"
	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/ui"
)

// secretFields are never sent back to the browser.
var secretFields = []string{"headers", "secrets", "token.client_secret", "token.headers", "tls.certificate", "tls.key"}

// tokenTexts points to the settings of a token call that a field holds as they are.
func tokenTexts(t *backend.TokenCall) map[string]*string {
	return map[string]*string{
		"token.url": &t.URL, "token.client_id": &t.ClientID, "token.scope": &t.Scope, "token.method": &t.Method,
		"token.credentials": &t.Credentials, "token.encoding": &t.Encoding, "token.token_field": &t.TokenField,
		"token.expires_field": &t.ExpiresField, "token.send_as": &t.SendAs,
	}
}

func formOf(s backend.Service) ui.Form {
	values := url.Values{"url": {s.URL}, "tls.ca": {s.TLS.CA}}
	set := func(name string, value any, given bool) {
		if given {
			values.Set(name, fmt.Sprint(value))
		}
	}
	set("timeout", s.Timeout, s.Timeout > 0)
	set("max_concurrent", s.MaxConcurrent, s.MaxConcurrent > 0)
	if t := s.Token; t != nil {
		for name, text := range tokenTexts(t) {
			values.Set(name, *text)
		}
		set("token.lifetime", t.Lifetime, t.Lifetime > 0)
		set("token.bad_status", t.BadStatus, t.BadStatus > 0)
		var lines []string
		for _, name := range slices.Sorted(maps.Keys(t.Body)) {
			lines = append(lines, name+": "+t.Body[name])
		}
		values.Set("token.body", strings.Join(lines, "\n"))
	}
	return ui.Form{Values: values}
}

// reader reads a posted form, and collects its faults.
type reader struct {
	ui.Form
	request *page.Request
}

// posted reads the form, and takes its secrets out so that no answer repeats them.
func posted(r *page.Request, name string, stored backend.Service) (setup.Service, error) {
	form := &reader{ui.Form{Values: r.Form}, r}
	spec := setup.Service{
		Name: name, URL: r.Field("url"), MaxConcurrent: form.Int("max_concurrent"), Timeout: form.duration("timeout"),
		Headers: form.pairs("headers"), Secrets: form.secrets(stored), Token: form.token(), TLS: form.certificates(),
	}
	for _, field := range secretFields {
		r.Form.Del(field)
	}
	return spec, form.Faults.Err()
}

func (f *reader) duration(field string) menu.Duration {
	text := f.request.Field(field)
	duration, err := time.ParseDuration(text)
	if text != "" && (err != nil || duration < time.Millisecond) {
		f.Faults.Add(field, "write a time with its unit, such as 3s or 800ms")
	}
	return menu.Duration(duration)
}

func (f *reader) removes(field string) bool { return f.request.Field("no_"+field) == "true" }

// pairs reads lines of "Name: value". It gives nil for an empty field, unless the stored ones are to be removed.
func (f *reader) pairs(field string) map[string]string {
	text := f.request.Field(field)
	if text == "" && !f.removes(field) {
		return nil
	}
	pairs := map[string]string{}
	for i, line := range strings.Split(text, "\n") {
		if name, value, ok := strings.Cut(line, ":"); ok {
			pairs[strings.TrimSpace(name)] = strings.TrimSpace(value)
		} else if strings.TrimSpace(line) != "" {
			f.Faults.Add(field, "line %d needs a name, a colon and a value", i+1)
		}
	}
	return pairs
}

// secrets adds what was typed to the stored ones, since nobody can read those to type them again.
func (f *reader) secrets(stored backend.Service) map[string]string {
	typed := f.pairs("secrets")
	if typed == nil || f.removes("secrets") {
		return typed
	}
	all := map[string]string{}
	maps.Copy(all, stored.Secrets)
	for name, value := range typed {
		all[name] = value
		if value == "" && stored.Secrets[name] != "" {
			delete(all, name)
		}
	}
	return all
}

// token gives nil if the token's address is empty.
func (f *reader) token() *backend.TokenCall {
	t := &backend.TokenCall{
		ClientSecret: f.request.Field("token.client_secret"), Headers: f.pairs("token.headers"), Body: f.pairs("token.body"),
		Lifetime: f.duration("token.lifetime"), BadStatus: f.Int("token.bad_status"),
	}
	for name, text := range tokenTexts(t) {
		*text = f.request.Field(name)
	}
	if t.URL == "" && t.ClientSecret == "" {
		return nil
	}
	return t
}

func (f *reader) certificates() *setup.TLS {
	given := func(field string) *string {
		if text := f.request.Field(field); text != "" || f.removes("tls.certificate") {
			return &text
		}
		return nil
	}
	return &setup.TLS{CA: f.request.Field("tls.ca"), Certificate: given("tls.certificate"), Key: given("tls.key")}
}

// anyUnder reports whether a form has a value or a fault in one of some fields, so that their fold starts open.
func anyUnder(form ui.Form, fields ...string) bool {
	return slices.ContainsFunc(fields, func(field string) bool { return form.Values.Get(field) != "" || form.Faults.For(field) != "" })
}
