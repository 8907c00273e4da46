package web

import (
	"github.com/starhash/starhash/web/insight"
	"github.com/starhash/starhash/web/menus"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/phone"
)

func buildSections() []page.Section {
	return []page.Section{
		menus.Section(),
		insight.Section(),
		phone.Section(),
	}
}
