package web

import (
	"github.com/starhash/starhash/web/menus"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/phone"
)

func buildSections() []page.Section {
	return []page.Section{
		menus.Section(),
		phone.Section(),
	}
}
