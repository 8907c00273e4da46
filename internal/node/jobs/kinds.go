package jobs

import (
	"context"
	"time"

	"github.com/riverqueue/river"
)

// kinds lists the background work. Each entry adds its worker to River's configuration.
var kinds = []func(*river.Config, Env){
	addLists,
	chore("forget_expired_notes", time.Hour, func(ctx context.Context, env Env) error { return env.Store.ForgetExpiredNotes(ctx) }),
	chore("drop_old_sessions", time.Hour, func(ctx context.Context, env Env) error { return env.Store.DropOldSessions(ctx) }),
	chore("forget_dead_nodes", time.Hour, func(ctx context.Context, env Env) error { return env.Store.ForgetDeadNodes(ctx) }),
	chore("sweep_charges", time.Minute, func(ctx context.Context, env Env) error { return env.Store.SweepCharges(ctx) }),
	chore("publish_due_menus", 30*time.Second, func(ctx context.Context, env Env) error { return env.Admin.PublishDueMenus(ctx, time.Now()) }),
	chore("drop_old_responses", time.Hour, func(ctx context.Context, env Env) error { return env.Store.DropOldResponses(ctx) }),
	chore("give_up_pushes", time.Minute, func(ctx context.Context, env Env) error { return env.Store.GiveUpPushes(ctx) }),
	chore("drop_old_pushes", time.Hour, func(ctx context.Context, env Env) error { return env.Store.DropOldPushes(ctx) }),
}
