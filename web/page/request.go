package page

import (
	"bytes"
	"encoding/json"
	"errors"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"time"

	"github.com/a-h/templ"
	"github.com/go-chi/chi/v5"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/web/ui"
)

// Request is a request that has been allowed, and the means to answer it.
type Request struct {
	*http.Request
	*App
	W     http.ResponseWriter
	Actor auth.Actor

	section *Section
	// status is the status of the next page or fragment; 0 means 200.
	status int
}

// Param returns a part of the route's pattern, such as {name}.
func (r *Request) Param(name string) string {
	value := chi.URLParam(r.Request, name)
	// chi matches on the escaped path only where it differs from the usual escaping.
	if unescaped, err := url.PathUnescape(value); err == nil && r.URL.RawPath != "" {
		return unescaped
	}
	return value
}

// Field returns a value of the posted form or the query, without outer spaces.
func (r *Request) Field(name string) string {
	return strings.TrimSpace(strings.ReplaceAll(r.Form.Get(name), "\r\n", "\n"))
}

// Zone returns the installation's time zone.
func (r *Request) Zone() *time.Location { return r.Node.Zone() }

// Refused returns the form as it was sent. If err refuses its input, the form
// carries the reasons, the answer's status becomes 422, or 429 after too many
// guesses, and refused is true.
func (r *Request) Refused(err error) (form ui.Form, refused bool) {
	faults, refused := errors.AsType[invalid.Fields](err)
	if refused {
		r.status = http.StatusUnprocessableEntity
	} else if wait, throttled := errors.AsType[auth.Throttled](err); throttled {
		r.W.Header().Set("Retry-After", strconv.Itoa(wait.Seconds))
		r.status = http.StatusTooManyRequests
		faults = invalid.Fields{{Message: wait.Error()}}
		refused = true
	}
	return ui.Form{Values: r.Form, Faults: faults}, refused
}

// Show answers with a page inside the shell.
func (r *Request) Show(title string, body templ.Component) error {
	return r.ShowPage(ui.Page{Title: title}, body)
}

// ShowPage is Show for a page that needs more than a title.
func (r *Request) ShowPage(page ui.Page, body templ.Component) error {
	if !r.Actor.Can(auth.SignedIn) {
		return r.Fragment(ui.Outside(r.takeNotice(), page, body))
	}
	return r.Fragment(ui.Inside(r.shell(), page, body))
}

// Fragment answers with a component alone.
func (r *Request) Fragment(body templ.Component) error {
	var html bytes.Buffer
	if err := body.Render(ui.InZone(r.Context(), r.Zone()), &html); err != nil {
		return err
	}
	r.send(max(r.status, http.StatusOK), "text/html; charset=utf-8", html.Bytes())
	return nil
}

// JSON answers with a value.
func (r *Request) JSON(status int, value any) error {
	body, err := json.Marshal(value)
	if err == nil {
		r.send(status, "application/json", append(body, '\n'))
	}
	return err
}

func (r *Request) send(status int, contentType string, body []byte) {
	r.W.Header().Set("Content-Type", contentType)
	r.W.WriteHeader(status)
	// A failed write means that the browser has gone.
	_, _ = r.W.Write(body)
}

// Redirect sends the browser to a path, which shows the notice if there is one.
func (r *Request) Redirect(path, notice string) error {
	if notice != "" {
		r.SetCookie(noticeCookie, url.QueryEscape(notice), time.Minute)
	}
	if r.Header.Get("HX-Request") != "" {
		r.W.Header().Set("HX-Redirect", path)
		return nil
	}
	http.Redirect(r.W, r.Request, path, http.StatusSeeOther)
	return nil
}
