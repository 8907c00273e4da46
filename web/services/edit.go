package services

import (
	"cmp"
	"fmt"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"time"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/admin/setup"
	"github.com/starhash/starhash/internal/engine/backend"
	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/dialog"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/ui"
)

func formOf(s backend.Service) ui.Form {
	values := url.Values{"url": {s.URL}}
	if s.Timeout > 0 {
		values.Set("timeout", s.Timeout.String())
	}
	if s.MaxConcurrent > 0 {
		values.Set("max_concurrent", strconv.Itoa(s.MaxConcurrent))
	}
	return ui.Form{Values: values}
}

// posted reads the form, and takes its headers out so that no answer repeats them.
func posted(r *page.Request, name string) (setup.Service, error) {
	form := ui.Form{Values: r.Form}
	spec := setup.Service{Name: name, URL: r.Field("url"), MaxConcurrent: form.Int("max_concurrent")}
	if text := r.Field("timeout"); text != "" {
		timeout, err := time.ParseDuration(text)
		spec.Timeout = menu.Duration(timeout)
		if err != nil || timeout < time.Millisecond {
			form.Faults.Add("timeout", "write a time with its unit, such as 3s or 800ms")
		}
	}
	headers := r.Field("headers")
	r.Form.Del("headers")
	if headers != "" || r.Field("no_headers") == "true" {
		spec.Headers = map[string]string{}
	}
	for i, line := range strings.Split(headers, "\n") {
		if name, value, ok := strings.Cut(line, ":"); ok {
			spec.Headers[strings.TrimSpace(name)] = strings.TrimSpace(value)
		} else if strings.TrimSpace(line) != "" {
			form.Faults.Add("headers", "line %d needs a name, a colon and a value", i+1)
		}
	}
	return spec, form.Faults.Err()
}

func add(r *page.Request) error { return r.Show("New service", addView()) }

func save(r *page.Request) error {
	existing := r.Param("name")
	spec, err := posted(r, cmp.Or(existing, r.Field("name")))
	if err == nil {
		err = page.Save(r, admin.Services, spec)
	}
	if form, refused := r.Refused(err); refused {
		// The form offers to drop headers only if some are stored.
		stored, _ := admin.Services.Get(r.Context(), r.Admin, r.Actor, existing)
		return r.Fragment(editor(existing, len(stored.Headers) > 0, form))
	}
	if err != nil {
		return err
	}
	return r.Redirect("/services/"+spec.Name, "Saved "+spec.Name+".")
}

// probe sends one GET with what the form holds.
func probe(r *page.Request) error {
	spec, err := posted(r, "test")
	if err != nil {
		return r.Fragment(probeView(ui.Bad, err.Error()))
	}
	if spec.Headers == nil && r.Field("existing") != "" {
		stored, err := admin.Services.Get(r.Context(), r.Admin, r.Actor, r.Field("existing"))
		if err != nil {
			return err
		}
		// A test is not audited, so it must not carry the headers to a host of the tester's choice.
		if len(stored.Headers) > 0 && spec.URL != stored.URL {
			return r.Fragment(probeView(ui.Bad, "the stored headers are sent only to the stored address: type the headers to test another"))
		}
		spec.Headers = stored.Headers
	}
	client, err := backend.NewClient(spec.Service())
	if err != nil {
		return r.Fragment(probeView(ui.Bad, err.Error()))
	}
	defer client.Close()
	began := time.Now()
	reply, err := client.Call(r.Context(), &dialog.Call{Method: http.MethodGet})
	switch {
	case err == nil:
		return r.Fragment(probeView(ui.Good, fmt.Sprintf("the service answered %d in %d ms", reply.Status, time.Since(began).Milliseconds())))
	case reply.Status == http.StatusNotFound || reply.Status == http.StatusMethodNotAllowed:
		return r.Fragment(probeView(ui.Warn, err.Error()+". It can be reached, and may answer only on the paths that menus add"))
	}
	return r.Fragment(probeView(ui.Bad, err.Error()))
}
