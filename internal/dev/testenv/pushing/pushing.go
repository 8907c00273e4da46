// Package pushing runs campaigns inside a test:
//
//	pushing.Work(r)
//	id := pushing.Draft(r, "north", campaign.Message{Menu: "survey"}, "254700000001\n254700000002")
//	pushing.Start(r, id, pushing.AtOnce)
//	r.Handset(north, "254700000001").Wait().Type("1")
//	tally := pushing.Finished(r, id)
package pushing

import (
	"context"
	"errors"
	"io"
	"strings"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/dev/testenv"
	"github.com/starhash/starhash/internal/dev/testenv/rig"
	"github.com/starhash/starhash/internal/node/jobs"
	"github.com/starhash/starhash/internal/outreach/campaign"
)

// AtOnce is a fast schedule with no retries.
var AtOnce = campaign.Schedule{Rate: 500, RetryMinutes: 1}

// Work runs the rig's background jobs until the test ends.
func Work(r *rig.Rig) {
	r.T.Helper()
	runner, err := jobs.Start(r.T.Context(), jobs.Env{Store: r.Store, Admin: r.Admin, Node: r.Node, Log: r.Log})
	r.Must(err)
	r.T.Cleanup(runner.Stop)
}

// Draft adds a campaign, and waits until its list is read. Local numbers are Kenya's.
func Draft(r *rig.Rig, account string, message campaign.Message, list string) int64 {
	r.T.Helper()
	draft := campaign.Campaign{Name: "Test", Account: account, Message: message, List: campaign.List{Reading: campaign.Reading{Country: "KE"}}}
	id, err := r.Admin.Campaigns.Save(r.T.Context(), auth.CommandLine, draft, io.NewSectionReader(strings.NewReader(list), 0, int64(len(list))))
	r.Must(err)
	await(r, id, campaign.Draft)
	return id
}

// Start starts a draft.
func Start(r *rig.Rig, id int64, schedule campaign.Schedule) {
	r.T.Helper()
	r.Must(r.Admin.Campaigns.Start(r.T.Context(), auth.CommandLine, id, schedule))
}

// Finished waits for a campaign's end. A pushed menu has its outcome once the handset answers or hangs up.
func Finished(r *rig.Rig, id int64) campaign.Tally {
	r.T.Helper()
	await(r, id, campaign.Finished)
	return Tally(r, id)
}

// Tally counts a campaign's pushes now.
func Tally(r *rig.Rig, id int64) campaign.Tally {
	r.T.Helper()
	tally, err := r.Store.Campaigns.Tally(r.T.Context(), id)
	r.Must(err)
	return tally
}

func await(r *rig.Rig, id int64, state campaign.State) {
	r.T.Helper()
	testenv.Eventually(r.T, "the campaign is "+string(state), func() bool {
		c, err := r.Store.Campaigns.Campaign(r.T.Context(), id)
		r.Must(err)
		return c.State == state
	})
}

// Seen takes the screens that have reached a handset, without waiting for more.
func Seen(call *rig.Call) (texts []string) {
	ended, cancel := context.WithCancel(context.Background())
	cancel()
	for {
		screen, err := call.Handset.Wait(ended)
		if errors.Is(err, context.Canceled) {
			return texts
		} else if err == nil {
			texts = append(texts, screen.Text)
		}
	}
}
