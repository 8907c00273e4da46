package msisdn

import (
	"slices"
	"strings"
)

// Countries says how each account of an installation reads its gateway's numbers. What was stored
// before an account had a country is under the gateway's own spelling, and Countries finds its international number.
type Countries struct {
	installation Home
	accounts     map[string]Home
	// homes holds each Home once. It includes the zero Home if an account has that.
	homes []Home
}

// NewCountries takes the installation's country, and each account's own by its name. Any may be empty.
func NewCountries(installation string, accounts map[string]string) Countries {
	c := Countries{accounts: make(map[string]Home, len(accounts))}
	if installation != "" {
		c.installation = Home{Country: strings.ToUpper(installation), Assumed: true}
		c.homes = []Home{c.installation}
	}
	for name, country := range accounts {
		home := c.installation
		if country != "" {
			home = Home{Country: strings.ToUpper(country)}
		}
		c.accounts[name] = home
		if !slices.Contains(c.homes, home) {
			c.homes = append(c.homes, home)
		}
	}
	return c
}

// Of returns an account's own country, or else the installation's.
func (c Countries) Of(account string) Home {
	if home, known := c.accounts[account]; known {
		return home
	}
	return c.installation
}

// Differ reports whether accounts read numbers in different ways, so that whose a local number is depends on its account.
func (c Countries) Differ() bool { return len(c.homes) > 1 }

// Readings returns the international numbers, other than itself, that accounts make of a spelling.
func (c Countries) Readings(spelling string) (numbers []string) {
	for _, home := range c.homes {
		if number := home.International(spelling); number != spelling && !slices.Contains(numbers, number) {
			numbers = append(numbers, number)
		}
	}
	return numbers
}

// Means reports whether a spelling that came through an account is an international
// number. If there is no such account, any of the countries may have been its own.
func (c Countries) Means(account, spelling, number string) bool {
	if spelling == number {
		return true
	}
	if home, known := c.accounts[account]; known {
		return home.International(spelling) == number
	}
	return slices.Contains(c.Readings(spelling), number)
}

// OtherSpellings returns where else a number's records may be. It may return too many, so check each with Means.
func (c Countries) OtherSpellings(number string) []string {
	own := planOf(number)
	switch {
	case own == nil || !slices.ContainsFunc(c.homes, func(h Home) bool { return h.plan() != nil }):
		return nil
	case slices.ContainsFunc(c.homes, func(h Home) bool { return h.plan() == own }):
		return OtherSpellings(number)
	}
	spellings := []string{"00" + number}
	for _, home := range c.homes {
		if p := home.plan(); p != nil && !slices.Contains(spellings, p.exit+number) {
			spellings = append(spellings, p.exit+number)
		}
	}
	return spellings
}

// WithReadings returns a sorted list of numbers, with the international form of each local one added.
func (c Countries) WithReadings(numbers []string) []string {
	all := slices.Clone(numbers)
	for _, number := range numbers {
		all = append(all, c.Readings(number)...)
	}
	slices.Sort(all)
	return slices.Compact(all)
}

// WithInternationalPrefixes adds 25471 to a list of prefixes that has 071 or 0025471.
// A prefix that does not begin with a zero may be another country's, and gets nothing.
func (c Countries) WithInternationalPrefixes(prefixes []string) []string {
	all := slices.Clone(prefixes)
	for _, prefix := range prefixes {
		for _, home := range c.homes {
			p := home.plan()
			switch {
			case p == nil || !strings.HasPrefix(prefix, "0"):
			case strings.HasPrefix(prefix, p.exit):
				all = append(all, prefix[len(p.exit):])
			case strings.HasPrefix(prefix, "00"):
				all = append(all, prefix[len("00"):])
			case strings.HasPrefix(prefix, p.trunk):
				all = append(all, p.code+prefix[len(p.trunk):])
			}
		}
	}
	return all
}
