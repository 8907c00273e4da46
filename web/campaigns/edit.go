package campaigns

import (
	"io"
	"net/url"

	"github.com/starhash/starhash/internal/outreach/campaign"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/ui"
)

func edit(r *page.Request, c campaign.Campaign) error {
	values, err := listDefaults(r)
	if err != nil {
		return err
	}
	values.Set("menu", r.Field("menu"))
	if c.ID != 0 {
		values = url.Values{
			"name": {c.Name}, "account": {c.Account}, "text": {c.Message.Text}, "menu": {c.Message.Menu}, "code": {c.Message.Code},
			"country": {c.List.Country}, "encoding": {c.List.Encoding}, "sheet": {c.List.Sheet},
		}
	}
	return showEditor(r, c, ui.Form{Values: values})
}

func showEditor(r *page.Request, c campaign.Campaign, form ui.Form) error {
	offered, err := loadChoices(r)
	if err != nil {
		return err
	}
	head := ui.Head{Title: "New campaign", Lead: "Nothing is sent until you have seen the preview and started it.", Back: back}
	if c.ID != 0 {
		head.Title, head.Back = "Change the draft", ui.NavLink{Title: c.Name, Path: pathOf(c.ID)}
	}
	return render(r, head.Title, editView(head, form, offered, c.ID != 0))
}

func save(r *page.Request, c campaign.Campaign) error {
	draft := campaign.Campaign{ID: c.ID, Name: r.Field("name"), Account: r.Field("account"), Message: messageOf(r)}
	err := withList(r, func(file *io.SectionReader, reading campaign.Reading) (err error) {
		draft.List.Reading = reading
		draft.ID, err = r.Admin.Campaigns.Save(r.Context(), r.Actor, draft, file)
		return err
	})
	if form, refused := r.Refused(err); refused {
		return showEditor(r, c, form)
	} else if err != nil {
		return err
	}
	return r.Redirect(pathOf(draft.ID), "")
}

func remove(r *page.Request, c campaign.Campaign) error {
	if err := r.Admin.Campaigns.Delete(r.Context(), r.Actor, c.ID); err != nil {
		return err
	}
	return r.Redirect("/campaigns", "The campaign is deleted.")
}
