// Package routing owns service codes and their routes: which menu a dial reaches.
package routing

import (
	"fmt"
	"slices"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/ussd"
	"github.com/starhash/starhash/internal/ussd/msisdn"
)

const (
	maxCodeLength = 40
	maxMessage    = 160
	maxPrefix     = 15
	maxRoutes     = 100
	maxNumbers    = 100_000
)

// Code is a service code, such as *123# or *123*9#, and where it leads.
type Code struct {
	Code string `json:"code"`
	Access
	// Routes are tried in order; the first that matches wins.
	Routes []Route `json:"routes"`
}

// Access says who may dial a code at all.
type Access struct {
	// Allow, unless it is empty, lists the only numbers that are served. Deny wins over it.
	Allow []string `json:"allow,omitempty"`
	Deny  []string `json:"deny,omitempty"`
	// Maintenance, unless it is empty, is shown in place of any menu.
	Maintenance string    `json:"maintenance,omitempty"`
	RateLimit   RateLimit `json:"rate_limit,omitzero"`
}

// RateLimit bounds one subscriber's dials in a period, which starts at the first of them.
type RateLimit struct {
	Dials int `json:"dials"`
	// Per is a time such as 1m.
	Per string `json:"per"`
}

// Route leads the dials that meet its conditions to a menu.
type Route struct {
	Conditions
	Menu string `json:"menu"`
}

// Conditions must all hold. An empty list holds for everyone; otherwise one of
// its entries must match.
type Conditions struct {
	Accounts []string `json:"accounts,omitempty"`
	// Prefixes are of the subscriber's number.
	Prefixes     []string `json:"prefixes,omitempty"`
	Numbers      []string `json:"numbers,omitempty"`
	IMSIPrefixes []string `json:"imsi_prefixes,omitempty"`
	HLRPrefixes  []string `json:"hlr_prefixes,omitempty"`
	VLRPrefixes  []string `json:"vlr_prefixes,omitempty"`
	// RoamingOutside holds the prefixes of the home VLRs. It matches a VLR that has none of them.
	RoamingOutside []string `json:"roaming_outside,omitempty"`
	Days           []string `json:"days,omitempty"`
	// Hours is a span such as 08:00-17:00, which may cross midnight.
	Hours string `json:"hours,omitempty"`
	// Percent takes a share of the subscribers, and always the same ones. The
	// shares of routes that a dial passes add up.
	Percent *int `json:"percent,omitempty"`
}

// Tidy checks a code and returns it in its stored form: written in full, with no +
// before a prefix, and numbers international and sorted. Local numbers are of country.
func (c Code) Tidy(country string) (Code, error) {
	var faults invalid.Fields
	dial, err := ussd.ParseDial(c.Code)
	notDigits := func(part string) bool { return !ussd.IsDigits(part) }
	if err != nil || slices.ContainsFunc(dial.Parts, notDigits) || len(c.Code) > maxCodeLength {
		faults.Add("code", "%q is not a service code: write one to three of * and #, then digits, "+
			"such as *123# or *123*9#, in at most %d characters", c.Code, maxCodeLength)
	}
	if len(c.Routes) == 0 || len(c.Routes) > maxRoutes {
		faults.Add("routes", "a code needs at least one route, and may have %d", maxRoutes)
	}
	tidy := Code{Code: dial.String(), Access: c.tidy(country, &faults), Routes: slices.Clone(c.Routes)}
	for i := range tidy.Routes {
		route := &tidy.Routes[i]
		field := fmt.Sprintf("routes.%d.", i)
		if route.Menu == "" {
			faults.Add(field+"menu", "say which menu this route leads to")
		}
		route.Prefixes = tidyPrefixes(route.Prefixes, field+"prefixes", &faults)
		route.Numbers = tidyNumbers(route.Numbers, country, field+"numbers", &faults)
		route.IMSIPrefixes = tidyPrefixes(route.IMSIPrefixes, field+"imsi_prefixes", &faults)
		route.HLRPrefixes = tidyPrefixes(route.HLRPrefixes, field+"hlr_prefixes", &faults)
		route.VLRPrefixes = tidyPrefixes(route.VLRPrefixes, field+"vlr_prefixes", &faults)
		route.RoamingOutside = tidyPrefixes(route.RoamingOutside, field+"roaming_outside", &faults)
		route.Days = tidyDays(route.Days, field+"days", &faults)
		if span, ok := parseHours(route.Hours); !ok {
			faults.Add(field+"hours", "%q is not a span of hours: write two different times, such as 08:00-17:00", route.Hours)
		} else if route.Hours != "" {
			route.Hours = span.String()
		}
		if route.Percent != nil && (*route.Percent < 0 || *route.Percent > 100) {
			faults.Add(field+"percent", "write a whole number from 0 to 100")
		}
	}
	return tidy, faults.Err()
}

func (a Access) tidy(country string, faults *invalid.Fields) Access {
	a.Allow = tidyNumbers(a.Allow, country, "allow", faults)
	a.Deny = tidyNumbers(a.Deny, country, "deny", faults)
	a.Maintenance = TidyScreen(a.Maintenance, "maintenance", faults)
	if a.RateLimit != (RateLimit{}) {
		if a.RateLimit.Dials < 1 {
			faults.Add("rate_limit.dials", "write a whole number above 0")
		}
		if per, err := time.ParseDuration(a.RateLimit.Per); err != nil || per < time.Second || per > 24*time.Hour {
			faults.Add("rate_limit.per", "write a time with its unit, from 1s to 24h")
		}
	}
	return a
}

// TidyScreen checks text that is shown in place of a menu. A browser sends
// each line break as two characters, of which a handset needs one.
func TidyScreen(text, field string, faults *invalid.Fields) string {
	text = strings.TrimSpace(strings.ReplaceAll(text, "\r\n", "\n"))
	control := func(r rune) bool { return unicode.IsControl(r) && !unicode.IsSpace(r) }
	if utf8.RuneCountInString(text) > maxMessage || !utf8.ValidString(text) || strings.ContainsFunc(text, control) {
		faults.Add(field, "write plain text of at most %d characters", maxMessage)
	} else if size := ussd.DefaultLimits.Measure(ussd.DefaultLimits.Prepare(text)); !size.Fits() {
		faults.Add(field, "its end would be cut off: a screen holds %d characters of this kind, and it takes %d", size.Max, size.Used)
	}
	return text
}

func tidyPrefixes(prefixes []string, field string, faults *invalid.Fields) (tidy []string) {
	for _, prefix := range prefixes {
		digits := strings.TrimPrefix(strings.ReplaceAll(prefix, " ", ""), "+")
		if !ussd.IsDigits(digits) || len(digits) > maxPrefix {
			faults.Add(field, "%.30q is not a prefix: write up to %d digits, such as 25471", prefix, maxPrefix)
		}
		tidy = append(tidy, digits)
	}
	return tidy
}

func tidyNumbers(numbers []string, country, field string, faults *invalid.Fields) (tidy []string) {
	if len(numbers) > maxNumbers {
		faults.Add(field, "a list holds at most %d numbers", maxNumbers)
		return nil
	}
	for i, text := range numbers {
		number, err := msisdn.Parse(text, country)
		if err != nil {
			faults.Add(field, "entry %d, %.30q: %v", i+1, text, err)
			return nil
		}
		tidy = append(tidy, number)
	}
	slices.Sort(tidy)
	return slices.Compact(tidy)
}

// Counted returns the code with each list of numbers replaced by its length, for
// records that must name no subscriber.
func (c Code) Counted() Code {
	count := func(numbers []string) []string {
		if len(numbers) == 0 {
			return nil
		}
		return []string{fmt.Sprintf("a list of %d", len(numbers))}
	}
	c.Allow = count(c.Allow)
	c.Deny = count(c.Deny)
	c.Routes = slices.Clone(c.Routes)
	for i := range c.Routes {
		c.Routes[i].Numbers = count(c.Routes[i].Numbers)
	}
	return c
}
