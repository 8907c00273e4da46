package node

import (
	"context"

	"github.com/starhash/starhash/internal/insight"
)

// startInsight counts sessions until ctx ends. It comes before the first bind,
// and the flush that it returns comes after the last session.
func (n *Node) startInsight(ctx context.Context) (flush func(context.Context) error) {
	counter := insight.NewCounter(n.store.Live, n.Zone, n.log)
	n.Engine.Observe(counter)
	n.background.Go(func() { counter.Run(ctx) })
	return counter.Flush
}

// FlushInsight writes the counts and survey answers that still wait in memory.
func (n *Node) FlushInsight(ctx context.Context) error { return n.flushInsight(ctx) }
