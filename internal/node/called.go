package node

import (
	"context"
	"slices"

	"github.com/starhash/starhash/internal/gateway/aggregator"
	"github.com/starhash/starhash/internal/node/relay"
)

// Accounts whose gateway calls us are served by every node, and held by one. See package relay.

func (n *Node) startRelay() {
	n.relay = relay.New(relay.Options{ID: n.cluster.id, Store: n.store, Link: n.Pool.Link, Refresh: n.cluster.askForReport, Log: n.log})
	n.USSD = aggregator.NewHandler(n.Pool.Link, n.relay.Route, n.log)
}

// hasSuccessor reports whether another node would take this one's HTTP accounts.
func (n *Node) hasSuccessor() bool {
	return n.cluster.databaseUp.Load() &&
		slices.ContainsFunc(*n.cluster.others.Load(), func(m Member) bool { return m.Alive && m.Listening && !m.Stopping })
}

// handOverCalled follows the start of a stop. New dials then go to another node, and none gets the busy screen.
func (n *Node) handOverCalled() {
	if len(n.relay.Held()) > 0 && n.cluster.databaseUp.Load() {
		// The first round finds the nodes that have only just started.
		n.claimAccounts(context.Background())
		n.claimAccounts(context.Background())
	}
}

// showRelay tells the relay who holds what. It needs the cluster's lock.
func (n *Node) showRelay() {
	c := &n.cluster
	view := relay.View{Held: c.heldCalled}
	for _, m := range *c.others.Load() {
		if m.Alive && c.databaseUp.Load() {
			view.Peers = append(view.Peers, relay.Peer{ID: m.id, Held: m.Held, Listening: m.Listening, Stopping: m.Stopping})
		}
	}
	n.relay.See(view)
}
