package overview

import (
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/starhash/starhash/internal/engine"
	"github.com/starhash/starhash/internal/node/monitor"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/ui"
)

// concern is something that needs attention, and the page on which to look into it.
type concern struct {
	tone        ui.Tone
	words, path string
}

func (s *state) findConcerns(r *page.Request) {
	add := func(tone ui.Tone, path, format string, args ...any) {
		s.concerns = append(s.concerns, concern{tone, fmt.Sprintf(format, args...), path})
	}
	if len(s.accounts) == 0 {
		add(ui.Plain, "/accounts", "There is no account yet, so no dial can arrive. Add one first")
	}
	chargingFaults := r.Node.ChargingFaults()
	for _, account := range s.accounts {
		if account.Link.Problem != "" {
			add(ui.Bad, "/accounts/"+account.Name, "The account %s is %s: %s", account.Name, account.Link.State, account.Link.Problem)
		}
		if fault, failing := chargingFaults[account.Name]; failing {
			since := fault.Since.In(r.Zone()).Format("2 Jan, 15:04 MST")
			add(ui.Bad, "/accounts/"+account.Name, "Charging is failing on the account %s, since %s: %s", account.Name, since, fault.Reason)
		}
	}
	for _, n := range s.nodes {
		switch {
		case !n.Alive:
			add(ui.Bad, "", "The node %s has died, or cannot reach the database", n.Name)
		case n.Alone:
			add(ui.Bad, "", "The node %s cannot reach Redis, so it continues only its own sessions", n.Name)
		}
		if n.Stats.RecordsLost > 0 {
			add(ui.Bad, "", "Session records lost since %s started, because the database did not keep up: %s", n.Name, ui.Count(n.Stats.RecordsLost))
		}
		if n.Stats.TurnedAway > 0 {
			add(ui.Warn, "/sessions?outcome=refused", "Dials turned away as busy since %s started: %s", n.Name, ui.Count(n.Stats.TurnedAway))
		}
	}
	for _, name := range slices.Sorted(maps.Keys(r.Node.Config().Services)) {
		if outage, down := r.Node.Outage(name); down {
			since := outage.Since.In(r.Zone()).Format("2 Jan, 15:04 MST")
			add(ui.Bad, "/services/"+name, "The service %s is down, since %s, and its calls fail at once: %s", name, since, outage.Cause)
		} else if failures := r.Node.Monitor.Failures(name); len(failures) > 0 && time.Since(failures[0].Time) < monitor.Memory {
			add(ui.Warn, "/services/"+name, "A call to %s failed in the last 15 minutes: %s", name, failures[0].Words)
		}
	}
	if count := s.total.Outcomes[engine.Failed]; count > 0 {
		add(ui.Warn, "/sessions?outcome=failed", "Sessions that failed in the last 15 minutes: %s", ui.Count(count))
	}
	if count := s.total.Outcomes[engine.MenuFault]; count > 0 {
		add(ui.Warn, "/sessions?outcome=menu-fault", "Sessions ended by a mistake in a menu in the last 15 minutes: %s", ui.Count(count))
	}
}
