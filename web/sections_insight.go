package web

import "github.com/starhash/starhash/web/page"

func insightSections() []page.Section { return nil }
