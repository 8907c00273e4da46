package jobs

import (
	"context"
	"time"

	"github.com/riverqueue/river"
)

// kinds lists the background work. Each entry adds its worker to River's configuration.
var kinds = []func(*river.Config, Env){
	addLists,
	addInquiries,
	addImports,
	chore("forget_expired_notes", time.Hour, func(ctx context.Context, env Env) error { return env.Store.Upkeep.ForgetExpiredNotes(ctx) }),
	chore("drop_old_sessions", time.Hour, func(ctx context.Context, env Env) error { return env.Store.Upkeep.DropOldSessions(ctx) }),
	chore("forget_dead_nodes", time.Hour, func(ctx context.Context, env Env) error { return env.Store.Upkeep.ForgetDeadNodes(ctx) }),
	chore("sweep_charges", time.Minute, func(ctx context.Context, env Env) error { return env.Store.Upkeep.SweepCharges(ctx) }),
	chore("publish_due_menus", 30*time.Second, func(ctx context.Context, env Env) error { return env.Admin.Menus.PublishDue(ctx, time.Now()) }),
	chore("drop_old_responses", time.Hour, func(ctx context.Context, env Env) error { return env.Store.Upkeep.DropOldResponses(ctx) }),
	chore("give_up_pushes", time.Minute, func(ctx context.Context, env Env) error { return env.Store.Campaigns.GiveUpPushes(ctx) }),
	chore("expire_table_rows", time.Hour, func(ctx context.Context, env Env) error { return env.Store.ExpireTableRows(ctx, time.Now()) }),
	chore("tidy_tables", 10*time.Minute, func(ctx context.Context, env Env) error { return env.Store.TidyTables(ctx, time.Now()) }),
	chore("drop_old_pushes", time.Hour, func(ctx context.Context, env Env) error { return env.Store.Upkeep.DropOldPushes(ctx) }),
}
