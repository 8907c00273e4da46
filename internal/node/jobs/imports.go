package jobs

import (
	"context"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/riverqueue/river"

	"github.com/starhash/starhash/internal/auth"
)

// importQueue keeps large tables from holding up other work.
const importQueue = "table_imports"

type importArgs struct {
	Import int64 `json:"import"`
}

func (importArgs) Kind() string { return "import_table" }

func addImports(config *river.Config, env Env) {
	config.Queues[importQueue] = river.QueueConfig{MaxWorkers: 2}
	river.AddWorker(config.Workers, &importWorker{env: env})
}

// dispatchImports gives a job to each import that waits for one, as when its node has died.
func dispatchImports(ctx context.Context, env Env, client *river.Client[pgx.Tx]) error {
	due, err := env.Store.Tables.DueImports(ctx)
	for i := 0; i < len(due) && err == nil; i++ {
		_, err = client.Insert(ctx, importArgs{due[i]}, &river.InsertOpts{Queue: importQueue, MaxAttempts: 1})
	}
	return err
}

type importWorker struct {
	river.WorkerDefaults[importArgs]
	env Env
}

// Timeout is none, since an import that was cut short would only begin again.
func (w *importWorker) Timeout(*river.Job[importArgs]) time.Duration { return -1 }

func (w *importWorker) Work(ctx context.Context, job *river.Job[importArgs]) error {
	if err := w.env.Admin.Tables.WorkOnImport(ctx, auth.CommandLine, job.Args.Import); err != nil && ctx.Err() == nil {
		w.env.Log.Error("an import into a table stopped", "import", job.Args.Import, "error", err)
	}
	return nil
}
