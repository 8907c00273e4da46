package codes

import (
	"errors"
	"maps"
	"slices"
	"time"

	"github.com/starhash/starhash/internal/engine/routing"
	"github.com/starhash/starhash/internal/lib/calendar"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/ussd"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/ui"
)

type explanation struct {
	routing.Decision
	passed []string
	menus  page.Menus
}

func explain(r *page.Request) error {
	const title = "Where would this dial go?"
	accounts := ui.Choices(slices.Sorted(maps.Keys(r.Node.Links()))...)
	if r.Field("dial") == "" {
		return r.Show(title, explainView(ui.Form{Values: r.Form}, accounts, nil))
	}
	request, err := requestOf(r)
	form, refused := r.Refused(err)
	if refused {
		return r.Show(title, explainView(form, accounts, nil))
	}
	if err != nil {
		return err
	}
	menus, err := r.MenuChoices()
	if err != nil {
		return err
	}
	decision, passed := r.Node.Config().Routes.Explain(request)
	return r.Show(title, explainView(form, accounts, &explanation{decision, passed, menus}))
}

func requestOf(r *page.Request) (request routing.Request, err error) {
	request = routing.Request{
		Account: r.Field("account"), Time: time.Now().In(r.Zone()),
		Subscriber: ussd.Subscriber{IMSI: r.Field("imsi"), HLR: r.Field("hlr"), VLR: r.Field("vlr")},
	}
	if number := r.Field("number"); number != "" {
		request.Subscriber.MSISDN, err = r.Admin.Number(r.Context(), number)
	}
	faults, refused := errors.AsType[invalid.Fields](err)
	if err != nil && !refused {
		return request, err
	}
	if request.Dial, err = ussd.ParseDial(r.Field("dial")); err != nil {
		faults.Add("dial", "%v", err)
	}
	if at := r.Field("at"); at != "" {
		if request.Time, err = calendar.Parse("2006-01-02T15:04", at, r.Zone()); err != nil {
			faults.Add("at", "write a time such as 2026-12-31T18:00")
		}
	}
	return request, faults.Err()
}
