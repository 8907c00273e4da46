package node

import (
	"context"
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/starhash/starhash/internal/engine"
	"github.com/starhash/starhash/internal/store"
)

const (
	reportEvery = time.Second
	seatTimeout = 3 * time.Second
	// regroup is how long a node that has found the database again leaves free
	// accounts alone, so that those who kept them bound get them back.
	regroup = 3 * time.Second
)

// cluster is a node's place among the others. A node that loses the database
// keeps its accounts bound, and gives one up only if another has it by the time it returns.
type cluster struct {
	id   int32
	name string
	// others is what the other nodes last said, and seated whether that is current.
	others atomic.Pointer[[]Member]
	seated atomic.Bool
	// poke asks for a report at once.
	poke    chan struct{}
	stop    context.CancelFunc
	running sync.WaitGroup

	mu   sync.Mutex
	seat *store.Seat
	// held names the accounts that this node binds.
	held []string
	// lost is set from the loss of a seat until the next, which is settled at regrouped.
	lost      bool
	regrouped time.Time
}

func (n *Node) startCluster(name string) {
	c := &n.cluster
	c.id, c.name, c.poke = rand.Int32(), name, make(chan struct{}, 1)
	c.others.Store(new([]Member))
	if n.board != nil {
		n.Engine.Share(engine.Cluster{Board: n.board, Link: n.Pool.Link, Version: n.versions.find})
		n.board.Join(boardOwner{n.Engine, n})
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
			case <-c.poke:
			}
			// A query that is cut short would cost the seat before the node could leave it.
			n.claimAccounts(context.WithoutCancel(ctx))
		}
	})
}

// claimAccounts takes whichever accounts are free, binds those that it holds, and trades reports with the other nodes.
func (n *Node) claimAccounts(ctx context.Context) {
	c := &n.cluster
	c.mu.Lock()
	defer c.mu.Unlock()
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), seatTimeout)
	defer cancel()
	accounts := n.snapshot.Load().accounts
	var names []string
	for _, account := range accounts {
		names = append(names, account.Name)
	}
	err := n.hold(ctx, names)
	n.Pool.Sync(accounts, slices.DeleteFunc(names, func(name string) bool { return slices.Contains(c.held, name) })...)
	if err == nil {
		err = n.tradeReports(ctx)
	}
	if c.seated.Store(err == nil); err == nil {
		return
	}
	if !c.lost {
		n.log.Error("cannot reach the database; the accounts that are bound here stay bound", "error", err)
	}
	if c.lost = true; c.seat != nil {
		c.seat.Close(ctx)
		c.seat = nil
	}
	n.surrenderIfCutOff()
}

func (n *Node) hold(ctx context.Context, wanted []string) (err error) {
	c := &n.cluster
	if c.seat == nil {
		if c.seat, err = n.store.TakeSeat(ctx, c.id, n.board != nil); err != nil {
			return err
		}
		if c.lost {
			c.lost, c.regrouped = false, time.Now().Add(regroup)
			n.log.Info("the database answers again")
		}
	}
	if time.Now().Before(c.regrouped) || n.stopping.Load() {
		wanted = slices.DeleteFunc(slices.Clone(wanted), func(name string) bool { return !slices.Contains(c.held, name) })
	}
	held, err := c.seat.Hold(ctx, wanted)
	if err == nil {
		c.held = held
	}
	return err
}

// leaveCluster follows the unbind, and lets the other nodes take over at once.
func (n *Node) leaveCluster() (err error) {
	c := &n.cluster
	if n.board != nil {
		err = n.board.Close()
	}
	c.stop()
	c.running.Wait()
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.seat != nil {
		ctx, cancel := context.WithTimeout(context.Background(), seatTimeout)
		defer cancel()
		c.seat.Leave(ctx)
	}
	return err
}
