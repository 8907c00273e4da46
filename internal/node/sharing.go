package node

import (
	"slices"

	"github.com/starhash/starhash/internal/engine"
	"github.com/starhash/starhash/internal/engine/sharing"
	"github.com/starhash/starhash/internal/store/redis"
)

// redisStore is a *redis.Store. Naming that type in Node would make the compiler read
// the whole Redis client again for every package of pages, at seconds each.
type redisStore interface {
	sharing.Store
	Join(redis.Owner)
	Listen()
	Leave()
	Close() error
}

// redisOwner is a node as its Redis store needs it.
type redisOwner struct {
	*engine.Cluster
	node *Node
}

func (o redisOwner) Bound() (accounts []string) {
	for _, link := range o.node.Pool.Status() {
		if link.State.Up() {
			accounts = append(accounts, link.Account)
		}
	}
	return accounts
}

func (o redisOwner) Liveness(name string) redis.Liveness {
	c := &o.node.cluster
	if !c.databaseUp.Load() {
		return redis.Undecided
	}
	for _, m := range *c.others.Load() {
		switch {
		case m.RedisName != name:
		case m.Alive:
			return redis.Undecided
		case m.Alone:
			return redis.DiedWithoutRedis
		}
	}
	return redis.Died
}

func (o redisOwner) LostRedis() {
	o.node.cluster.askForReport()
	o.node.dropSharedIfCutOff()
}

// dropSharedIfCutOff drops the shared sessions of a node that the others can only take for dead.
func (n *Node) dropSharedIfCutOff() {
	alive := func(m Member) bool { return m.Alive }
	if n.redis != nil && !n.redis.Up() && !n.cluster.databaseUp.Load() && slices.ContainsFunc(*n.cluster.others.Load(), alive) {
		n.sharing.DropAsLost()
	}
}
