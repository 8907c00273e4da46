// Package campaigns owns the pages for pushes: campaigns, single pushes and opt-outs.
package campaigns

import (
	"fmt"
	"strconv"

	"github.com/a-h/templ"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/outreach/campaign"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/ui"
)

const title = "Campaigns"

// Section declares the routes.
func Section() page.Section {
	const need = auth.EditMenus
	return page.Section{Group: page.Build, Title: title, Icon: "send", Routes: []page.Route{
		page.Get("/campaigns", need, list),
		page.Get("/campaigns/_new", need, func(r *page.Request) error { return edit(r, campaign.Campaign{}) }),
		page.Post("/campaigns/_new", need, func(r *page.Request) error { return save(r, campaign.Campaign{}) }).Accepting(campaign.MaxFileSize),
		page.Get("/campaigns/pushes", need, func(r *page.Request) error { return showSingles(r, ui.Form{}) }),
		page.Post("/campaigns/pushes", need, sendSingle),
		page.Get("/campaigns/pushes/live", need, liveSingles),
		page.Get("/campaigns/opt-outs", need, listOptOuts),
		page.Post("/campaigns/opt-outs", need, addOptOuts).Accepting(campaign.MaxFileSize),
		page.Post("/campaigns/opt-outs/remove", need, removeOptOut),
		page.Get("/campaigns/{id}", need, one(func(r *page.Request, c campaign.Campaign) error { return show(r, c, ui.Form{}) })),
		page.Get("/campaigns/{id}/live", need, one(live)),
		page.Get("/campaigns/{id}/edit", need, one(edit)),
		page.Post("/campaigns/{id}/edit", need, one(save)).Accepting(campaign.MaxFileSize),
		page.Post("/campaigns/{id}/test", need, one(sendTest)),
		page.Get("/campaigns/{id}/test", need, liveTest),
		page.Post("/campaigns/{id}/start", need, one(start)),
		page.Post("/campaigns/{id}/state", need, one(move)),
		page.Post("/campaigns/{id}/delete", need, one(remove)),
		page.Get("/campaigns/{id}/export.{format}", need, one(export)),
	}}
}

// one gives a handler the campaign that the address names.
func one(handle func(*page.Request, campaign.Campaign) error) func(*page.Request) error {
	return func(r *page.Request) error {
		id, err := strconv.ParseInt(r.Param("id"), 10, 64)
		if err != nil {
			return admin.ErrNotFound
		}
		c, err := r.Admin.Campaigns.Get(r.Context(), r.Actor, id)
		if err != nil {
			return err
		}
		return handle(r, c)
	}
}

func pathOf(id int64) string { return fmt.Sprintf("/campaigns/%d", id) }

func render(r *page.Request, title string, body templ.Component) error {
	return r.ShowPage(ui.Page{Title: title, Styles: []string{"css/campaigns.css"}}, body)
}

func list(r *page.Request) error {
	paging := ui.PagingOf(r.URL)
	campaigns, err := r.Admin.Campaigns.List(r.Context(), r.Actor, r.Field("q"), paging.Skip(), paging.Most())
	if err != nil {
		return err
	}
	return render(r, title, listView(ui.Form{Values: r.Form}, ui.Shown(paging, campaigns), paging))
}
