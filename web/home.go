package web

import (
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/web/page"
)

var homeGroups = map[auth.Role]page.Group{
	auth.Admin: page.Build, auth.Marketer: page.Build, auth.Operator: page.Operate, auth.Finance: page.Finance,
}

// home leads each role to the first page of its own work.
func home() page.Section {
	return page.Section{Routes: []page.Route{page.Get("/", auth.SignedIn, func(r *page.Request) error {
		return r.Redirect(r.Links(homeGroups[r.Actor.Role])[0].Path, "")
	})}}
}
