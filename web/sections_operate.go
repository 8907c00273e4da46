package web

import (
	"github.com/starhash/starhash/web/accounts"
	"github.com/starhash/starhash/web/page"
)

func operateSections() []page.Section {
	return []page.Section{
		accounts.Section(),
	}
}
