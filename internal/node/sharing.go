package node

import (
	"slices"

	"github.com/starhash/starhash/internal/engine"
	"github.com/starhash/starhash/internal/store/redis"
)

// sharer is a *redis.Board. Naming that type in Node would make the compiler read
// the whole Redis client again for every package of pages, at seconds each.
type sharer interface {
	engine.Board
	Join(redis.Owner)
	Listen()
	Leave()
	Close() error
}

// boardOwner is a node as its board needs it.
type boardOwner struct {
	*engine.Engine
	node *Node
}

func (o boardOwner) Bound() (accounts []string) {
	for _, link := range o.node.Pool.Status() {
		if link.State.Up() {
			accounts = append(accounts, link.Account)
		}
	}
	return accounts
}

func (o boardOwner) Fate(name string) redis.Fate {
	c := &o.node.cluster
	if !c.seated.Load() {
		return redis.Undecided
	}
	for _, m := range *c.others.Load() {
		switch {
		case m.Board != name:
		case m.Alive:
			return redis.Undecided
		case m.Alone:
			return redis.DiedAlone
		}
	}
	return redis.Died
}

func (o boardOwner) WentAlone() {
	select {
	case o.node.cluster.poke <- struct{}{}:
	default:
	}
	o.node.surrenderIfCutOff()
}

// surrenderIfCutOff drops the shared sessions of a node that the others can only take for dead.
func (n *Node) surrenderIfCutOff() {
	alive := func(m Member) bool { return m.Alive }
	if n.board != nil && !n.board.Up() && !n.cluster.seated.Load() && slices.ContainsFunc(*n.cluster.others.Load(), alive) {
		n.Engine.Surrender()
	}
}
