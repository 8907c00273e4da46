package web

import (
	"github.com/starhash/starhash/web/charges"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/periods"
	"github.com/starhash/starhash/web/queue"
	"github.com/starhash/starhash/web/reconciliation"
	"github.com/starhash/starhash/web/rules"
)

func financeSections() []page.Section {
	return []page.Section{
		charges.Section(),
		queue.Section(),
		reconciliation.Section(),
		periods.Section(),
		rules.Section(),
	}
}
