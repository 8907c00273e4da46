// Package overview owns the operator's first page, and the metrics that say the same to Prometheus.
package overview

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/engine"
	"github.com/starhash/starhash/internal/node"
	"github.com/starhash/starhash/internal/node/monitor"
	"github.com/starhash/starhash/web/accounts"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/ui"
)

// Section declares the routes.
func Section() page.Section {
	return page.Section{Group: page.Operate, Title: "Overview", Icon: "gauge", Routes: []page.Route{
		page.Get("/overview", auth.ViewNetwork, show),
		page.Get("/metrics", auth.Public, func(r *page.Request) error {
			r.Node.Monitor.Metrics().ServeHTTP(r.W, r.Request)
			return nil
		}),
	}}
}

// state is the installation at one moment.
type state struct {
	accounts []accounts.Row
	// nodes has this one first.
	nodes []node.Member
	// spans leaves out the one that is still filling; total counts it.
	spans    []monitor.Span
	total    monitor.Span
	concerns []concern
}

func show(r *page.Request) error {
	rows, err := accounts.Rows(r)
	if err != nil {
		return err
	}
	spans := r.Node.Monitor.History(time.Now())
	s := state{accounts: rows, nodes: r.Node.Members(), spans: spans[:len(spans)-1], total: monitor.Sum(spans)}
	if r.Field("part") == "charts" {
		return r.Fragment(charts(s))
	}
	s.findConcerns(r)
	if r.Header.Get("HX-Request") != "" {
		return r.Fragment(status(s))
	}
	return r.Show("Overview", overviewView(s))
}

func (s state) bound() string {
	bound, enabled := 0, 0
	for _, account := range s.accounts {
		if account.Link.State.Well() {
			bound++
		}
		if !account.Disabled {
			enabled++
		}
	}
	return fmt.Sprintf("%d of %d", bound, enabled)
}

func (s state) open() string {
	open := 0
	for _, n := range s.nodes {
		if n.Alive {
			open += n.Stats.OpenSessions
		}
	}
	return ui.Count(open)
}

func (s state) lead() string {
	if len(s.nodes) > 1 {
		return "Now on all nodes, and the last 15 minutes on " + s.nodes[0].Name + "."
	}
	return "Now, and the last 15 minutes."
}

// boundOn lists the accounts that a node serves.
func boundOn(n node.Member) string {
	var names []string
	for _, name := range slices.Sorted(maps.Keys(n.Links)) {
		if n.Alive && n.Links[name].State.Up() {
			names = append(names, name)
		}
	}
	return cmp.Or(strings.Join(names, ", "), "None")
}

func (s state) rate() string {
	minute := monitor.Sum(s.spans[len(s.spans)-int(time.Minute/monitor.SpanLength):])
	return fmt.Sprintf("%.2f", float64(minute.Sessions())/60)
}

func (s state) latency() string {
	if within := s.total.Latency(0.95); within > 0 {
		return within.String()
	}
	return "–"
}

func (s state) plots() []ui.Plot {
	var times []time.Time
	var ended, failed, median, slow []float64
	for _, span := range s.spans {
		times = append(times, span.Start)
		ended = append(ended, float64(span.Sessions())/monitor.SpanLength.Seconds())
		failed = append(failed, float64(span.Outcomes[engine.Failed]+span.Outcomes[engine.MenuFault])/monitor.SpanLength.Seconds())
		median = append(median, float64(span.Latency(0.5).Milliseconds()))
		slow = append(slow, float64(span.Latency(0.95).Milliseconds()))
	}
	return []ui.Plot{
		{Title: "Sessions a second", Times: times, Series: []ui.Series{{Name: "All", Values: ended}, {Name: "Failed", Values: failed}}},
		{Title: "Time to reply, in ms", Times: times, Series: []ui.Series{{Name: "Half within", Values: median}, {Name: "95% within", Values: slow}}},
	}
}
