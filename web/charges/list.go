package charges

import (
	"net/url"
	"time"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/ui"
)

const (
	maxCurrencies = 200
	// maxChartRows bounds the days, times the currencies, that are drawn.
	maxChartRows = 1000
)

// groupings are the tabs of totals.
var groupings = []string{"day", "account", "code", "rule", "status", "number"}

type listing struct {
	form            ui.Form
	accounts, rules []ui.Choice
	// by is the grouping of totals, or empty for the records.
	by         string
	currencies []admin.ChargeTotal
	plots      []ui.Plot
	totals     []admin.ChargeTotal
	charges    []billing.Charge
	paging     *ui.Paging
}

func filterOf(r *page.Request) (admin.ChargeFilter, error) {
	return r.Admin.Ledger.Filter(r.Context(), r.Actor, admin.ChargeSearch{
		From: r.Field("from"), To: r.Field("to"), Number: r.Field("number"), Account: r.Field("account"),
		Code: r.Field("code"), Rule: r.Field("rule"), Status: r.Field("status"), Period: r.Field("period"),
	})
}

func list(r *page.Request) error {
	if period := r.Field("period"); period != "" {
		if _, err := r.Admin.Ledger.ClosedPeriod(r.Context(), r.Actor, period); err != nil {
			return err
		}
		// A closed period is shown whole, as it is exported.
		r.Form = url.Values{"period": {period}, "by": {r.Field("by")}}
	} else if !r.Form.Has("from") && !r.Form.Has("to") && !r.Form.Has("number") {
		r.Form.Set("from", time.Now().In(r.Zone()).Format("2006-01")+"-01")
	}
	l := &listing{by: r.Field("by"), paging: ui.PagingOf(r.URL)}
	if err := l.loadChoices(r); err != nil {
		return err
	}
	filter, err := filterOf(r)
	if err == nil {
		err = l.load(r, filter)
	}
	var refused bool
	l.form, refused = r.Refused(err)
	if err != nil && !refused {
		return err
	}
	return r.Show("Charges", listView(l))
}

func (l *listing) loadChoices(r *page.Request) (err error) {
	if l.accounts, err = r.AccountChoices(); err != nil {
		return err
	}
	rules, err := admin.Rules.Names(r.Context(), r.Admin, r.Actor)
	l.rules = ui.Choices(rules...)
	return err
}

func (l *listing) load(r *page.Request, filter admin.ChargeFilter) (err error) {
	ctx := r.Context()
	if l.currencies, err = r.Admin.Ledger.Totals(ctx, r.Actor, filter, "", r.Zone(), 0, maxCurrencies); err != nil {
		return err
	}
	if l.by == "" {
		l.charges, err = r.Admin.Ledger.Search(ctx, r.Actor, filter, l.paging.Skip(), l.paging.Most())
		l.charges = ui.Shown(l.paging, l.charges)
		return err
	}
	if l.by != "day" {
		l.totals, err = r.Admin.Ledger.Totals(ctx, r.Actor, filter, l.by, r.Zone(), l.paging.Skip(), l.paging.Most())
		l.totals = ui.Shown(l.paging, l.totals)
		return err
	}
	days, err := r.Admin.Ledger.Totals(ctx, r.Actor, filter, l.by, r.Zone(), 0, max(maxChartRows, l.paging.Skip()+l.paging.Most()))
	l.totals = ui.PageOf(l.paging, days)
	for _, total := range l.currencies {
		l.plots = append(l.plots, plot(days, total.Confirmed.Currency, r.Zone()))
	}
	return err
}

// query holds the filter. An empty first day is kept, or the list would begin with this month.
func (l *listing) query() url.Values {
	query := url.Values{"from": {l.form.Values.Get("from")}}
	for _, name := range []string{"to", "account", "code", "rule", "status", "number", "period"} {
		if value := l.form.Values.Get(name); value != "" {
			query.Set(name, value)
		}
	}
	return query
}

func (l *listing) tabs() []ui.NavLink {
	path := "/charges?" + l.query().Encode()
	tabs := []ui.NavLink{{Title: "Records", Path: path, Current: l.by == ""}}
	for _, by := range groupings {
		tabs = append(tabs, ui.NavLink{Title: "By " + by, Path: path + "&by=" + by, Current: l.by == by})
	}
	return tabs
}
