package jobs

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/riverqueue/river"

	"github.com/starhash/starhash/internal/outreach/campaign"
	"github.com/starhash/starhash/internal/store"
)

// listQueue keeps long lists from holding up scheduled publishing and the chores.
const listQueue = "lists"

type loadArgs struct {
	Campaign int64 `json:"campaign"`
}

func (loadArgs) Kind() string { return "load_list" }

func addLists(config *river.Config, env Env) {
	config.Queues[listQueue] = river.QueueConfig{MaxWorkers: 2}
	river.AddWorker(config.Workers, &loadWorker{env: env})
}

type loadWorker struct {
	river.WorkerDefaults[loadArgs]
	env Env
	// loading holds the campaigns under way here: one that waited past its lease has a second job.
	loading sync.Map
}

func (w *loadWorker) Timeout(*river.Job[loadArgs]) time.Duration { return choreTimeout }

func (w *loadWorker) Work(ctx context.Context, job *river.Job[loadArgs]) error {
	if _, busy := w.loading.LoadOrStore(job.Args.Campaign, true); busy {
		return nil
	}
	defer w.loading.Delete(job.Args.Campaign)
	c, err := w.env.Store.Campaigns.Campaign(ctx, job.Args.Campaign)
	if err == nil && c.State == campaign.Loading {
		err = campaign.Load(ctx, w.env.Store.Campaigns, c, campaign.Room(w.env.Node.Pool, c.Account, c.Message.Code))
	}
	if err != nil && ctx.Err() == nil && !errors.Is(err, store.ErrNotFound) {
		w.env.Log.Error("a campaign's list will be read again", "campaign", job.Args.Campaign, "error", err)
	}
	return nil
}
