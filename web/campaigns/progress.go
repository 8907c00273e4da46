package campaigns

import (
	"fmt"
	"io"
	"slices"

	"github.com/a-h/templ"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/lib/sheet"
	"github.com/starhash/starhash/internal/node/demo"
	"github.com/starhash/starhash/internal/outreach/campaign"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/ui"
)

func show(r *page.Request, c campaign.Campaign, form ui.Form) error {
	if c.State == campaign.Draft {
		return showDraft(r, c, form)
	}
	figures, err := progressOf(r, c)
	if err != nil {
		return err
	}
	menus, err := loadTitles(r)
	if err != nil {
		return err
	}
	return render(r, c.Name, campaignView(c, menus, inDemo(r, c), figures))
}

func inDemo(r *page.Request, c campaign.Campaign) bool {
	return r.Demo != nil && slices.ContainsFunc(r.Demo.Gateways, func(g demo.Gateway) bool { return g.Name == c.Account })
}

func progressOf(r *page.Request, c campaign.Campaign) (templ.Component, error) {
	if c.State == campaign.Loading {
		return loadingView(c.List), nil
	}
	tally, err := r.Admin.Campaigns.Tally(r.Context(), r.Actor, c.ID)
	link := r.Node.Links()[c.Account].State
	return tallyView(c, tally, link.Up()), err
}

// live renews the figures, or the whole page once the campaign's state has changed.
func live(r *page.Request, c campaign.Campaign) error {
	if string(c.State) != r.Field("state") {
		return r.Redirect(pathOf(c.ID), "")
	}
	figures, err := progressOf(r, c)
	if err != nil {
		return err
	}
	return r.Fragment(figures)
}

func move(r *page.Request, c campaign.Campaign) error {
	if err := r.Admin.Campaigns.Move(r.Context(), r.Actor, c.ID, campaign.State(r.Field("state"))); err != nil {
		return err
	}
	return r.Redirect(pathOf(c.ID), "")
}

func export(r *page.Request, c campaign.Campaign) error {
	format := sheet.Format(r.Param("format"))
	if format != sheet.CSV && format != sheet.XLSX {
		return admin.ErrNotFound
	}
	return r.Download(fmt.Sprintf("campaign-%d.%s", c.ID, format), format.ContentType(), func(w io.Writer) error {
		return r.Admin.Campaigns.Export(r.Context(), r.Actor, c.ID, sheet.Options{Format: format, BOM: true}, w)
	})
}
