package insight

import (
	"net/http"

	"github.com/a-h/templ"

	"github.com/starhash/starhash/internal/insight"
	"github.com/starhash/starhash/web/page"
)

func screens(r *page.Request, rep report) (templ.Component, error) {
	funnel, err := r.Admin.Insight.Funnel(r.Context(), r.Actor, rep.query)
	return screensView(funnel), err
}

// counts gives the builder what it shows on its outline and map.
func counts(r *page.Request) error {
	rep, err := reportOf(r)
	if err != nil {
		return err
	}
	funnel, err := r.Admin.Insight.Funnel(r.Context(), r.Actor, rep.query)
	if err != nil {
		return err
	}
	steps := map[string]*insight.Step{}
	for _, step := range funnel.Steps {
		steps[step.ID] = step
	}
	return r.JSON(http.StatusOK, map[string]any{
		"sessions": funnel.Sessions, "steps": steps, "page": rep.link("/screens"),
		"period": rep.query.First.Format("2 Jan") + " to " + rep.query.Last.Format("2 Jan 2006"), "version": rep.query.Version,
	})
}
