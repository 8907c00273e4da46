package web

import (
	"github.com/starhash/starhash/web/api"
	"github.com/starhash/starhash/web/audit"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/people"
	"github.com/starhash/starhash/web/profile"
	"github.com/starhash/starhash/web/signin"
	"github.com/starhash/starhash/web/tokens"
)

func administerSections() []page.Section {
	return []page.Section{
		people.Section(),
		tokens.Section(),
		audit.Section(),
		profile.Section(),
		signin.Section(),
		api.Section(),
	}
}
