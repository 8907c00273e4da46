package web

import (
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/signin"
)

func administerSections() []page.Section {
	return []page.Section{
		signin.Section(),
	}
}
