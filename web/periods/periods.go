// Package periods owns the page on which finance closes a period and fetches its file.
package periods

import (
	"time"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/lib/calendar"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/ui"
)

const maxCurrencies = 200

// Section declares the routes.
func Section() page.Section {
	return page.Section{Group: page.Finance, Title: "Periods", Icon: "calendar", Routes: []page.Route{
		page.Get("/periods", auth.ViewCharges, func(r *page.Request) error { return list(r, nil) }),
		page.Get("/periods/close", auth.ManageCharges, review),
		page.Post("/periods/close", auth.ManageCharges, closePeriod),
	}}
}

func list(r *page.Request, refusal error) error {
	form, refused := r.Refused(refusal)
	if refusal != nil && !refused {
		return refusal
	}
	closed, err := r.Admin.Ledger.ClosedPeriods(r.Context(), r.Actor)
	if err != nil {
		return err
	}
	since, err := r.Admin.Ledger.OpenSince(r.Context(), r.Actor, r.Zone())
	if err != nil {
		return err
	}
	if !refused {
		// The day's margin is for a month whose start a change of zone has moved.
		year, month, _ := since.AddDate(0, 0, 1).Date()
		nextMonth := time.Date(year, month+1, 1, 0, 0, 0, 0, time.UTC)
		// A month that is not over would only be refused.
		if calendar.StartOfDay(nextMonth, r.Zone()).Before(time.Now()) {
			form.Values.Set("to", nextMonth.AddDate(0, 0, -1).Format(time.DateOnly))
		}
	}
	paging := ui.PagingOf(r.URL)
	return r.Show("Periods", listView(form, since, ui.PageOf(paging, closed), paging))
}

// review shows what closing would freeze.
func review(r *page.Request) error {
	ctx := r.Context()
	period, err := admin.ParsePeriod("", r.Field("to"), r.Zone())
	if err != nil {
		return list(r, err)
	}
	if period.From, err = r.Admin.Ledger.OpenSince(ctx, r.Actor, r.Zone()); err != nil {
		return err
	}
	if !period.Until.After(period.From) || period.Until.After(time.Now()) {
		return list(r, invalid.New("to", "choose a day of the open period that is over"))
	}
	totals, err := r.Admin.Ledger.Totals(ctx, r.Actor, admin.ChargeFilter{Period: period}, "", r.Zone(), 0, maxCurrencies)
	if err != nil {
		return err
	}
	waiting := 0
	for _, queue := range []admin.ChargeQueue{admin.UnknownCharges, admin.UndeliveredCharges} {
		count, err := r.Admin.Ledger.Count(ctx, r.Actor, admin.ChargeFilter{Period: period, Queue: queue})
		if err != nil {
			return err
		}
		waiting += count
	}
	return r.Show("Close a period", reviewView(r.Field("to"), period, totals, waiting))
}

func closePeriod(r *page.Request) error {
	closed, err := r.Admin.Ledger.ClosePeriod(r.Context(), r.Actor, r.Field("to"))
	if err != nil {
		return list(r, err)
	}
	return r.Redirect("/periods", "The period "+closed.Name+" is closed.")
}

// span says a period in words, in the zone in which it was closed.
func span(period admin.Period, zoneName string) string {
	zone, err := time.LoadLocation(zoneName)
	if err != nil {
		zone = time.UTC
	}
	const layout = "2 Jan 2006, 15:04"
	return period.From.In(zone).Format(layout) + " to " + period.Until.Add(-time.Second).In(zone).Format(layout)
}
