package sessions

import (
	"maps"
	"slices"
	"time"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/node/monitor"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/ui"
)

// TraceSection declares the routes of the wire trace.
func TraceSection() page.Section {
	return page.Section{Group: page.Operate, Title: "Wire trace", Icon: "pulse", Routes: []page.Route{
		page.Get("/trace", auth.ManageNetwork, func(r *page.Request) error { return showTrace(r, ui.Form{Values: r.Form}) }),
		page.Post("/trace", auth.ManageNetwork, startTrace),
		page.Post("/trace/stop", auth.ManageNetwork, func(r *page.Request) error {
			r.Node.Monitor.Tracer.Stop()
			return r.Redirect("/trace", "The trace has stopped.")
		}),
		page.Post("/trace/discard", auth.ManageNetwork, func(r *page.Request) error {
			r.Node.Monitor.Tracer.Discard()
			return r.Redirect("/trace", "The trace is discarded.")
		}),
	}}
}

// liveLines is how many lines a running trace shows, so that its page stays light.
const liveLines = 200

func showTrace(r *page.Request, form ui.Form) error {
	trace, running, lines := r.Node.Monitor.Tracer.Read()
	if running {
		lines = lines[max(len(lines)-liveLines, 0):]
	}
	if r.Header.Get("HX-Request") != "" {
		if !running {
			return r.Redirect("/trace", "")
		}
		return r.Fragment(linesView(lines))
	}
	accounts := append([]ui.Choice{{Label: "Any"}}, ui.Choices(slices.Sorted(maps.Keys(r.Node.Links()))...)...)
	return r.Show("Wire trace", traceView(form, accounts, trace, running, lines, elsewhere(r)))
}

// elsewhere names the connections that other nodes have, and that this node's trace cannot see.
func elsewhere(r *page.Request) (links []string) {
	for _, member := range r.Node.Members()[1:] {
		for _, account := range slices.Sorted(maps.Keys(member.Links)) {
			if member.Alive && len(member.Links[account].Connections) > 0 {
				links = append(links, account+" on "+member.Name)
			}
		}
	}
	return links
}

func startTrace(r *page.Request) error {
	account := r.Field("account")
	number := r.Field("number")
	_, known := r.Node.Links()[account]
	length, err := time.ParseDuration(r.Field("for"))
	switch {
	case err != nil || length <= 0 || length > monitor.MaxTraceLength:
		err = invalid.New("for", "a trace runs for an hour at most")
	case account == "" && number == "":
		err = invalid.New("number", "give a number, or choose an account")
	case account != "" && !known:
		err = invalid.New("account", "there is no such account")
	case number != "":
		number, err = r.Admin.Number(r.Context(), number)
	}
	if form, refused := r.Refused(err); refused {
		return showTrace(r, form)
	}
	if err == nil {
		err = r.Admin.AllowTrace(r.Context(), r.Actor, account, length)
	}
	if err != nil {
		return err
	}
	r.Node.Monitor.Tracer.Start(account, number, length)
	return r.Redirect("/trace", "")
}
