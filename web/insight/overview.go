package insight

import (
	"maps"
	"math"
	"slices"
	"time"

	"github.com/a-h/templ"

	"github.com/starhash/starhash/internal/engine"
	"github.com/starhash/starhash/internal/insight"
	"github.com/starhash/starhash/internal/lib/calendar"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/ui"
)

func overview(r *page.Request, rep report) (templ.Component, error) {
	trend, err := r.Admin.Insight.Trend(r.Context(), r.Actor, rep.query)
	if err != nil {
		return nil, err
	}
	var days []time.Time
	var labels []string
	for i := range trend.Days {
		day := rep.query.First.AddDate(0, 0, i)
		days = append(days, calendar.StartOfDay(day, r.Zone()))
		labels = append(labels, day.Format("2 Jan 2006"))
	}
	series := func(name string, value func(insight.Figures) float64) ui.Series {
		s := ui.Series{Name: name}
		for _, day := range trend.Days {
			s.Values = append(s.Values, value(day))
		}
		return s
	}
	plot := func(title string, series ...ui.Series) ui.Plot {
		return ui.Plot{Title: title, Times: days, Labels: labels, Series: series, Bars: true}
	}
	plots := []ui.Plot{
		plot("Sessions a day", series("Sessions", func(f insight.Figures) float64 { return float64(f.Sessions) })),
		plot("Subscribers a day (estimated)", series("Subscribers", func(f insight.Figures) float64 { return float64(f.Subscribers) })),
		plot("Completion", series("% of sessions", func(f insight.Figures) float64 { return math.Round(1000*ratio(f.Completed(), f.Sessions)) / 10 })),
		plot("Average duration", series("Seconds", func(f insight.Figures) float64 { return math.Round(100*f.Seconds()) / 100 })),
	}
	currencies := slices.Sorted(maps.Keys(trend.Revenue))
	for _, currency := range currencies {
		plots = append(plots, plot("Revenue in "+currency, series(currency, func(f insight.Figures) float64 { return float64(f.Revenue[currency]) / 1000 })))
	}
	return overviewView(trend.Figures, currencies, plots), nil
}

var outcomeWords = map[engine.Outcome]string{
	engine.Completed: "Reached a last screen",
	engine.HungUp:    "Left",
	engine.TimedOut:  "Timed out",
	engine.Switched:  "Handed to another service",
	engine.Failed:    "Cut off by a failure",
	engine.MenuFault: "Met a mistake in the menu",
}

func endings(f insight.Figures) (shares []insight.Share) {
	for _, outcome := range engine.Outcomes {
		if count := f.Outcomes[outcome]; count > 0 {
			shares = append(shares, insight.Share{Label: outcomeWords[outcome], Count: count})
		}
	}
	return shares
}
