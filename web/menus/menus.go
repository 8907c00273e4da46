// Package menus owns the marketer's pages: the list of menus, the builder, publishing and history.
// The builder itself is web/static/js/builder; this package serves its page and answers its requests.
package menus

import (
	"net/url"
	"slices"
	"strings"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/lib/yamlfile"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/ui"
)

// maxBody leaves room around the largest menu.
const maxBody = yamlfile.MaxBytes + 1<<20

var styles = []string{"css/builder-pages.css"}

// Section declares the routes.
func Section() page.Section {
	return page.Section{Group: page.Build, Title: "Menus", Icon: "menu", Routes: []page.Route{
		page.Get("/menus", auth.ViewMenus, list),
		page.Get("/menus/_new", auth.EditMenus, showNew),
		page.Post("/menus/_new", auth.EditMenus, create).Accepting(maxBody),
		page.Get("/menus/{name}", auth.EditMenus, edit),
		page.Get("/menus/{name}/draft", auth.EditMenus, showDraft),
		page.Post("/menus/{name}/draft", auth.EditMenus, saveDraft).Accepting(maxBody),
		page.Post("/menus/{name}/check", auth.EditMenus, checkWorking).Accepting(maxBody),
		page.Post("/menus/{name}/phone", auth.EditMenus, phone).Accepting(maxBody),
		page.Post("/menus/{name}/try", auth.EditMenus, tryCall).Accepting(maxBody),
		page.Get("/menus/{name}/tables", auth.EditMenus, showTables),
		page.Post("/menus/{name}/tables", auth.EditMenus, makeTable),
		page.Post("/menus/{name}/columns", auth.EditMenus, addColumn),
		page.Get("/menus/{name}/export", auth.ViewMenus, export),
		page.Get("/menus/{name}/translations", auth.EditMenus, exportTranslations),
		page.Post("/menus/{name}/translations", auth.EditMenus, readTranslations).Accepting(maxBody),
		page.Get("/menus/{name}/publish", auth.EditMenus, showPublish),
		page.Post("/menus/{name}/publish", auth.EditMenus, publish),
		page.Post("/menus/{name}/schedule/cancel", auth.EditMenus, cancelSchedule),
		page.Get("/menus/{name}/history", auth.ViewMenus, showHistory),
		page.Get("/menus/{name}/versions/{version}", auth.ViewMenus, showVersion),
		page.Post("/menus/{name}/versions/{version}/restore", auth.EditMenus, restore),
		page.Post("/menus/{name}/versions/{version}/draft", auth.EditMenus, resetDraft),
		page.Post("/menus/{name}/testers", auth.EditMenus, addTester),
		page.Post("/menus/{name}/testers/delete", auth.EditMenus, removeTester),
		page.Post("/menus/{name}/delete", auth.EditMenus, remove),
	}}
}

func pathOf(name string, parts ...string) string {
	return strings.Join(append([]string{"/menus", url.PathEscape(name)}, parts...), "/")
}

func list(r *page.Request) error {
	menus, err := r.Admin.Menus.Summaries(r.Context(), r.Actor)
	if err != nil {
		return err
	}
	search := strings.ToLower(r.Field("q"))
	menus = slices.DeleteFunc(menus, func(m admin.MenuSummary) bool {
		return !strings.Contains(strings.ToLower(m.Title+" "+m.Name+" "+strings.Join(m.Codes, " ")), search)
	})
	paging := ui.PagingOf(r.URL)
	return r.Show("Menus", listView(ui.PageOf(paging, menus), paging, ui.Form{Values: r.Form}, r.Actor.Can(auth.EditMenus)))
}

func remove(r *page.Request) error {
	err := r.Admin.Menus.Delete(r.Context(), r.Actor, r.Param("name"))
	if form, refused := r.Refused(err); refused {
		return history(r, form)
	}
	if err != nil {
		return err
	}
	return r.Redirect("/menus", "The menu is deleted.")
}
