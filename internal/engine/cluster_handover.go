package engine

import (
	"slices"

	"github.com/starhash/starhash/internal/engine/sharing"
	"github.com/starhash/starhash/internal/ussd"
)

// successor returns the node to which this one sends a link's sessions if it is stopping, or "".
func (c *Cluster) successor(link ussd.Link) string {
	if c.engine.draining.Load() && c.sharesLink(link) {
		for _, peer := range c.store.Peers() {
			if slices.Contains(peer.Accounts, link.Profile().Account) {
				return peer.Node
			}
		}
	}
	return ""
}

func (c *Cluster) handOverAll() {
	if c.store != nil {
		c.eachSession(c.handOverIfStopping)
		c.store.Flush()
	}
}

func (c *Cluster) handOverIfStopping(s *session) {
	if node := c.successor(s.link); node != "" && c.shares(s) && s.state.idle() && !s.bought.owes() {
		c.handOver(s, node, nil)
	}
}

// handOver gives a waiting session to a node, with its next event or nil.
func (c *Cluster) handOver(s *session, node string, next *relayed) {
	if s.link.(ussd.SharedLink).Has(s.shared.via) {
		// That connection will deliver our acknowledgement, so the same octets on another are a new message.
		s.shared.digest = 0
	}
	saved := copyOf(s, s.state)
	leave(s)
	s.suspend()
	c.store.Give(node, saved, next.encode(), func(result sharing.Result) {
		s.wake(func() {
			switch result {
			case sharing.Replaced:
				s.shared.moved = false
				s.record.setOutcome(HungUp, dialledAgain)
			case sharing.Unreachable:
				s.shared.moved = false
				cause := ussd.Cause{Words: "Redis failed while the session moved to another node"}
				sendRelease(s.link, s.dialogue, cause)
				s.conclude(ussd.Reply{Kind: ussd.Release}, Failed, cause.Words)
			}
		})
	})
}

// leave takes the session off this node, and sends nothing to the gateway.
func leave(s *session) {
	if !s.state.over() {
		s.close()
		if link, shared := s.link.(ussd.SharedLink); shared {
			link.Leave(s.dialogue.Key)
		}
	}
	s.shared.moved = true
}

// disown drops our copy of a session that another node has taken over. That node writes its record.
func disown(s *session) {
	leave(s)
	s.finishIfDone()
}

// DropShared drops the sessions that have a copy, because other nodes have taken them.
func (c *Cluster) DropShared() { c.disownAll() }

// DropAsLost is DropShared for when other nodes may or may not take the sessions, and counts their records as lost.
func (c *Cluster) DropAsLost() { c.lost.Add(c.disownAll()) }

func (c *Cluster) disownAll() (count uint64) {
	for _, s := range c.engine.sessions.all() {
		s.locked(func() {
			if s.shared.copied && !s.state.over() {
				disown(s)
				count++
			}
		})
	}
	return count
}
