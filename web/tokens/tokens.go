// Package tokens owns the admin's page of API tokens.
package tokens

import (
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/secret"
	"github.com/starhash/starhash/web/ui"
)

// Section declares the routes.
func Section() page.Section {
	return page.Section{Group: page.Administer, Title: "API tokens", Icon: "key", Routes: []page.Route{
		page.Get("/tokens", auth.Administer, list),
		page.Get("/tokens/_new", auth.Administer, func(r *page.Request) error { return r.Show("New token", newView(ui.Form{})) }),
		page.Post("/tokens/_new", auth.Administer, create),
		page.Post("/tokens/{name}/revoke", auth.Administer, revoke),
	}}
}

func list(r *page.Request) error {
	all, err := r.Admin.People.Tokens(r.Context(), r.Actor)
	if err != nil {
		return err
	}
	users, err := r.Admin.People.List(r.Context(), r.Actor)
	if err != nil {
		return err
	}
	grants, err := r.Admin.People.Grants(r.Context(), r.Actor)
	if err != nil {
		return err
	}
	orphans := map[string]auth.User{}
	for _, user := range users {
		if user.Disabled || user.Role != auth.Admin {
			for _, name := range grants[user.Email].Tokens {
				orphans[name] = user
			}
		}
	}
	paging := ui.PagingOf(r.URL)
	return r.Show("API tokens", listView(ui.PageOf(paging, all), orphans, paging))
}

func create(r *page.Request) error {
	token, err := r.Admin.People.CreateToken(r.Context(), r.Actor, r.Field("name"), auth.Role(r.Field("role")))
	if form, refused := r.Refused(err); refused {
		return r.Show("New token", newView(form))
	}
	if err != nil {
		return err
	}
	return r.ShowPage(secret.Page("Copy the token"), createdView(r.Field("name"), token, r.Link("/api/v1/sessions")))
}

func revoke(r *page.Request) error {
	if err := r.Admin.People.RevokeToken(r.Context(), r.Actor, r.Param("name")); err != nil {
		return err
	}
	return r.Redirect("/tokens", "Revoked "+r.Param("name")+".")
}
