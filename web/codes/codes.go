// Package codes owns the operator's pages for service codes and their routes.
package codes

import (
	"net/url"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/engine/routing"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/ui"
)

const (
	addPath = "/codes/_new"
	// maxForm has room for several full lists of numbers.
	maxForm = 16 << 20
)

// Section declares the routes.
func Section() page.Section {
	return page.Section{Group: page.Operate, Title: "Service codes", Icon: "hash", Routes: []page.Route{
		page.Get("/codes", auth.ViewNetwork, list),
		page.Get("/codes/explain", auth.ViewNetwork, explain),
		page.Get(addPath, auth.ManageNetwork, add),
		page.Post(addPath, auth.ManageNetwork, save).Accepting(maxForm),
		page.Get("/codes/{code}", auth.ViewNetwork, show),
		page.Post("/codes/{code}", auth.ManageNetwork, save).Accepting(maxForm),
		page.Post("/codes/{code}/delete", auth.ManageNetwork, page.Deleting(admin.Codes)),
	}}
}

func pathOf(code string) string {
	if code == "" {
		return addPath
	}
	return "/codes/" + url.PathEscape(code)
}

func menusOf(code routing.Code, menus page.Menus) string {
	names := make([]string, len(code.Routes))
	for i, route := range code.Routes {
		names[i] = route.Menu
	}
	return menus.Label(names...)
}

func list(r *page.Request) error {
	all, err := admin.Codes.List(r.Context(), r.Admin, r.Actor)
	if err != nil {
		return err
	}
	menus, err := r.MenuChoices()
	if err != nil {
		return err
	}
	form := ui.Form{Values: r.Form}
	paging := ui.PagingOf(r.URL)
	codes := ui.Matching(form, all, func(code routing.Code) string { return code.Code + " " + menusOf(code, menus) })
	return r.Show("Service codes", listView(form, len(all), ui.PageOf(paging, codes), menus, paging))
}
