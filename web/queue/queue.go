// Package queue owns the page of charges that wait for finance's decision.
package queue

import (
	"fmt"
	"slices"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/auth"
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
	queues = []admin.ChargeQueue{admin.UnknownCharges, admin.UndeliveredCharges}
	titles = map[admin.ChargeQueue]string{admin.UnknownCharges: "Unknown", admin.UndeliveredCharges: "Paid, not delivered"}
)

func list(r *page.Request) error {
	chosen := admin.ChargeQueue(r.Field("show"))
	counts := map[admin.ChargeQueue]int{}
	for _, queue := range queues {
		count, err := r.Admin.Ledger.Count(r.Context(), r.Actor, admin.ChargeFilter{Queue: queue})
		if err != nil {
			return err
		}
		counts[queue] = count
	}
	// Unless asked for one, the page opens on the first queue that has work.
	if titles[chosen] == "" {
		chosen = queues[max(slices.IndexFunc(queues, func(queue admin.ChargeQueue) bool { return counts[queue] > 0 }), 0)]
	}
	var tabs []ui.NavLink
	for _, queue := range queues {
		tabs = append(tabs, ui.NavLink{Title: fmt.Sprintf("%s (%s)", titles[queue], ui.Count(counts[queue])), Path: "/queue?show=" + string(queue), Current: queue == chosen})
	}
	paging := ui.PagingOf(r.URL)
	waiting, err := r.Admin.Ledger.Search(r.Context(), r.Actor, admin.ChargeFilter{Queue: chosen}, paging.Skip(), paging.Most())
	if err != nil {
		return err
	}
	return r.Show("Queue", listView(chosen, tabs, ui.Shown(paging, waiting), paging))
}
