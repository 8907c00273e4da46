package web

import (
	"github.com/starhash/starhash/web/accounts"
	"github.com/starhash/starhash/web/codes"
	"github.com/starhash/starhash/web/overview"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/services"
	"github.com/starhash/starhash/web/sessions"
	"github.com/starhash/starhash/web/settings"
)

func operateSections() []page.Section {
	return []page.Section{
		overview.Section(),
		accounts.Section(),
		codes.Section(),
		services.Section(),
		sessions.Section(),
		sessions.TraceSection(),
		settings.Section(),
	}
}
