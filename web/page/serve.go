package page

import (
	"cmp"
	"errors"
	"fmt"
	"mime"
	"net/http"
	"net/url"

	"github.com/go-chi/chi/v5"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/invalid"
	"github.com/starhash/starhash/internal/store"
	"github.com/starhash/starhash/web/ui"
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
	if token := r.CookieValue(SignInCookie); token != "" {
		user, err := r.Store.UserBySignIn(r.Context(), token)
		if err == nil {
			r.Actor = user.Actor()
		} else if !errors.Is(err, store.ErrNotFound) {
			return err
		}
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

func (r *Request) askToSignIn() error {
	if r.wantsJSON() {
		return r.JSON(http.StatusUnauthorized, map[string]string{"error": "You are signed out. Sign in again."})
	}
	if r.Method != http.MethodGet || r.URL.Path == "/" || r.Header.Get("HX-Request") != "" {
		return r.Redirect("/sign-in", "")
	}
	return r.Redirect("/sign-in?next="+url.QueryEscape(r.URL.RequestURI()), "")
}

// parseForm reads the query and a form's body. Uploads beyond 8 MB go to
// temporary files, which are removed when the request ends.
func (r *Request) parseForm() (err error) {
	if kind, _, _ := mime.ParseMediaType(r.Header.Get("Content-Type")); kind == "multipart/form-data" {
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

func (r *Request) wantsJSON() bool { return r.Header.Get("Accept") == "application/json" }

// fail answers with an error. Only errors meant for people are shown; the rest are logged.
func (r *Request) fail(err error) {
	var title, explanation string
	faults, refused := errors.AsType[invalid.Fields](err)
	limit, tooLarge := errors.AsType[*http.MaxBytesError](err)
	switch {
	case errors.Is(err, store.ErrNotFound):
		r.status, title, explanation = http.StatusNotFound, "There is nothing here", "It may have been deleted, or the address is mistyped."
	case errors.Is(err, auth.ErrForbidden):
		r.status, title, explanation = http.StatusForbidden, "Not for your role", "Your role does not allow this. An admin can change your role."
	case refused:
		r.status, title, explanation = http.StatusUnprocessableEntity, "That cannot be done", faults.Error()
	case tooLarge:
		r.status, title = http.StatusRequestEntityTooLarge, "That is too large"
		explanation = fmt.Sprintf("At most %.3g MB can be sent here.", float64(limit.Limit)/(1<<20))
	case r.Context().Err() != nil:
		return
	default:
		r.Log.Error("request failed", "method", r.Method, "route", chi.RouteContext(r.Context()).RoutePattern(), "error", err)
		r.status, title = http.StatusInternalServerError, "Something went wrong"
		explanation = "Starhash could not finish this. Try again; the server's log has the cause."
	}
	if r.wantsJSON() {
		err = r.JSON(r.status, map[string]any{"error": explanation, "fields": faults})
	} else {
		err = r.Show(title, ui.Trouble(title, explanation))
	}
	if err != nil {
		http.Error(r.W, explanation, r.status)
	}
}
