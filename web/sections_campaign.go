package web

import (
	"github.com/starhash/starhash/web/campaigns"
	"github.com/starhash/starhash/web/page"
)

func campaignSections() []page.Section { return []page.Section{campaigns.Section()} }
