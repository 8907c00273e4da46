// Package jobs owns background work. It runs on River, so each job runs on one
// node and survives a restart.
package jobs

import (
	"context"
	"log/slog"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/riverqueue/river"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/node"
	"github.com/starhash/starhash/internal/store"
)

// Env is what jobs work with.
type Env struct {
	Store *store.Store
	Admin *admin.Admin
	Node  *node.Node
	Log   *slog.Logger
}

// Runner works on jobs until it is stopped.
type Runner struct {
	client     *river.Client[pgx.Tx]
	stopPushes func()
}

// Start begins to work, until Stop. The end of ctx does not stop it.
func Start(ctx context.Context, env Env) (*Runner, error) {
	config := &river.Config{
		Workers:                     river.NewWorkers(),
		Queues:                      map[string]river.QueueConfig{river.QueueDefault: {MaxWorkers: 4}},
		CompletedJobRetentionPeriod: time.Hour,
		Logger:                      slog.New(warnings{env.Log.With("part", "jobs").Handler()}),
		// During an upgrade, an older node would fail and discard the jobs that only a newer one knows.
		FetchOnlyKnownKinds: true,
	}
	for _, register := range kinds {
		register(config, env)
	}
	pushes := addPushes(config, env)
	client, err := river.NewClient(env.Store.JobDriver(), config)
	if err != nil {
		return nil, err
	}
	if err := client.Start(context.WithoutCancel(ctx)); err != nil {
		return nil, err
	}
	return &Runner{client, pushes.start(ctx, client)}, nil
}

// Stop interrupts the jobs under way, which run again later.
func (r *Runner) Stop() {
	ctx, cancel := context.WithTimeout(context.Background(), 5*time.Second)
	defer cancel()
	// A job that outlasts the wait is picked up again, as after a crash.
	_ = r.client.StopAndCancel(ctx)
	r.stopPushes()
}

// warnings keeps River's routine reports out of the log.
type warnings struct{ slog.Handler }

func (w warnings) Enabled(ctx context.Context, level slog.Level) bool {
	return level >= slog.LevelWarn && w.Handler.Enabled(ctx, level)
}
