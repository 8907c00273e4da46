package web

import (
	"github.com/starhash/starhash/web/charges"
	"github.com/starhash/starhash/web/page"
)

func financeSections() []page.Section {
	return []page.Section{
		charges.Section(),
	}
}
