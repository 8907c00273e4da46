package insight

import (
	"net/http"
	"net/url"
	"strconv"

	"github.com/starhash/starhash/internal/insight"
	"github.com/starhash/starhash/internal/node/demo"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/ui"
)

// index is the list of menus, from which the demo's traffic is started.
type index struct{ traffic *demo.Traffic }

func (x index) list(r *page.Request) error {
	return x.show(r, ui.Form{Values: url.Values{"sessions": {"2000"}}})
}

func (x index) show(r *page.Request, form ui.Form) error {
	progress := x.traffic.Progress()
	menus, err := r.Admin.Menus.Live(r.Context(), r.Actor)
	if err != nil {
		return err
	}
	figures, err := r.Admin.Insight.Outcomes(r.Context(), r.Actor, today(r).AddDate(0, 0, 1-insight.UsualDays))
	if err != nil {
		return err
	}
	paging := ui.PagingOf(r.URL)
	table := menuTable(ui.PageOf(paging, menus), figures, progress)
	if r.Field("live") != "" {
		return r.Fragment(table)
	}
	return show(r, "Insight", listView(table, paging, form, r.Demo != nil, "/insight?live=1&page="+url.QueryEscape(r.Field("page"))))
}

func (x index) startTraffic(r *page.Request) error {
	if r.Demo == nil {
		return page.Refusal{Status: http.StatusConflict, Reason: "traffic needs the simulated gateways of starhash serve --demo"}
	}
	menus, err := r.Admin.Menus.Live(r.Context(), r.Actor)
	if err != nil {
		return err
	}
	sessions, _ := strconv.Atoi(r.Field("sessions"))
	err = x.traffic.Start(r.Context(), r.Demo, menus, sessions)
	if form, refused := r.Refused(err); refused {
		return x.show(r, form)
	} else if err != nil {
		return err
	}
	return r.Redirect("/insight", "")
}
