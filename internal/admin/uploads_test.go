package admin_test

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/google/uuid"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/dev/testenv"
	"github.com/starhash/starhash/internal/dev/testenv/pushing"
	"github.com/starhash/starhash/internal/dev/testenv/rig"
	"github.com/starhash/starhash/internal/outreach/campaign"
	"github.com/starhash/starhash/internal/simulator"
	"github.com/starhash/starhash/internal/store"
)

var (
	helloPush     = campaign.Push{Account: "north", MSISDN: "254711000001", Message: campaign.Message{Text: "Hello"}}
	helloCampaign = campaign.Campaign{Name: "News", Account: "north", Message: helloPush.Message}
)

func listOf(text string) *io.SectionReader {
	return io.NewSectionReader(strings.NewReader(text), 0, int64(len(text)))
}

func manyNumbers(count int) (numbers []string) {
	for i := range count {
		numbers = append(numbers, fmt.Sprint(254711000000+i))
	}
	return numbers
}

func rigWithAccount(t *testing.T) (*rig.Rig, context.Context) {
	r := rig.New(t)
	r.Gateway("north", simulator.Config{Protocol: "smpp"})
	ctx, cancel := context.WithTimeout(t.Context(), testenv.Patience)
	t.Cleanup(cancel)
	return r, ctx
}

func TestPushesAndUploadsNeedNoLockOnChanges(t *testing.T) {
	t.Parallel()
	r, ctx := rigWithAccount(t)
	by := auth.CommandLine
	var changes sync.WaitGroup
	defer changes.Wait()
	r.Must(r.Store.Change(ctx, func(*store.Tx) error {
		// Changes that wait their turn must leave the connections to others.
		for range 30 {
			changes.Go(func() { _ = r.Store.Change(ctx, func(*store.Tx) error { return nil }) })
		}
		if _, err := r.Admin.Campaigns.SendPush(ctx, by, helloPush, "key", r.Node.Pool); err != nil {
			return fmt.Errorf("a push: %w", err)
		}
		if _, err := r.Admin.Campaigns.Save(ctx, by, helloCampaign, listOf("254711000001")); err != nil {
			return fmt.Errorf("a campaign: %w", err)
		}
		if _, err := r.Admin.Campaigns.AddOptOuts(ctx, by, listOf("254711000002"), campaign.Reading{}); err != nil {
			return fmt.Errorf("opt-outs: %w", err)
		}
		_, err := r.Admin.Ledger.UploadStatement(ctx, by, "march.csv", []byte("msisdn,date,amount\n254711000001,2025-03-05,1\n"))
		return err
	}))
}

func TestOneKeyMakesOnePush(t *testing.T) {
	t.Parallel()
	r, ctx := rigWithAccount(t)
	const keys = 10
	for key := range keys {
		ids := make([]uuid.UUID, 12)
		var senders sync.WaitGroup
		for i := range ids {
			senders.Go(func() {
				push, err := r.Admin.Campaigns.SendPush(ctx, auth.CommandLine, helloPush, fmt.Sprint(key), r.Node.Pool)
				if err != nil {
					t.Error(err)
				}
				ids[i] = push.ID
			})
		}
		senders.Wait()
		if len(slices.Compact(ids)) != 1 {
			t.Errorf("key %d made several pushes", key)
		}
	}
	logged, err := r.Store.People.SearchAudit(ctx, store.AuditFilter{Words: "sent push"}, 0, 1000)
	if err != nil || len(logged) != keys {
		t.Errorf("the audit log has %d pushes, %v; want %d", len(logged), err, keys)
	}
}

func TestListsOfTheSameOptOutsMayComeTogether(t *testing.T) {
	t.Parallel()
	r := rig.Open(t)
	numbers := manyNumbers(12_000)
	added := make([]int, 4)
	var uploads sync.WaitGroup
	for i := range added {
		slices.Reverse(numbers)
		list := listOf(strings.Join(numbers, "\n"))
		uploads.Go(func() {
			result, err := r.Admin.Campaigns.AddOptOuts(t.Context(), auth.CommandLine, list, campaign.Reading{})
			if err != nil {
				t.Error(err)
			}
			added[i] = result.Added
		})
	}
	uploads.Wait()
	if added[0]+added[1]+added[2]+added[3] != len(numbers) {
		t.Errorf("the lists added %v of %d numbers", added, len(numbers))
	}
}

func TestADamagedListAddsNoOptOut(t *testing.T) {
	t.Parallel()
	r := rig.Open(t)
	list := listOf(strings.Join(manyNumbers(12_000), "\n") + "\n\"" + strings.Repeat("1", 2<<20))
	if _, err := r.Admin.Campaigns.AddOptOuts(t.Context(), auth.CommandLine, list, campaign.Reading{}); err == nil {
		t.Error("the list was taken")
	}
	if stored, err := r.Store.Campaigns.OptOuts(t.Context(), 0, 1); err != nil || len(stored) > 0 {
		t.Errorf("the opt-outs are %v, %v", stored, err)
	}
}

func TestADraftIsEitherChangedOrStarted(t *testing.T) {
	t.Parallel()
	r, ctx := rigWithAccount(t)
	pushing.Work(r)
	draft := helloCampaign
	draft.ID = pushing.Draft(r, "north", draft.Message, "254711000001")

	// This transaction stands for a start that has not committed yet.
	starter := r.SQL()
	_, err := starter.Exec(ctx, "BEGIN; UPDATE campaigns SET state = 'paused'")
	r.Must(err)
	saved := make(chan error)
	go func() {
		_, err := r.Admin.Campaigns.Save(ctx, auth.CommandLine, draft, listOf("254711000002"))
		saved <- err
	}()
	testenv.Eventually(t, "the change waits for the campaign", func() bool {
		var waits bool
		r.Must(starter.QueryRow(ctx, "SELECT EXISTS (SELECT FROM pg_locks WHERE pg_backend_pid() = ANY (pg_blocking_pids(pid)))").Scan(&waits))
		return waits
	})
	_, err = starter.Exec(ctx, "COMMIT")
	r.Must(err)
	if err := <-saved; err == nil || !strings.Contains(err.Error(), "paused") {
		t.Errorf("changing a campaign that has started gives %v", err)
	}
}
