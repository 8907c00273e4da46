package node

import (
	"context"
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/starhash/starhash/internal/store"
)

const (
	reportEvery       = time.Second
	membershipTimeout = 3 * time.Second
	// rejoinGrace is how long a node that has found the database again leaves free
	// accounts alone, so that those who kept them bound get them back.
	rejoinGrace = 3 * time.Second
)

// cluster is a node's place among the others. A node that loses the database
// keeps its accounts bound, and gives one up only if another has it by the time it returns.
type cluster struct {
	id   int32
	name string
	// others is what the other nodes last said, and databaseUp whether that is current.
	others     atomic.Pointer[[]Member]
	databaseUp atomic.Bool
	// reportNow asks for a report at once.
	reportNow chan struct{}
	stop      context.CancelFunc
	running   sync.WaitGroup

	mu         sync.Mutex
	membership *store.Membership
	// held names the accounts that this node binds, and heldCalled the HTTP accounts whose sessions begin here.
	held, heldCalled []string
	// lost is set while the node has lost its membership. Once it has another, it takes no new accounts until graceEnds.
	lost      bool
	graceEnds time.Time
}

func (n *Node) startCluster(name string) {
	c := &n.cluster
	c.id = rand.Int32()
	c.name = name
	c.reportNow = make(chan struct{}, 1)
	c.others.Store(new([]Member))
	n.startRelay()
	if n.redis != nil {
		n.sharing = n.Engine.Share(n.redis, n.Pool.Link, n.versions.find)
		n.redis.Join(redisOwner{n.sharing, n})
	}
	ctx, stop := context.WithCancel(context.Background())
	c.stop = stop
	c.running.Go(func() {
		tick := time.NewTicker(reportEvery)
		defer tick.Stop()
		for {
			select {
			case <-ctx.Done():
				return
			case <-tick.C:
			case <-c.reportNow:
			}
			// A query that is cut short would close the membership's connection before the node could leave in good order.
			n.claimAccounts(context.WithoutCancel(ctx))
		}
	})
}

// claimAccounts takes whichever accounts are free, binds those that it holds, and exchanges reports with the other nodes.
func (n *Node) claimAccounts(ctx context.Context) {
	c := &n.cluster
	c.mu.Lock()
	defer c.mu.Unlock()
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), membershipTimeout)
	defer cancel()
	accounts := n.snapshot.Load().accounts
	var names, called []string
	for _, account := range accounts {
		if account.Called() {
			called = append(called, account.Name)
			n.relay.Listen()
		} else {
			names = append(names, account.Name)
		}
	}
	if n.stopping.Load() && n.hasSuccessor() {
		// No session may begin here once another node could hold them.
		called, c.heldCalled = nil, nil
		n.showRelay()
	}
	defer n.showRelay()
	err := n.hold(ctx, names, called)
	n.Pool.Sync(accounts, slices.DeleteFunc(names, func(name string) bool { return slices.Contains(c.held, name) })...)
	if err == nil {
		err = n.exchangeReports(ctx)
	}
	c.databaseUp.Store(err == nil)
	if err == nil {
		return
	}
	if !c.lost {
		n.log.Error("cannot reach the database; the accounts that are bound here stay bound", "error", err)
	}
	c.lost = true
	if c.membership != nil {
		c.membership.Close(ctx)
		c.membership = nil
	}
	n.dropSharedIfCutOff()
}

func (n *Node) hold(ctx context.Context, names, called []string) (err error) {
	c := &n.cluster
	if c.membership == nil {
		if c.membership, err = n.store.Join(ctx, c.id, n.redis != nil); err != nil {
			return err
		}
		if c.lost {
			c.lost = false
			c.graceEnds = time.Now().Add(rejoinGrace)
			n.log.Info("the database answers again")
		}
	}
	if time.Now().Before(c.graceEnds) || n.stopping.Load() {
		names, called = among(names, c.held), among(called, c.heldCalled)
	}
	if names, err = c.membership.Hold(ctx, names); err != nil {
		return err
	}
	c.held = names
	if called, err = c.membership.HoldCalled(ctx, called); err == nil {
		c.heldCalled = called
	}
	return err
}

func among(names, others []string) []string {
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !slices.Contains(others, name) })
}

func (c *cluster) askForReport() {
	select {
	case c.reportNow <- struct{}{}:
	default:
	}
}

// leaveCluster follows the unbind, and lets the other nodes take over at once.
func (n *Node) leaveCluster() (err error) {
	c := &n.cluster
	if n.redis != nil {
		err = n.redis.Close()
	}
	c.stop()
	c.running.Wait()
	c.mu.Lock()
	defer c.mu.Unlock()
	n.relay.Close()
	if c.membership != nil {
		ctx, cancel := context.WithTimeout(context.Background(), membershipTimeout)
		defer cancel()
		c.membership.Leave(ctx)
	}
	return err
}
