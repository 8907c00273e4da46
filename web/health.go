package web

import (
	"context"
	"net/http"
	"time"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/web/page"
)

// health answers supervisors. /healthz says that the process lives, so it must
// not depend on the database: a restart would drop links that still serve free
// menus. /readyz says that pages and charging work too.
func health() page.Section {
	return page.Section{Routes: []page.Route{
		page.Get("/healthz", auth.Public, func(r *page.Request) error {
			return r.JSON(http.StatusOK, map[string]string{"status": "ok"})
		}),
		page.Get("/readyz", auth.Public, func(r *page.Request) error {
			ctx, cancel := context.WithTimeout(r.Context(), 2*time.Second)
			defer cancel()
			if r.Admin.Ping(ctx) != nil {
				return r.JSON(http.StatusServiceUnavailable, map[string]string{"status": "the database does not answer"})
			}
			return r.JSON(http.StatusOK, map[string]string{"status": "ok"})
		}),
	}}
}
