package node

import (
	"context"

	"github.com/starhash/starhash/internal/monitor"
)

// startMonitor watches the engine and the links until ctx ends. It comes before the first bind.
func (n *Node) startMonitor(ctx context.Context) {
	n.Monitor = monitor.New(monitor.Sources{Links: n.Links, Stats: n.Engine.Stats, SetTap: n.Pool.SetTap})
	n.Engine.Observe(n.Monitor)
	n.background.Go(func() { n.Monitor.Log(ctx, n.log) })
}
