package page

import (
	"cmp"
	"errors"
	"mime"
	"net/http"
	"net/url"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/lib/invalid"
)

const defaultMaxBody = 1 << 20

// Handler serves a route to those who may use it. Section may be nil.
func (app *App) Handler(section *Section, route Route) http.HandlerFunc {
	return func(w http.ResponseWriter, req *http.Request) {
		w.Header().Set("Cache-Control", "no-store")
		req.Body = http.MaxBytesReader(w, req.Body, cmp.Or(route.MaxBody, defaultMaxBody))
		r := &Request{Request: req, App: app, W: w, section: section}
		defer r.removeUploads()
		if err := r.serve(route); err != nil {
			r.fail(err)
		}
	}
}

func (r *Request) serve(route Route) error {
	if err := r.identify(); err != nil && !errors.Is(err, admin.ErrNotFound) {
		return err
	}
	if !r.Actor.Can(route.Need) {
		if r.Actor.Can(auth.SignedIn) {
			return auth.ErrForbidden
		}
		return r.askToSignIn()
	}
	if err := r.parseForm(); err != nil {
		return err
	}
	return route.Handle(r)
}

// parseForm reads the query and a form's body. Uploads beyond 8 MB go to
// temporary files, which are removed when the request ends.
func (r *Request) parseForm() (err error) {
	if r.forAPI() {
		// The body is JSON, also when a tool labels it a form.
		r.Form, err = url.ParseQuery(r.URL.RawQuery)
	} else if kind, _, _ := mime.ParseMediaType(r.Header.Get("Content-Type")); kind == "multipart/form-data" {
		err = r.ParseMultipartForm(8 << 20)
	} else {
		err = r.ParseForm()
	}
	if _, tooLarge := errors.AsType[*http.MaxBytesError](err); err != nil && !tooLarge {
		return invalid.New("", "the request cannot be read: %v", err)
	}
	return err
}

func (r *Request) removeUploads() {
	if r.MultipartForm != nil {
		if err := r.MultipartForm.RemoveAll(); err != nil {
			r.Log.Warn("cannot remove an upload's temporary file", "error", err)
		}
	}
}
