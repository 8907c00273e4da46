// Package services owns the operator's pages for the HTTP systems that menus call.
package services

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/engine/backend"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/ui"
)

// addPath cannot be a service's page, since no name starts with _.
const addPath = "/services/_new"

// Section declares the routes.
func Section() page.Section {
	return page.Section{Group: page.Operate, Title: "Services", Icon: "plug", Routes: []page.Route{
		page.Get("/services", auth.ViewNetwork, list),
		page.Get(addPath, auth.ManageNetwork, add),
		page.Post(addPath, auth.ManageNetwork, save),
		page.Post("/services/_test", auth.ManageNetwork, probe),
		page.Get("/services/{name}", auth.ViewNetwork, show),
		page.Post("/services/{name}", auth.ManageNetwork, save),
		page.Post("/services/{name}/delete", auth.ManageNetwork, page.Deleting(admin.Services)),
	}}
}

func list(r *page.Request) error {
	all, err := admin.Services.List(r.Context(), r.Admin, r.Actor)
	if err != nil {
		return err
	}
	form := ui.Form{Values: r.Form}
	paging := ui.PagingOf(r.URL)
	services := ui.Matching(form, all, func(s admin.Service) string { return s.Name + " " + s.URL })
	return r.Show("Services", listView(form, len(all), ui.PageOf(paging, services), paging, r.Node))
}

func show(r *page.Request) error {
	stored, err := admin.Services.Get(r.Context(), r.Admin, r.Actor, r.Param("name"))
	if err != nil {
		return err
	}
	calling, err := admin.Services.UsedBy(r.Context(), r.Admin, r.Actor, stored.Name)
	if err != nil {
		return err
	}
	menus, err := r.MenuChoices()
	if err != nil {
		return err
	}
	accounts, err := r.Admin.AccountsChargingVia(r.Context(), r.Actor, stored.Name)
	if err != nil {
		return err
	}
	return r.Show(stored.Name, serviceView(stored, menus.Label(calling...), strings.Join(accounts, ", "), r.Node))
}

// storedWords names what is stored and cannot be shown.
func storedWords(s admin.Service) string {
	words := "Stored headers: " + cmp.Or(strings.Join(slices.Sorted(maps.Keys(s.Headers)), ", "), "none") + "."
	if len(s.Secrets) > 0 {
		words += " Secrets: " + strings.Join(s.SecretNames(), ", ") + "."
	}
	if s.Token != nil && s.Token.ClientSecret == "" && s.Token.Credentials != backend.CredentialsNone {
		words += " No client secret is stored yet, so calls fail."
	}
	if certificate := s.TLS.ClientCertificate(); certificate != nil {
		words += " Client certificate: " + certificate.Subject.String() + ", valid until " + certificate.NotAfter.Format("2 Jan 2006") + "."
	}
	return words
}
