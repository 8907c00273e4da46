package jobs_test

import (
	"fmt"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/admin/setup"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/dev/testenv"
	"github.com/starhash/starhash/internal/dev/testenv/pushing"
	"github.com/starhash/starhash/internal/dev/testenv/rig"
	"github.com/starhash/starhash/internal/outreach/campaign"
	"github.com/starhash/starhash/internal/simulator"
)

var hello = campaign.Message{Text: "Hello"}

func numbers(count int) (list []string) {
	for i := range count {
		list = append(list, fmt.Sprintf("2547%08d", 11000000+i))
	}
	return list
}

func TestACrashNeverPushesTwice(t *testing.T) {
	r := rig.Open(t)
	// The delay keeps outcomes in the air, so that the kill loses some.
	g, err := simulator.Listen(simulator.Config{Protocol: "smpp", Login: "app", Password: "secret", Faults: simulator.Faults{Delay: time.Second}})
	r.Must(err)
	defer g.Close()
	r.Must(admin.Accounts.Save(t.Context(), r.Admin, auth.CommandLine, setup.Account{Account: g.Account("net"), HasPassword: true}))
	serve := func() *testenv.Process {
		cmd := testenv.Starhash(t, "serve", "--listen", "127.0.0.1:0", "--database-url", r.DatabaseURL, "--data-dir", t.TempDir())
		cmd.Env = append(cmd.Env, "STARHASH_SECRET_KEY="+rig.SecretKey)
		return testenv.Start(t, cmd)
	}
	server := serve()
	list := numbers(600)
	id := pushing.Draft(r, "net", hello, strings.Join(list, "\n"))
	pushing.Start(r, id, campaign.Schedule{Rate: 100, Retries: 3, RetryMinutes: 1})
	testenv.Eventually(t, "some have arrived", func() bool { return pushing.Tally(r, id).Of(campaign.Delivered) > 0 })
	server.Signal(syscall.SIGKILL)
	server.Wait()
	lost := pushing.Tally(r, id).Of(campaign.Sent)

	serve()
	testenv.Eventually(t, "the rest have arrived", func() bool {
		return pushing.Tally(r, id).Of(campaign.Delivered) >= len(list)-lost
	})
	_, err = r.SQL().Exec(t.Context(), "UPDATE pushes SET changed_at = now() - interval '1 hour'")
	r.Must(err)
	r.Must(r.Store.Campaigns.GiveUpPushes(t.Context()))
	pushing.Finished(r, id)
	pushes, err := r.Store.Campaigns.Recipients(t.Context(), id, 0, len(list))
	r.Must(err)
	unknown := 0
	for _, push := range pushes {
		seen := len(pushing.Seen(r.Handset(g, push.MSISDN)))
		if push.Detail == campaign.DetailUnknown && seen <= 1 {
			unknown++
		} else if push.Status != campaign.Delivered || seen != 1 {
			t.Errorf("the handset saw %d screens of %+v", seen, push)
		}
	}
	if t.Logf("the crash lost %d outcomes", unknown); unknown == 0 {
		t.Error("no push was under way at the crash")
	}
}

func TestWhoIsNotPushed(t *testing.T) {
	r := rig.New(t)
	pushing.Work(r)
	r.Apply(`
format: 1
menus:
  - format: 1
    name: offer
    given: [name]
    start: ask
    steps:
      ask: {type: choice, text: "More news, {{ name }}?", options: [{label: "No", next: out}]}
      out: {type: opt-out, next: bye}
      bye: {type: end, text: Bye}
`)
	g := r.Gateway("net", simulator.Config{Protocol: "ussdc"})
	held := func(number string, schedule campaign.Schedule) int64 {
		id := pushing.Draft(r, "net", hello, number)
		pushing.Start(r, id, schedule)
		return id
	}
	now, list := time.Now().In(r.Node.Zone()), numbers(5)
	later := campaign.Schedule{Start: now.Add(time.Hour), Rate: 1, RetryMinutes: 1}
	quiet := campaign.Schedule{QuietFrom: now.Add(-time.Hour).Format("15:04"), QuietUntil: now.Add(time.Hour).Format("15:04"), Rate: 1, RetryMinutes: 1}
	waiting := []int64{held(list[1], later), held(list[2], quiet), held(list[3], later), held(list[4], later)}
	r.Must(r.Admin.Campaigns.Move(t.Context(), auth.CommandLine, waiting[2], campaign.Paused))
	r.Must(r.Admin.Campaigns.Move(t.Context(), auth.CommandLine, waiting[3], campaign.Cancelled))
	_, err := r.SQL().Exec(t.Context(), "UPDATE campaigns SET schedule = schedule - 'start' WHERE id = ANY ($1)", waiting[2:])
	r.Must(err)

	pushing.Start(r, pushing.Draft(r, "net", campaign.Message{Menu: "offer"}, "phone,Name\n"+list[0]+",Amina"), pushing.AtOnce)
	call := r.Handset(g, list[0]).Wait().Shows("More news, Amina?")
	second := held(list[0], pushing.AtOnce)
	testenv.Eventually(t, "the second push waits for the session", func() bool {
		return pushing.Tally(r, second)[0].Detail == campaign.DetailInSession
	})
	call.Type("1")
	if tally := pushing.Finished(r, second); tally[0].Detail != campaign.DetailOptedOut {
		t.Errorf("after opting out: %v", tally)
	}
	for _, id := range waiting {
		if tally := pushing.Tally(r, id); !slices.Equal(tally, campaign.Tally{{Status: campaign.Queued, Pushes: 1}}) {
			t.Errorf("campaign %d did not wait: %v", id, tally)
		}
	}

	if erased, err := r.Admin.EraseSubscriber(t.Context(), auth.CommandLine, list[0]); err != nil || erased.Pushes != 2 {
		t.Errorf("erased %d pushes: %v", erased.Pushes, err)
	}
	_, err = r.SQL().Exec(t.Context(), "UPDATE campaigns SET changed_at = now() - interval '20 years' WHERE id = ANY ($1)", waiting)
	r.Must(err)
	r.Must(r.Store.Upkeep.DropOldPushes(t.Context()))
	if len(pushing.Tally(r, waiting[3])) != 0 || len(pushing.Tally(r, waiting[2])) != 1 {
		t.Error("retention should drop the cancelled campaign, and keep the paused one")
	}
}

func BenchmarkLoadAList(b *testing.B) {
	r := rig.New(b)
	pushing.Work(r)
	r.Gateway("net", simulator.Config{Protocol: "smpp"})
	list := "phone,name\n" + strings.Join(numbers(100_000), ",Amina\n") + ",Amina"
	for b.Loop() {
		pushing.Draft(r, "net", campaign.Message{Text: "Hello {{ name }}"}, list)
	}
}
