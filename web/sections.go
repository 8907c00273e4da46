package web

import (
	"github.com/starhash/starhash/web/accounts"
	"github.com/starhash/starhash/web/api"
	"github.com/starhash/starhash/web/audit"
	"github.com/starhash/starhash/web/campaigns"
	"github.com/starhash/starhash/web/charges"
	"github.com/starhash/starhash/web/codes"
	"github.com/starhash/starhash/web/insight"
	"github.com/starhash/starhash/web/menus"
	"github.com/starhash/starhash/web/overview"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/people"
	"github.com/starhash/starhash/web/periods"
	"github.com/starhash/starhash/web/phone"
	"github.com/starhash/starhash/web/profile"
	"github.com/starhash/starhash/web/queue"
	"github.com/starhash/starhash/web/reconciliation"
	"github.com/starhash/starhash/web/rules"
	"github.com/starhash/starhash/web/services"
	"github.com/starhash/starhash/web/sessions"
	"github.com/starhash/starhash/web/settings"
	"github.com/starhash/starhash/web/signin"
	"github.com/starhash/starhash/web/tables"
	"github.com/starhash/starhash/web/tokens"
)

// sections lists the site, in the side bar's order.
func sections() []page.Section {
	return []page.Section{
		menus.Section(),
		tables.Section(),
		insight.Section(),
		campaigns.Section(),
		phone.Section(),

		overview.Section(),
		accounts.Section(),
		codes.Section(),
		services.Section(),
		sessions.Section(),
		sessions.TraceSection(),

		charges.Section(),
		queue.Section(),
		reconciliation.Section(),
		periods.Section(),
		rules.Section(),

		people.Section(),
		tokens.Section(),
		settings.Section(),
		audit.Section(),

		profile.Section(),
		signin.Section(),
		api.Section(),
		home(),
		health(),
	}
}
