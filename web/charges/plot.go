package charges

import (
	"time"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/lib/calendar"
	"github.com/starhash/starhash/web/ui"
)

// plot draws one currency of the totals by day, which come the latest first.
func plot(days []admin.ChargeTotal, currency string, zone *time.Location) ui.Plot {
	p := ui.Plot{Title: currency + " by day", Bars: true, Series: []ui.Series{{Name: "Net"}, {Name: "In doubt"}}}
	if len(days) == 0 {
		return p
	}
	byDay := map[string]admin.ChargeTotal{}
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
		p.Times = append(p.Times, calendar.StartOfDay(date, zone))
		for i, money := range []billing.Money{total.Net(), total.InDoubt} {
			p.Series[i].Values = append(p.Series[i].Values, float64(money.Thousandths())/1000)
		}
	}
	return p
}
