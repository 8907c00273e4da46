package jobs

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/riverqueue/river"
	"github.com/riverqueue/river/rivertype"

	"github.com/starhash/starhash/internal/outreach/campaign"
)

const (
	dispatchEvery = 250 * time.Millisecond
	roundEvery    = 100 * time.Millisecond
	// jobLength is how long one job sends. It is short, so that a job which died with its node holds nothing up for long.
	jobLength = 5 * time.Second
	// lastOutcomes is how long a stop waits to hear of the pushes that have left.
	lastOutcomes = 2 * time.Second
)

type sendArgs struct {
	Account string `json:"account"`
}

func (sendArgs) Kind() string { return "send_pushes" }

// pushes turns the work that the tables hold into jobs. Each account has a
// queue, which a node works only while it has that account bound.
type pushes struct {
	Env
	sender *campaign.Sender
	client *river.Client[pgx.Tx]
	queues map[string]bool
	// sending holds the accounts that have a job under way here.
	sending sync.Map
}

func addPushes(config *river.Config, env Env) *pushes {
	p := &pushes{Env: env, queues: map[string]bool{}, sender: &campaign.Sender{Queue: env.Store.Campaigns, Links: env.Node.Pool, Engine: env.Node.Engine}}
	river.AddWorker(config.Workers, river.WorkFunc(p.send))
	return p
}

// start dispatches until stop is called, which is after the client has stopped.
func (p *pushes) start(ctx context.Context, client *river.Client[pgx.Tx]) (stop func()) {
	p.client = client
	ctx = context.WithoutCancel(ctx)
	running, cancel := context.WithCancel(ctx)
	var loop sync.WaitGroup
	loop.Go(func() {
		for healthy := true; pause(running, dispatchEvery); {
			err := p.dispatch(running)
			if err != nil && healthy && running.Err() == nil {
				p.Log.Error("pushes are held up", "error", err)
			}
			healthy = err == nil
		}
	})
	return func() {
		cancel()
		loop.Wait()
		last, done := context.WithTimeout(ctx, lastOutcomes)
		defer done()
		for p.sender.Unsettled() > 0 && pause(last, roundEvery) {
			// What cannot be stored in time is given up later, as after a crash.
			_ = p.sender.Settle(last)
		}
	}
}

func pause(ctx context.Context, length time.Duration) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(length):
		return true
	}
}

// queueOf hashes because River allows fewer names than accounts do.
func queueOf(account string) string {
	sum := sha256.Sum256([]byte(account))
	return fmt.Sprintf("pushes-%x", sum[:8])
}

func (p *pushes) bound(account string) bool {
	return p.Node.OwnLinks()[account].State.Up()
}

func (p *pushes) dispatch(ctx context.Context) error {
	if err := errors.Join(p.sender.Settle(ctx), p.Store.Campaigns.FinishCampaigns(ctx), p.followLinks(ctx), dispatchImports(ctx, p.Env, p.client)); err != nil {
		return err
	}
	lists, err := p.Store.Campaigns.LeaseLists(ctx)
	if err != nil {
		return err
	}
	for _, id := range lists {
		if _, err := p.client.Insert(ctx, loadArgs{id}, &river.InsertOpts{Queue: listQueue, MaxAttempts: 1}); err != nil {
			return err
		}
	}
	accounts, err := p.Store.Campaigns.AccountsWithPushes(ctx)
	for _, account := range accounts {
		if _, busy := p.sending.Load(account); busy || !p.queues[account] {
			continue
		}
		_, err := p.client.Insert(ctx, sendArgs{account}, &river.InsertOpts{Queue: queueOf(account), MaxAttempts: 1, UniqueOpts: river.UniqueOpts{
			ByArgs: true, ByPeriod: jobLength,
			ByState: []rivertype.JobState{rivertype.JobStateAvailable, rivertype.JobStatePending, rivertype.JobStateRunning, rivertype.JobStateScheduled},
		}})
		if err != nil {
			return err
		}
	}
	return err
}

func (p *pushes) followLinks(ctx context.Context) error {
	for account := range p.queues {
		if !p.bound(account) {
			if err := p.client.Queues().Remove(ctx, queueOf(account)); err != nil {
				return err
			}
			delete(p.queues, account)
		}
	}
	for account := range p.Node.OwnLinks() {
		if !p.queues[account] && p.bound(account) {
			if err := p.client.Queues().Add(queueOf(account), river.QueueConfig{MaxWorkers: 1}); err != nil {
				return err
			}
			p.queues[account] = true
		}
	}
	return nil
}

func (p *pushes) send(ctx context.Context, job *river.Job[sendArgs]) error {
	account := job.Args.Account
	p.sending.Store(account, true)
	defer p.sending.Delete(account)
	for end := time.Now().Add(jobLength); time.Now().Before(end) && p.bound(account); {
		next := time.Now().Add(roundEvery)
		// A stop must not come between a claim and its pushes.
		round, cancel := context.WithTimeout(context.WithoutCancel(ctx), 30*time.Second)
		err := p.sender.Round(round, account, time.Now().In(p.Node.Zone()))
		cancel()
		if err != nil || ctx.Err() != nil || !pause(ctx, time.Until(next)) {
			return err
		}
	}
	return nil
}
