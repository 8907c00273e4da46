package jobs_test

import (
	"io"
	"strings"
	"testing"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/dev/testenv"
	"github.com/starhash/starhash/internal/dev/testenv/pushing"
	"github.com/starhash/starhash/internal/dev/testenv/rig"
	"github.com/starhash/starhash/internal/outreach/campaign"
	"github.com/starhash/starhash/internal/simulator"
)

func TestSlowListsHoldUpNoChore(t *testing.T) {
	r := rig.New(t)
	r.Gateway("net", simulator.Config{Protocol: "smpp"})
	sql := r.SQL()
	jobs := func(where string) (n int) {
		r.Must(sql.QueryRow(t.Context(), "SELECT count(*) FROM river_job WHERE "+where).Scan(&n))
		return n
	}
	const lists = 6
	for range lists {
		list := strings.NewReader("254711000001")
		_, err := r.Admin.Campaigns.Save(t.Context(), auth.CommandLine, campaign.Campaign{Name: "Slow", Account: "net", Message: hello}, io.NewSectionReader(list, 0, list.Size()))
		r.Must(err)
	}
	// Every load waits at this lock.
	lock, err := r.SQL().Begin(t.Context())
	r.Must(err)
	_, err = lock.Exec(t.Context(), "LOCK TABLE campaign_rejects")
	r.Must(err)
	pushing.Work(r)
	testenv.Eventually(t, "each list has a job", func() bool { return jobs("kind = 'load_list'") >= lists })
	_, err = sql.Exec(t.Context(), "INSERT INTO river_job (kind, args, max_attempts, tags) VALUES ('publish_due_menus', '{}', 1, '{behind}')")
	r.Must(err)
	testenv.Eventually(t, "the chore behind them is done", func() bool { return jobs("tags = '{behind}' AND state = 'completed'") == 1 })
	r.Must(lock.Rollback(t.Context()))
	testenv.Eventually(t, "the lists are read", func() bool { return jobs("kind = 'load_list' AND state = 'completed'") >= lists })
}
