package charges

import (
	"net/url"
	"slices"
	"time"

	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/invalid"
	"github.com/starhash/starhash/internal/msisdn"
	"github.com/starhash/starhash/internal/store"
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
	accounts, rules []string
	// by is the grouping of totals, or empty for the records.
	by         string
	currencies []store.ChargeTotal
	plots      []ui.Plot
	totals     []store.ChargeTotal
	charges    []billing.Charge
	paging     *ui.Paging
}

func filterOf(r *page.Request) (filter store.ChargeFilter, err error) {
	filter = store.ChargeFilter{
		Account: r.Field("account"), Code: r.Field("code"), Rule: r.Field("rule"), MSISDN: r.Field("number"),
		Status: billing.Status(r.Field("status")), Closed: r.Field("period"),
	}
	if filter.Status != "" && !slices.Contains(billing.Statuses, filter.Status) {
		return filter, invalid.New("status", "there is no status %q", filter.Status)
	}
	if filter.MSISDN != "" {
		installation, err := r.Store.Installation(r.Context())
		if err != nil {
			return filter, err
		}
		// Some gateways give local numbers, so what was typed is tried first.
		asTyped, err := r.Store.SearchCharges(r.Context(), store.ChargeFilter{MSISDN: filter.MSISDN}, 0, 1)
		if err != nil {
			return filter, err
		}
		if number, err := msisdn.Parse(filter.MSISDN, installation.Country); err == nil && len(asTyped) == 0 {
			filter.MSISDN = number
		}
	}
	filter.Period, err = store.ParsePeriod(r.Field("from"), r.Field("to"), r.Zone())
	return filter, err
}

func list(r *page.Request) error {
	if !r.Form.Has("from") && !r.Form.Has("to") && !r.Form.Has("number") {
		r.Form.Set("from", time.Now().In(r.Zone()).Format("2006-01")+"-01")
	}
	r.Form.Del("period")
	l := &listing{by: r.Field("by"), paging: ui.PagingOf(r.URL)}
	if err := l.loadChoices(r); err != nil {
		return err
	}
	filter, err := filterOf(r)
	if err == nil {
		err = l.load(r, filter)
	}
	var refused bool
	if l.form, refused = r.Refused(err); err != nil && !refused {
		return err
	}
	return r.Show("Charges", listView(l))
}

func (l *listing) loadChoices(r *page.Request) error {
	accounts, err := r.Store.Accounts(r.Context())
	if err != nil {
		return err
	}
	for _, account := range accounts {
		l.accounts = append(l.accounts, account.Name)
	}
	rules, err := r.Store.Rules(r.Context())
	for _, rule := range rules {
		l.rules = append(l.rules, rule.Name)
	}
	return err
}

func (l *listing) load(r *page.Request, filter store.ChargeFilter) (err error) {
	ctx := r.Context()
	if l.currencies, err = r.Store.ChargeTotals(ctx, filter, "", r.Zone(), 0, maxCurrencies); err != nil {
		return err
	}
	if l.by == "" {
		l.charges, err = r.Store.SearchCharges(ctx, filter, l.paging.Skip(), l.paging.Most())
		l.charges = ui.Shown(l.paging, l.charges)
		return err
	}
	if l.by != "day" {
		l.totals, err = r.Store.ChargeTotals(ctx, filter, l.by, r.Zone(), l.paging.Skip(), l.paging.Most())
		l.totals = ui.Shown(l.paging, l.totals)
		return err
	}
	days, err := r.Store.ChargeTotals(ctx, filter, l.by, r.Zone(), 0, max(maxChartRows, l.paging.Skip()+l.paging.Most()))
	l.totals = ui.PageOf(l.paging, days)
	for _, total := range l.currencies {
		l.plots = append(l.plots, plot(days, total.Confirmed.Currency, r.Zone()))
	}
	return err
}

// plot draws one currency of the totals by day, which come the latest first.
func plot(days []store.ChargeTotal, currency string, zone *time.Location) ui.Plot {
	p := ui.Plot{Title: currency + " by day", Bars: true, Series: []ui.Series{{Name: "Net"}, {Name: "In doubt"}}}
	if len(days) == 0 {
		return p
	}
	byDay := map[string]store.ChargeTotal{}
	for _, total := range days {
		if total.Confirmed.Currency == currency {
			byDay[total.Key] = total
		}
	}
	// Days without charges are drawn too, and at least a week, so that every bar is a day wide.
	day, _ := time.Parse(time.DateOnly, days[0].Key)
	first, _ := time.Parse(time.DateOnly, days[len(days)-1].Key)
	for back := min(max(int(day.Sub(first).Hours())/24, 6), maxChartRows); back >= 0; back-- {
		date := day.AddDate(0, 0, -back)
		total := byDay[date.Format(time.DateOnly)]
		p.Times = append(p.Times, time.Date(date.Year(), date.Month(), date.Day(), 0, 0, 0, 0, zone))
		for i, money := range []billing.Money{total.Net(), total.InDoubt} {
			p.Series[i].Values = append(p.Series[i].Values, float64(money.Thousandths())/1000)
		}
	}
	return p
}

// link keeps the filter, and sets the grouping.
func (l *listing) link(path, by string) string {
	query := url.Values{"from": {l.form.Values.Get("from")}}
	for _, name := range []string{"to", "account", "code", "rule", "status", "number"} {
		if value := l.form.Values.Get(name); value != "" {
			query.Set(name, value)
		}
	}
	if by != "" {
		query.Set("by", by)
	}
	return path + "?" + query.Encode()
}

func (l *listing) tabs() []ui.NavLink {
	tabs := []ui.NavLink{{Title: "Records", Path: l.link("/charges", ""), Current: l.by == ""}}
	for _, by := range groupings {
		tabs = append(tabs, ui.NavLink{Title: "By " + by, Path: l.link("/charges", by), Current: l.by == by})
	}
	return tabs
}

// anyOf offers the names, and the chosen one even if it has been deleted since.
func anyOf[T ~string](names []T, chosen string) []ui.Choice {
	if chosen != "" && !slices.Contains(names, T(chosen)) {
		names = append(slices.Clone(names), T(chosen))
	}
	return append([]ui.Choice{{Label: "Any"}}, ui.Choices(names...)...)
}
