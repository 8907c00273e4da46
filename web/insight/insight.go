// Package insight owns the pages that show marketers what subscribers do in their menus.
package insight

import (
	"cmp"
	"net/url"
	"strconv"
	"time"

	"github.com/a-h/templ"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/insight"
	"github.com/starhash/starhash/internal/node/demo"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/ui"
)

// Section declares the routes.
func Section() page.Section {
	index := index{new(demo.Traffic)}
	return page.Section{Group: page.Build, Title: "Insight", Icon: "chart", Routes: []page.Route{
		page.Get("/insight", auth.ViewMenus, index.list),
		page.Post("/insight", auth.UsePhone, index.startTraffic),
		page.Get("/insight/{name}", auth.ViewMenus, tab("", overview)),
		page.Get("/insight/{name}/screens", auth.ViewMenus, tab("/screens", screens)),
		page.Get("/insight/{name}/splits", auth.ViewMenus, tab("/splits", splits)),
		page.Get("/insight/{name}/answers", auth.ViewMenus, tab("/answers", answers)),
		page.Get("/insight/{name}/answers.csv", auth.ViewMenus, export("csv")),
		page.Get("/insight/{name}/answers.xlsx", auth.ViewMenus, export("xlsx")),
		page.Get("/insight/{name}/counts", auth.ViewMenus, counts),
	}}
}

// report is what all tabs of a menu share.
type report struct {
	menu  admin.MenuSummary
	query insight.Query
	form  ui.Form
	tab   string
	// editable is set for those who may open the builder.
	editable bool
}

func today(r *page.Request) time.Time { return insight.DayOf(time.Now(), r.Zone()) }

func reportOf(r *page.Request) (rep report, err error) {
	if rep.menu, err = r.Admin.Menus.Summary(r.Context(), r.Actor, r.Param("name")); err == nil {
		rep.query, err = insight.ParseQuery(rep.menu.Name, r.Field("version"), r.Field("from"), r.Field("to"), today(r))
	}
	return rep, err
}

// tab serves one view of a menu's figures, inside the tabs and the filter.
func tab(path string, read func(*page.Request, report) (templ.Component, error)) func(*page.Request) error {
	return func(r *page.Request) error {
		rep, err := reportOf(r)
		form, refused := r.Refused(err)
		if err != nil && !refused {
			return err
		}
		rep.form = form
		rep.tab = path
		rep.editable = r.Actor.Can(auth.EditMenus)
		body := templ.Component(templ.NopComponent)
		if !refused {
			rep.form.Values = rep.values()
			rep.form.Values.Set("goal", r.Field("goal"))
			if body, err = read(r, rep); err != nil {
				return err
			}
		}
		return show(r, rep.title()+": insight", frame(rep, body))
	}
}

func show(r *page.Request, title string, body templ.Component) error {
	return r.ShowPage(ui.Page{Title: title, Styles: []string{"css/insight.css"}}, body)
}

func (rep report) title() string { return cmp.Or(rep.menu.Title, rep.menu.Name) }

func (rep report) values() url.Values {
	values := url.Values{"from": {rep.query.First.Format(time.DateOnly)}, "to": {rep.query.Last.Format(time.DateOnly)}}
	if rep.query.Version != 0 {
		values.Set("version", strconv.Itoa(rep.query.Version))
	}
	return values
}

func (rep report) path(tab string) string { return "/insight/" + url.PathEscape(rep.menu.Name) + tab }

func (rep report) link(tab string) string { return rep.path(tab) + "?" + rep.values().Encode() }

func (rep report) tabs() (links []ui.NavLink) {
	for _, tab := range [][2]string{{"Overview", ""}, {"Screens", "/screens"}, {"A/B tests", "/splits"}, {"Answers", "/answers"}} {
		links = append(links, ui.NavLink{Title: tab[0], Path: rep.link(tab[1]), Current: tab[1] == rep.tab})
	}
	return links
}

func (rep report) versions() []ui.Choice {
	choices := []ui.Choice{{Label: "All versions"}}
	for version := rep.menu.Version; version > 0; version-- {
		choices = append(choices, ui.Choice{Value: strconv.Itoa(version), Label: "Version " + strconv.Itoa(version)})
	}
	return choices
}
