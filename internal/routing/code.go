// Package routing owns service codes and their routes: which menu a dial reaches.
package routing

import (
	"fmt"
	"slices"
	"strings"

	"github.com/starhash/starhash/internal/invalid"
	"github.com/starhash/starhash/internal/ussd"
)

const maxCodeLength = 40

// Code is a service code, such as *123# or *123*9#, and where it leads.
type Code struct {
	Code string `json:"code"`
	// Routes are tried in order; the first that matches wins.
	Routes []Route `json:"routes"`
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
	IMSIPrefixes []string `json:"imsi_prefixes,omitempty"`
	HLRPrefixes  []string `json:"hlr_prefixes,omitempty"`
	VLRPrefixes  []string `json:"vlr_prefixes,omitempty"`
}

// Tidy checks a code and returns it in its stored form: written in full, with
// no + before a prefix.
func (c Code) Tidy() (Code, error) {
	var faults invalid.Fields
	dial, err := ussd.ParseDial(c.Code)
	notDigits := func(part string) bool { return !ussd.IsDigits(part) }
	if err != nil || slices.ContainsFunc(dial.Parts, notDigits) || len(c.Code) > maxCodeLength {
		faults.Add("code", "%q is not a service code: write one to three of * and #, then digits, "+
			"such as *123# or *123*9#, in at most %d characters", c.Code, maxCodeLength)
	}
	if len(c.Routes) == 0 {
		faults.Add("routes", "a code needs at least one route")
	}
	tidy := Code{Code: dial.String(), Routes: slices.Clone(c.Routes)}
	for i := range tidy.Routes {
		route, field := &tidy.Routes[i], fmt.Sprintf("routes.%d.", i)
		if route.Menu == "" {
			faults.Add(field+"menu", "say which menu this route leads to")
		}
		route.Prefixes = tidyPrefixes(route.Prefixes, field+"prefixes", &faults)
		route.IMSIPrefixes = tidyPrefixes(route.IMSIPrefixes, field+"imsi_prefixes", &faults)
		route.HLRPrefixes = tidyPrefixes(route.HLRPrefixes, field+"hlr_prefixes", &faults)
		route.VLRPrefixes = tidyPrefixes(route.VLRPrefixes, field+"vlr_prefixes", &faults)
	}
	return tidy, faults.Err()
}

func tidyPrefixes(prefixes []string, field string, faults *invalid.Fields) (tidy []string) {
	for _, prefix := range prefixes {
		digits := strings.TrimPrefix(strings.ReplaceAll(prefix, " ", ""), "+")
		if !ussd.IsDigits(digits) {
			faults.Add(field, "%q is not a prefix: write digits, such as 25471", prefix)
		}
		tidy = append(tidy, digits)
	}
	return tidy
}
