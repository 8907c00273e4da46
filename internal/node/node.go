// Package node owns one running Starhash: it joins the engine to the gateways
// and the database, and keeps both in step with the stored configuration.
package node

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"sync"
	"sync/atomic"
	"time"

	"github.com/starhash/starhash/internal/engine"
	"github.com/starhash/starhash/internal/gateway"
	"github.com/starhash/starhash/internal/node/monitor"
	"github.com/starhash/starhash/internal/node/relay"
	"github.com/starhash/starhash/internal/store"
	"github.com/starhash/starhash/internal/store/redis"
)

const (
	unbindTimeout = 3 * time.Second
	flushTimeout  = 20 * time.Second
)

// Options are what differs between the nodes of a database.
type Options struct {
	// Name tells it from the others, for people.
	Name string
	// RedisURL, if set, lets every node bind every account.
	RedisURL string
	// RecordBuffer bounds the session records that wait for the database, unless it is 0.
	RecordBuffer int
}

// Node is a running engine with its links.
type Node struct {
	Engine  *engine.Engine
	Pool    *gateway.Pool
	Monitor *monitor.Monitor
	// USSD serves the addresses of HTTP accounts.
	USSD http.Handler

	store    *store.Store
	log      *slog.Logger
	snapshot atomic.Pointer[snapshot]
	// loading lets one Reload run at a time, so that an older snapshot never replaces a newer.
	loading sync.Mutex
	// flushInsight writes the counts that are still in memory.
	flushInsight func(context.Context) error

	cluster  cluster
	relay    *relay.Relay
	versions versions
	keepers  tableKeepers
	// redis and sharing are nil without Redis.
	redis   redisStore
	sharing *engine.Cluster
	// besideFirstRelease is set while a node of release 1.0 shares the database.
	besideFirstRelease atomic.Bool

	refusing   sync.Once
	stopping   atomic.Bool
	stop       context.CancelFunc
	background sync.WaitGroup
	hurried    context.Context
	// Hurry cuts short the time that Stop gives to open sessions.
	Hurry context.CancelFunc
}

// Start loads the configuration and begins to bind. ctx bounds only the start.
func Start(ctx context.Context, s *store.Store, log *slog.Logger, options Options) (*Node, error) {
	n := &Node{store: s, log: log, versions: versions{store: s}}
	n.markUnansweredCharges()
	if options.RedisURL != "" {
		var err error
		if n.redis, err = redis.Open(ctx, options.RedisURL, s.Box(), log); err != nil {
			return nil, err
		}
	}
	n.Engine = engine.New(s.Live, cmp.Or(options.RecordBuffer, engine.DefaultBuffer), log)
	n.Pool = gateway.NewPool(defaultCountry{n}, log)
	n.snapshot.Store(&snapshot{})
	running, stop := context.WithCancel(context.WithoutCancel(ctx))
	n.stop = stop
	n.hurried, n.Hurry = context.WithCancel(context.Background())
	n.startMonitor(running)
	n.flushInsight = n.startInsight(running)
	n.startTables(running)
	n.finishUpgrade(running)
	n.startCluster(options.Name)
	if err := n.Reload(ctx); err != nil {
		return nil, errors.Join(fmt.Errorf("loading the configuration: %w", err), n.Stop(0))
	}
	n.background.Go(func() { n.follow(running) })
	if n.redis != nil {
		n.redis.Listen()
	}
	return n, nil
}

// follow reloads on every change, and after every break in the connection.
func (n *Node) follow(ctx context.Context) {
	healthy := true
	for {
		err := n.store.WatchChanges(ctx, func() error {
			err := n.Reload(ctx)
			if err == nil && !healthy {
				healthy = true
				n.log.Info("following changes to the configuration again")
			}
			return err
		})
		if ctx.Err() == nil && healthy {
			healthy = false
			n.log.Error("cannot follow changes; running on the last configuration", "error", err)
		}
		select {
		case <-ctx.Done():
			return
		case <-time.After(500 * time.Millisecond):
		}
	}
}

// Refuse is the first part of Stop, for a caller who has other things to stop before the node.
func (n *Node) Refuse() {
	n.refusing.Do(func() {
		n.stopping.Store(true)
		n.handOverCalled()
		if n.redis != nil {
			n.redis.Leave()
		}
		n.Engine.Refuse()
	})
}

// Drain is the second part of Stop. It gives open sessions a time to finish, and ends the rest.
func (n *Node) Drain(drain time.Duration) {
	n.Refuse()
	n.stop()
	n.background.Wait()
	draining, cancel := context.WithTimeout(n.hurried, drain)
	defer cancel()
	n.Engine.Drain(draining)
}

// Stop refuses new sessions, gives open ones the drain time to finish, unbinds,
// and writes what is waiting for the database.
func (n *Node) Stop(drain time.Duration) error {
	n.Drain(drain)
	if err := within(unbindTimeout, n.Pool.Close); err != nil {
		n.log.Warn("a gateway did not answer the unbind")
	}
	return errors.Join(n.leaveCluster(), within(flushTimeout, n.Engine.Close), within(flushTimeout, n.flushInsight))
}

func within(limit time.Duration, work func(context.Context) error) error {
	ctx, cancel := context.WithTimeout(context.Background(), limit)
	defer cancel()
	return work(ctx)
}

// Zone returns the installation's time zone.
func (n *Node) Zone() *time.Location { return n.snapshot.Load().Zone }

// Config returns the configuration that new sessions get.
func (n *Node) Config() *engine.Config { return &n.snapshot.Load().Config }
