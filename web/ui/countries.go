package ui

import (
	"slices"
	"strings"

	"github.com/nyaruka/phonenumbers"
	"golang.org/x/text/language"
	"golang.org/x/text/language/display"
)

// Countries offers, by name, those whose local numbers can be read.
func Countries() []Choice {
	var list []Choice
	for code := range phonenumbers.GetSupportedRegions() {
		if region, err := language.ParseRegion(code); err == nil {
			list = append(list, Choice{Value: code, Label: display.English.Regions().Name(region)})
		}
	}
	slices.SortFunc(list, func(a, b Choice) int { return strings.Compare(a.Label, b.Label) })
	return append([]Choice{{Label: "None: every number has its country code"}}, list...)
}
