// Package queue owns the page of charges that wait for finance's decision.
package queue

import (
	"fmt"
	"slices"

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

var (
	queues = []store.ChargeQueue{store.UnknownCharges, store.UndeliveredCharges}
	titles = map[store.ChargeQueue]string{store.UnknownCharges: "Unknown", store.UndeliveredCharges: "Paid, not delivered"}
)

func list(r *page.Request) error {
	chosen := store.ChargeQueue(r.Field("show"))
	counts := map[store.ChargeQueue]int{}
	for _, queue := range queues {
		count, err := r.Store.CountCharges(r.Context(), store.ChargeFilter{Queue: queue})
		if err != nil {
			return err
		}
		counts[queue] = count
	}
	// Unless asked for one, the page opens on the first queue that has work.
	if titles[chosen] == "" {
		chosen = queues[max(slices.IndexFunc(queues, func(queue store.ChargeQueue) bool { return counts[queue] > 0 }), 0)]
	}
	var tabs []ui.NavLink
	for _, queue := range queues {
		tabs = append(tabs, ui.NavLink{Title: fmt.Sprintf("%s (%s)", titles[queue], ui.Count(counts[queue])), Path: "/queue?show=" + string(queue), Current: queue == chosen})
	}
	paging := ui.PagingOf(r.URL)
	waiting, err := r.Store.SearchCharges(r.Context(), store.ChargeFilter{Queue: chosen}, paging.Skip(), paging.Most())
	if err != nil {
		return err
	}
	return r.Show("Queue", listView(chosen, tabs, ui.Shown(paging, waiting), paging))
}
