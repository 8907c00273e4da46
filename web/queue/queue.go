// Package queue owns the page of charges that wait for finance's decision.
package queue

import (
	"fmt"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/store"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/ui"
)

// Section declares the routes.
func Section() page.Section {
	return page.Section{Group: page.Finance, Title: "Queue", Icon: "alert", Routes: []page.Route{
		page.Get("/queue", auth.ViewCharges, list),
	}}
}

func list(r *page.Request) error {
	chosen := store.ChargeQueue(r.Field("show"))
	var tabs []ui.NavLink
	titles := map[store.ChargeQueue]string{store.UnknownCharges: "Unknown", store.UndeliveredCharges: "Paid, not delivered"}
	for _, queue := range []store.ChargeQueue{store.UnknownCharges, store.UndeliveredCharges} {
		count, err := r.Store.CountCharges(r.Context(), store.ChargeFilter{Queue: queue})
		if err != nil {
			return err
		}
		// Unless asked for one, the page opens on the first queue that has work.
		if titles[chosen] == "" && (count > 0 || queue == store.UndeliveredCharges) {
			chosen = queue
		}
		tabs = append(tabs, ui.NavLink{Title: fmt.Sprintf("%s (%d)", titles[queue], count), Path: "/queue?show=" + string(queue), Current: queue == chosen})
	}
	paging := ui.PagingOf(r.URL)
	waiting, err := r.Store.SearchCharges(r.Context(), store.ChargeFilter{Queue: chosen}, paging.Skip(), paging.Most())
	if err != nil {
		return err
	}
	return r.Show("Queue", listView(chosen, tabs, ui.Shown(paging, waiting), paging))
}
