// Package web owns Starhash's pages and HTTP endpoints. Each thing that a user
// manages is a folder here, and a line in sections.
package web

import (
	"net/http"

	"github.com/go-chi/chi/v5"
	"github.com/go-chi/chi/v5/middleware"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/static"
)

// Router serves the whole site.
func Router(app *page.App) chi.Router {
	app.Sections = sections()
	router := chi.NewRouter()
	refuse := func(err error) http.HandlerFunc {
		return app.Handler(nil, page.Get("", auth.Public, func(*page.Request) error { return err }))
	}
	sameOrigin := http.NewCrossOriginProtection()
	sameOrigin.SetDenyHandler(refuse(page.Refusal{
		Status: http.StatusForbidden,
		Reason: "This request came from another site. If Starhash is behind a proxy, the proxy must pass on the Host header.",
	}))
	router.Use(protect, sameOrigin.Handler, middleware.GetHead, middleware.Compress(5))
	for i := range app.Sections {
		section := &app.Sections[i]
		for _, route := range section.Routes {
			router.Method(route.Method, route.Pattern, app.Handler(section, route))
		}
	}
	router.Get(static.Pattern, static.Serve)
	router.NotFound(refuse(admin.ErrNotFound))
	router.MethodNotAllowed(func(w http.ResponseWriter, r *http.Request) {
		for _, method := range []string{http.MethodGet, http.MethodPost, http.MethodPut, http.MethodDelete} {
			if router.Match(chi.NewRouteContext(), method, r.URL.EscapedPath()) {
				w.Header().Add("Allow", method)
			}
		}
		refuse(page.Refusal{Status: http.StatusMethodNotAllowed, Reason: "This address does not take " + r.Method + " requests."})(w, r)
	})
	return router
}

// protect tells browsers to run and load nothing but our own files.
func protect(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		header := w.Header()
		header.Set("Content-Security-Policy",
			"default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "+
				"form-action 'self'; base-uri 'none'; frame-ancestors 'none'")
		header.Set("X-Content-Type-Options", "nosniff")
		header.Set("Referrer-Policy", "same-origin")
		next.ServeHTTP(w, r)
	})
}
