package engine

import (
	"encoding/json"
	"slices"
	"time"

	"github.com/starhash/starhash/internal/engine/sharing"
	"github.com/starhash/starhash/internal/ussd"
)

const (
	// maxForwards stops an event from chasing its session for ever.
	maxForwards = 8
	// The answer to a push can overtake the message that names the push, so a search is repeated.
	maxSearches = 3
	searchPause = 200 * time.Millisecond
)

// relayed is an event on its way to the node that has its session. Nodes of different
// releases read each other's, so its fields keep their names.
type relayed struct {
	Account string
	Event   ussd.Event
	At      time.Time
	// From is the node that the gateway spoke to, and that should reply. It is empty if that node is stopping.
	From     string
	Forwards int
	Searches int
	// Asked lists the nodes that this search has been to.
	Asked []string
}

func (m *relayed) encode() []byte {
	if m == nil {
		return nil
	}
	encoded, _ := json.Marshal(m)
	return encoded
}

// overdue reports that the gateway has given up, so the subscriber must not be charged for a screen that cannot come.
func (m *relayed) overdue(link ussd.Link) bool {
	return m.Event.Kind != ussd.Released && time.Since(m.At) > link.Profile().ReplyTimeout
}

func (c *Cluster) newRelayed(link ussd.Link, event *ussd.Event) *relayed {
	m := &relayed{Account: link.Profile().Account, Event: *event, At: time.Now()}
	if c.engine.draining.Load() {
		// It is acknowledged before the unbind, and will not be repeated.
		m.Event.Via = 0
	} else {
		m.From = c.store.Self()
	}
	return m
}

// passOn sends a dial to another node if this one is stopping, and reports whether it did.
func (c *Cluster) passOn(link ussd.Link, event *ussd.Event) bool {
	node := c.successor(link)
	if node != "" {
		link.(ussd.SharedLink).Leave(event.Dialogue.Key)
		c.store.Post(node, c.newRelayed(link, event).encode())
	}
	return node != ""
}

// relay takes an event that no session of this node wants, unless no other node could have its session.
func (c *Cluster) relay(link ussd.Link, event *ussd.Event) (taken bool) {
	taken = c.sharesLink(link) && event.Dialogue.Serial == 0 && !event.Dialogue.Pushed
	if taken {
		c.forward(link, c.newRelayed(link, event))
	}
	return taken
}

// forward sends an event to its session's owner.
func (c *Cluster) forward(link ussd.Link, m *relayed) {
	m.Forwards++
	if m.Forwards > maxForwards {
		releaseStray(link, &m.Event)
		return
	}
	c.store.Forward(sessionName(m.Account, m.Event.Dialogue.Key), m.encode(), func(result sharing.Result) {
		if result != sharing.Done {
			m.Forwards--
			c.search(link, m)
		}
	})
}

// search asks each node in turn, because a push has no copy to name its owner.
func (c *Cluster) search(link ussd.Link, m *relayed) {
	m.Asked = append(m.Asked, c.store.Self())
	peers := c.store.Peers()
	for _, peer := range peers {
		if !slices.Contains(m.Asked, peer.Node) {
			c.store.Post(peer.Node, m.encode())
			return
		}
	}
	m.Searches++
	if m.Searches >= maxSearches || len(peers) == 0 {
		releaseStray(link, &m.Event)
		return
	}
	m.Asked = nil
	time.AfterFunc(searchPause, func() { c.receiveEvent(m) })
}

// Receive takes an envelope from another node.
func (c *Cluster) Receive(envelope sharing.Envelope) {
	var m *relayed
	if envelope.Message != nil && json.Unmarshal(envelope.Message, &m) != nil {
		c.engine.log.Error("cannot read another node's message")
		return
	}
	if envelope.Copy == nil {
		if m != nil {
			c.receiveEvent(m)
		}
		return
	}
	saved, err := readCopy(envelope.Copy)
	if err != nil {
		c.engine.log.Error("cannot read another node's session", "error", err)
		return
	}
	if envelope.Kind != sharing.Superseded {
		c.restore(&saved, envelope.Kind == sharing.Adopted)
	}
	s := c.engine.sessions.find(saved.Record.Account, saved.Dialogue.Key)
	if s == nil {
		return
	}
	s.locked(func() {
		successor := c.successor(s.link)
		switch {
		case s.state.over() || s.dialledAt != saved.Born:
		case envelope.Kind == sharing.Superseded:
			s.end(HungUp, dialledAgain)
			s.link.(ussd.SharedLink).Leave(s.dialogue.Key)
		case successor != "":
			c.handOver(s, successor, m)
		case m != nil && !m.overdue(s.link):
			c.handleRelayed(s, s.link, m)
		}
	})
}

func (c *Cluster) receiveEvent(m *relayed) {
	link, known := c.link(m.Account)
	shared, _ := link.(ussd.SharedLink)
	switch {
	case !known || shared == nil || m.overdue(link):
	case m.Event.Kind == ussd.Begin:
		shared.Enter(m.Event.Dialogue.Key)
		c.engine.Handle(link, m.Event)
	case !c.continueWith(shared, m) && !shared.Offer(m.Event):
		c.forward(link, m)
	}
}

// continueWith gives an event to its session, if that is here. The session goes to the node that should reply.
func (c *Cluster) continueWith(link ussd.SharedLink, m *relayed) (here bool) {
	s := c.engine.sessions.find(m.Account, m.Event.Dialogue.Key)
	if s == nil {
		return false
	}
	s.locked(func() {
		here = !s.shared.moved
		switch {
		case !here || s.shared.isResent(s.link, &m.Event):
		case m.Event.Kind == ussd.Released:
			link.Leave(s.dialogue.Key)
			s.handle(link, &m.Event)
		case m.From != "" && m.From != c.store.Self() && c.shares(s) && s.state.idle() && !s.bought.owes():
			c.handOver(s, m.From, m)
		default:
			c.handleRelayed(s, link, m)
		}
	})
	return here
}

// handleRelayed takes an event that another node may have carried. If that node still runs, it acknowledges
// the event, and the gateway will not resend it. Via is then cleared, or isResent would take that connection for dead.
func (c *Cluster) handleRelayed(s *session, link ussd.Link, m *relayed) {
	if slices.ContainsFunc(c.store.Peers(), func(p sharing.Peer) bool { return p.Node == m.From }) {
		m.Event.Via = 0
	}
	s.handle(link, &m.Event)
}
