package campaigns

import (
	"io"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/outreach/campaign"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/ui"
)

func listOptOuts(r *page.Request) error { return showOptOuts(r, ui.Form{}, nil) }

func showOptOuts(r *page.Request, form ui.Form, added *admin.OptOutsAdded) error {
	paging := ui.PagingOf(r.URL)
	optOuts, err := r.Admin.Campaigns.OptOuts(r.Context(), r.Actor, paging.Skip(), paging.Most())
	if err != nil {
		return err
	}
	if !form.Values.Has("country") {
		if form.Values, err = listDefaults(r); err != nil {
			return err
		}
		form.Values.Set("number", r.Field("number"))
	}
	menus, err := loadTitles(r)
	if err != nil {
		return err
	}
	return render(r, "Opt-outs", optOutsView(menus, form, added, ui.Shown(paging, optOuts), paging))
}

func addOptOuts(r *page.Request) error {
	var added admin.OptOutsAdded
	err := withList(r, func(file *io.SectionReader, reading campaign.Reading) (err error) {
		added, err = r.Admin.Campaigns.AddOptOuts(r.Context(), r.Actor, file, reading)
		return err
	})
	if form, refused := r.Refused(err); refused {
		return showOptOuts(r, form, nil)
	} else if err != nil {
		return err
	}
	return showOptOuts(r, ui.Form{}, &added)
}

func removeOptOut(r *page.Request) error {
	err := r.Admin.Campaigns.RemoveOptOut(r.Context(), r.Actor, r.Field("number"))
	if form, refused := r.Refused(err); refused {
		r.URL.Path = "/campaigns/opt-outs"
		return showOptOuts(r, form, nil)
	} else if err != nil {
		return err
	}
	return r.Redirect("/campaigns/opt-outs", "The number can get pushes again.")
}
