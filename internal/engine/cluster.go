package engine

import (
	"context"
	"fmt"
	"sync/atomic"

	"github.com/starhash/starhash/internal/engine/sharing"
	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/ussd"
)

// A session's copy is stored before each screen is sent, so the copy is never
// behind what the subscriber sees. Before a charge or a call it is marked as
// busy, so that no other node can run that turn again.

// flushEvery is how many sessions a visit to all of them queues for the store at once, so that live turns reach it too.
const flushEvery = 200

// LinkFinder finds an account's link on this node.
type LinkFinder func(account string) (ussd.Link, bool)

// VersionFinder finds a version of a menu that is not the live one.
type VersionFinder func(ctx context.Context, name string, version int) (*menu.Program, error)

// Cluster shares an engine's sessions with other nodes. Until Engine.Share it has no store, and does nothing.
type Cluster struct {
	engine  *Engine
	store   sharing.Store
	link    LinkFinder
	version VersionFinder
	// lost counts the records of DropAsLost.
	lost atomic.Uint64
}

// Share lets the sessions of every ussd.SharedLink move between nodes. It comes before the first event.
func (e *Engine) Share(store sharing.Store, link LinkFinder, version VersionFinder) *Cluster {
	e.cluster = Cluster{engine: e, store: store, link: link, version: version}
	return &e.cluster
}

// sharedState is what a session holds for its Cluster.
type sharedState struct {
	// copied is set once the store has a copy, and moved once another node has the session.
	copied, moved bool
	// digest and via are those of the last answer, while the gateway might send that again.
	digest, via uint32
}

func (h *sharedState) noteAnswer(event *ussd.Event) {
	h.digest, h.via = event.Digest, event.Via
	if event.Via == 0 {
		h.digest = 0
	}
}

// isResent reports a message that the gateway sent again, because its connection or its node died before acknowledging it.
func (h *sharedState) isResent(link ussd.Link, event *ussd.Event) bool {
	return h.copied && event.Digest != 0 && event.Digest == h.digest && !link.(ussd.SharedLink).Has(h.via)
}

func sessionName(account string, key ussd.Key) string {
	return fmt.Sprintf("%s/%d/%s", account, key.ID, key.MSISDN)
}

func (c *Cluster) up() bool { return c.store != nil && c.store.Up() }

// sharesLink reports whether a link's sessions are shared just now.
func (c *Cluster) sharesLink(link ussd.Link) bool {
	if !c.up() {
		return false
	}
	_, shared := link.(ussd.SharedLink)
	return shared
}

// shares reports whether a session belongs in the store. A push does not: only its own link can address it.
func (c *Cluster) shares(s *session) bool {
	return c.sharesLink(s.link) && !s.state.over() && !s.dialogue.Pushed
}

func (c *Cluster) congested(link ussd.Link) bool { return c.sharesLink(link) && c.store.Congested() }

func (c *Cluster) sendAfterCopy(s *session, out outgoing) {
	c.afterCopy(s, out.next, func() {
		s.send(out)
		c.handOverIfStopping(s)
	})
}

// afterCopy stores a copy of the session in a state, and then goes on, unless the session is no longer ours.
func (c *Cluster) afterCopy(s *session, stored state, then func()) {
	s.suspend()
	s.shared.copied = true
	c.store.Keep(copyOf(s, stored), func(result sharing.Result) {
		s.wake(func() {
			if stillOurs(s, result) {
				then()
			}
		})
	})
}

// stillOurs ends the session if the store says that it must end here.
func stillOurs(s *session, result sharing.Result) bool {
	switch result {
	case sharing.Replaced:
		s.end(HungUp, dialledAgain)
	case sharing.Moved:
		disown(s)
	}
	return result != sharing.Replaced && result != sharing.Moved
}

// forget deletes the copy of a session that has ended.
func (c *Cluster) forget(s *session) {
	if s.shared.copied {
		c.store.Forget(sessionName(s.record.Account, s.dialogue.Key), s.dialledAt)
	}
}

// claimDial starts a dial's first charge or call. A repeat of the dial may have reached another
// node, so the first to ask the store runs it, and the others send the dial there.
func (c *Cluster) claimDial(s *session, begin func()) {
	d := s.dialogue
	d.Serial = 0
	// The store does not encrypt names, so this has the record's dial string, which holds no secret.
	name := fmt.Sprintf("%s/%d/%s/%s", s.record.Account, d.GatewayID, d.MSISDN, s.record.Dial)
	dial := c.newRelayed(s.link, &ussd.Event{Kind: ussd.Begin, Dialogue: d, Subscriber: s.subscriber, Limits: s.limits})
	s.suspend()
	c.store.Claim(name, repeatWindow, dial.encode(), func(result sharing.Result) {
		s.wake(func() {
			if result == sharing.Moved {
				disown(s)
			} else {
				s.startEffect(begin)
			}
		})
	})
}

// CopyAll stores every waiting session, when the store has just come back.
func (c *Cluster) CopyAll() {
	c.eachSession(func(s *session) {
		if c.shares(s) && s.state.idle() {
			s.shared.copied = true
			c.store.Keep(copyOf(s, s.state), func(result sharing.Result) {
				s.locked(func() { stillOurs(s, result) })
			})
		}
	})
}

func (c *Cluster) eachSession(visit func(*session)) {
	for i, s := range c.engine.sessions.all() {
		s.locked(func() { visit(s) })
		if (i+1)%flushEvery == 0 {
			c.store.Flush()
		}
	}
}
