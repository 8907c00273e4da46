package jobs

import (
	"context"
	"time"

	"github.com/riverqueue/river"
)

const choreTimeout = 30 * time.Minute

// chore is work that one node does at start and then at an interval. A failure
// is logged and waits for the next time. A chore must be safe to run twice at once.
func chore(kind string, every time.Duration, work func(context.Context, Env) error) func(*river.Config, Env) {
	return func(config *river.Config, env Env) {
		args := choreArgs{kind}
		river.AddWorkerArgs(config.Workers, args, &choreWorker{work: func(ctx context.Context) {
			if err := work(ctx, env); err != nil && ctx.Err() == nil {
				env.Log.Error("a background job failed", "job", kind, "error", err)
			}
		}})
		config.PeriodicJobs = append(config.PeriodicJobs, river.NewPeriodicJob(
			river.PeriodicInterval(every),
			func() (river.JobArgs, *river.InsertOpts) { return args, &river.InsertOpts{MaxAttempts: 1} },
			&river.PeriodicJobOpts{ID: kind, RunOnStart: true}))
	}
}

type choreArgs struct{ kind string }

func (a choreArgs) Kind() string { return a.kind }

type choreWorker struct {
	river.WorkerDefaults[choreArgs]
	work func(context.Context)
}

func (w *choreWorker) Timeout(*river.Job[choreArgs]) time.Duration { return choreTimeout }

func (w *choreWorker) Work(ctx context.Context, _ *river.Job[choreArgs]) error {
	w.work(ctx)
	return nil
}
