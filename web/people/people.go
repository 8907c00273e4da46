// Package people owns the admin's pages about who can sign in, and with which role.
package people

import (
	"slices"
	"strings"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/secret"
	"github.com/starhash/starhash/web/ui"
)

// Section declares the routes.
func Section() page.Section {
	return page.Section{Group: page.Administer, Title: "People", Icon: "people", Routes: []page.Route{
		page.Get("/people", auth.Administer, list),
		page.Get("/people/_new", auth.Administer, func(r *page.Request) error { return r.Show("Invite someone", inviteView(ui.Form{})) }),
		page.Post("/people/_new", auth.Administer, invite),
		page.Get("/people/{id}", auth.Administer, about(show)),
		page.Post("/people/{id}/role", auth.Administer, about(setRole)),
		page.Post("/people/{id}/disable", auth.Administer, about(disable)),
		page.Post("/people/{id}/enable", auth.Administer, about(enable)),
		page.Post("/people/{id}/tokens/revoke", auth.Administer, about(revokeTokens)),
		page.Post("/people/{id}/link", auth.Administer, about(newLink)),
		page.Post("/people/{id}/two-step/off", auth.Administer, about(endTwoStep)),
	}}
}

func list(r *page.Request) error {
	users, err := r.Admin.People.List(r.Context(), r.Actor)
	if err != nil {
		return err
	}
	search := strings.ToLower(r.Field("q"))
	role := auth.Role(r.Field("role"))
	users = slices.DeleteFunc(users, func(user auth.User) bool {
		return !strings.Contains(user.Email, search) || role != "" && user.Role != role
	})
	paging := ui.PagingOf(r.URL)
	return r.Show("People", listView(ui.Form{Values: r.Form}, ui.PageOf(paging, users), paging))
}

func invite(r *page.Request) error {
	link, err := r.Admin.People.Invite(r.Context(), r.Actor, r.Field("email"), auth.Role(r.Field("role")))
	if form, refused := r.Refused(err); refused {
		return r.Show("Invite someone", inviteView(form))
	}
	if err != nil {
		return err
	}
	return showLink(r, r.Field("email"), link)
}

func showLink(r *page.Request, email, link string) error {
	return r.ShowPage(secret.Page("Pass on this link"), linkView(email, r.Link("/password/"+link)))
}

// RoleChoices lists the roles with what each may do. The first entry is empty,
// so that nobody gets a role by oversight.
func RoleChoices() []ui.Choice {
	choices := []ui.Choice{{Label: "Choose a role"}}
	for _, role := range auth.Roles {
		choices = append(choices, ui.Choice{Value: string(role), Label: string(role) + ": " + role.Purpose()})
	}
	return choices
}
