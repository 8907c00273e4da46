package node

import (
	"maps"
	"slices"

	"github.com/starhash/starhash/internal/engine/routing"
	"github.com/starhash/starhash/internal/ussd"
)

// defaultCountry passes events to the engine, and reads the numbers of an account that has no country
// by the installation's. It stands outside the links, so that a change of country unbinds none of them.
type defaultCountry struct{ node *Node }

func (d defaultCountry) Handle(link ussd.Link, event ussd.Event) {
	// A node of release 1.0 would not find a fee that was paid under the international number, and would take it again.
	if event.Kind == ussd.Begin && !d.node.besideFirstRelease.Load() {
		if home := d.node.snapshot.Load().countries.Of(link.Profile().Account); home.Assumed {
			event.Subscriber.MSISDN = home.International(event.Subscriber.MSISDN)
		}
	}
	d.node.Engine.Handle(link, event)
}

func (l *loader) loadCountries() (err error) {
	l.next.countries, err = l.view.Config.Countries(l.ctx)
	return err
}

// widenLists makes the numbers and prefixes that a code has in a local spelling match international numbers too.
func (l *loader) widenLists(code *routing.Code) {
	countries := l.next.countries
	code.Allow = countries.WithReadings(code.Allow)
	code.Deny = countries.WithReadings(code.Deny)
	for i := range code.Routes {
		route := &code.Routes[i]
		route.Numbers = countries.WithReadings(route.Numbers)
		route.Prefixes = countries.WithInternationalPrefixes(route.Prefixes)
	}
}

// widenTesters does the same for the menus' test numbers.
func (l *loader) widenTesters() error {
	for _, live := range l.next.Menus {
		for _, number := range l.next.countries.WithReadings(slices.Collect(maps.Keys(live.Testers))) {
			live.Testers[number] = true
		}
	}
	return nil
}
