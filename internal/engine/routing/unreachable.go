package routing

import (
	"fmt"
	"slices"
	"strings"
)

// Unreachable says, by their indexes, why routes of a tidy code can never match.
// It does not notice a route that only several others cover between them.
func (c Code) Unreachable() map[int]string {
	reasons := map[int]string{}
	for i := range c.Routes {
		if why := c.whyUnreachable(i); why != "" {
			reasons[i] = why
		}
	}
	return reasons
}

func (c Code) whyUnreachable(index int) string {
	route := &c.Routes[index]
	served := func(number string) bool { return c.bars(number) == "" && startsWithAny(number, route.Prefixes) }
	international := func(prefix string) bool { return !strings.HasPrefix(prefix, "0") }
	switch {
	case len(route.Prefixes) > 0 && !slices.ContainsFunc(route.Prefixes, international):
		return "its prefixes start with 0, and no international number does"
	case route.Percent != nil && *route.Percent == 0:
		return "its share is 0%"
	case len(route.Numbers) > 0 && !slices.ContainsFunc(route.Numbers, served):
		return "its prefixes, or the code's allow and deny lists, rule out all of its numbers"
	case len(c.Allow) > 0 && !slices.ContainsFunc(c.Allow, served):
		return "no number that the code allows can take it"
	case len(route.RoamingOutside) > 0 && prefixesCover(route.RoamingOutside, route.VLRPrefixes):
		return "all of its VLRs are at home, so nobody there is roaming"
	}
	taken := 0
	for i, earlier := range c.Routes[:index] {
		if !earlier.covers(&route.Conditions) {
			continue
		}
		if earlier.Percent == nil {
			return fmt.Sprintf("route %d comes first and takes all of its dials", i+1)
		}
		taken += *earlier.Percent
		if taken >= 100 {
			return "the shares of earlier routes add up to 100%"
		}
	}
	return ""
}

// covers reports whether c holds whenever other does, shares aside.
func (c *Conditions) covers(other *Conditions) bool {
	among := func(wide, narrow []string) bool {
		return coversAll(wide, narrow, func(item string) bool { return slices.Contains(wide, item) })
	}
	span, _ := parseHours(c.Hours)
	otherSpan, _ := parseHours(other.Hours)
	return among(c.Accounts, other.Accounts) && (len(c.Days) == len(dayNames) || among(c.Days, other.Days)) &&
		(prefixesCover(c.Prefixes, other.Prefixes) || prefixesCover(c.Prefixes, other.Numbers)) &&
		coversAll(c.Numbers, other.Numbers, func(number string) bool { return listed(c.Numbers, number) }) &&
		prefixesCover(c.IMSIPrefixes, other.IMSIPrefixes) && prefixesCover(c.HLRPrefixes, other.HLRPrefixes) &&
		prefixesCover(c.VLRPrefixes, other.VLRPrefixes) &&
		(len(c.RoamingOutside) == 0 || len(other.RoamingOutside) > 0 && prefixesCover(other.RoamingOutside, c.RoamingOutside)) &&
		span.covers(otherSpan)
}

func prefixesCover(wide, narrow []string) bool {
	return coversAll(wide, narrow, func(prefix string) bool { return startsWithAny(prefix, wide) })
}

// coversAll compares two conditions, of which an empty one holds for everyone.
func coversAll(wide, narrow []string, covered func(string) bool) bool {
	return len(wide) == 0 || len(narrow) > 0 && !slices.ContainsFunc(narrow, func(item string) bool { return !covered(item) })
}
