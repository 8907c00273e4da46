package web

import (
	"slices"

	"github.com/starhash/starhash/web/page"
)

// sections lists the site, in the side bar's order.
func sections() []page.Section {
	return slices.Concat(buildSections(), campaignSections(), insightSections(), operateSections(), financeSections(), administerSections(), []page.Section{home(), health()})
}
