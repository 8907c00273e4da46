// Package menus owns the marketer's pages: the list of menus and their editing.
package menus

import (
	"errors"
	"fmt"
	"net/url"
	"strconv"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/invalid"
	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/ui"
)

// Section declares the routes.
func Section() page.Section {
	return page.Section{Group: page.Build, Title: "Menus", Icon: "menu", Routes: []page.Route{
		page.Get("/menus", auth.ViewMenus, list),
		page.Get("/menus/{name}", auth.EditMenus, edit),
		page.Post("/menus/{name}", auth.EditMenus, publish),
	}}
}

func list(r *page.Request) error {
	menus, err := r.Store.LiveMenus(r.Context())
	if err != nil {
		return err
	}
	return r.Show("Menus", listView(menus, r.Actor.Can(auth.EditMenus)))
}

func fieldName(t menu.Translation) string { return t.Step + "." + t.Field + "." + t.Language }

func edit(r *page.Request) error {
	live, err := r.Store.LiveVersion(r.Context(), r.Param("name"))
	if err != nil {
		return err
	}
	form := ui.Form{Values: url.Values{"version": {strconv.Itoa(live.Version)}}}
	for _, text := range live.Document.Translations() {
		form.Values.Set(fieldName(text), text.Value)
	}
	return r.Show(live.Title, editView(live, form))
}

func publish(r *page.Request) error {
	number, _ := strconv.Atoi(r.Field("version"))
	base, err := r.Store.MenuVersion(r.Context(), r.Param("name"), number)
	if err != nil {
		return err
	}
	for _, text := range base.Document.Translations() {
		if name := fieldName(text); r.Form.Has(name) {
			text.Value = r.Field(name)
			if err := base.Document.Translate(text); err != nil {
				return err
			}
		}
	}
	version, err := r.Admin.PublishMenu(r.Context(), r.Actor, admin.Publication{Document: base.Document, Replaces: number})
	if problems, ok := errors.AsType[menu.Problems](err); ok {
		var faults invalid.Fields
		for _, problem := range problems {
			faults.Add("", "%s", problem)
		}
		err = faults
	}
	if form, refused := r.Refused(err); refused {
		return r.Show(base.Title, editView(base, form))
	}
	if err != nil {
		return err
	}
	return r.Redirect("/menus", fmt.Sprintf("Version %d of %s is live.", version, base.Title))
}
