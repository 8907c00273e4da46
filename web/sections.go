package web

import (
	"github.com/starhash/starhash/web/accounts"
	"github.com/starhash/starhash/web/charges"
	"github.com/starhash/starhash/web/menus"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/phone"
	"github.com/starhash/starhash/web/signin"
)

// sections lists the site, in the side bar's order.
func sections() []page.Section {
	return []page.Section{
		menus.Section(),
		phone.Section(),

		accounts.Section(),

		charges.Section(),

		signin.Section(),
		home(),
		health(),
	}
}
