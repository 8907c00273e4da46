package web

import "github.com/starhash/starhash/web/page"

func campaignSections() []page.Section { return nil }
