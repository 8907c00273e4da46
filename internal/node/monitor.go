package node

import (
	"context"

	"github.com/starhash/starhash/internal/node/monitor"
)

// startMonitor watches the engine and the links until ctx ends. It comes before the first bind.
func (n *Node) startMonitor(ctx context.Context) {
	n.Monitor = monitor.New(monitor.Sources{Links: n.OwnLinks, Stats: n.Engine.Stats, SetTap: n.Pool.SetTap, Cluster: n.clusterState})
	n.Engine.Observe(n.Monitor)
	n.background.Go(func() { n.Monitor.Log(ctx, n.log) })
}

func (n *Node) clusterState() monitor.Cluster {
	state := monitor.Cluster{DatabaseUp: n.cluster.databaseUp.Load(), UsesRedis: n.redis != nil, RedisUp: n.redis != nil && n.redis.Up()}
	for _, m := range n.Members() {
		if m.Alive {
			state.Nodes++
		}
	}
	return state
}
