package campaigns

import (
	"net/url"
	"strings"

	"github.com/a-h/templ"
	"github.com/google/uuid"

	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/outreach/campaign"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/ui"
)

func showSingles(r *page.Request, form ui.Form) error {
	offered, err := loadChoices(r)
	if err != nil {
		return err
	}
	latest, err := latestSingles(r)
	if err != nil {
		return err
	}
	if form.Values == nil {
		form.Values = url.Values{}
	}
	// With a key, a form that is sent twice pushes once.
	form.Values.Set("key", uuid.NewString())
	return render(r, "Single pushes", singlesView(form, offered, latest))
}

func latestSingles(r *page.Request) (templ.Component, error) {
	menus, err := loadTitles(r)
	if err != nil {
		return nil, err
	}
	pushes, err := r.Admin.Campaigns.SinglePushes(r.Context(), r.Actor, 0, ui.PageSize)
	return singlesTable(menus, pushes), err
}

func liveSingles(r *page.Request) error {
	latest, err := latestSingles(r)
	if err != nil {
		return err
	}
	return r.Fragment(latest)
}

func sendSingle(r *page.Request) error {
	push := campaign.Push{Account: r.Field("account"), MSISDN: r.Field("msisdn"), Message: messageOf(r), Variables: map[string]string{}}
	var err error
	for line := range strings.Lines(r.Field("variables")) {
		if name, value, ok := strings.Cut(line, "="); ok {
			push.Variables[strings.TrimSpace(name)] = strings.TrimSpace(value)
		} else if strings.TrimSpace(line) != "" {
			err = invalid.New("variables", "write each line as name = value")
		}
	}
	if err == nil {
		_, err = r.Admin.Campaigns.SendPush(r.Context(), r.Actor, push, r.Field("key"), r.Node.Pool)
	}
	if form, refused := r.Refused(err); refused {
		if form.Faults.For("idempotency_key") != "" {
			form.Faults.Add("", "this form has sent a push already; send it again to push the new one")
		}
		return showSingles(r, form)
	} else if err != nil {
		return err
	}
	return r.Redirect("/campaigns/pushes", "The push is queued.")
}
