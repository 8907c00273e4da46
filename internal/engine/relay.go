package engine

import (
	"encoding/json"
	"slices"
	"time"

	"github.com/starhash/starhash/internal/ussd"
)

const (
	// maxForwards stops an event from chasing its session for ever.
	maxForwards = 8
	// The answer to a push can overtake the message that names the push, so a search is repeated.
	maxSearches = 3
	searchPause = 200 * time.Millisecond
)

// relayed is an event on its way to the node that has its session.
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

func (e *Engine) newRelayed(link ussd.Link, event *ussd.Event) *relayed {
	m := &relayed{Account: link.Profile().Account, Event: *event, At: time.Now()}
	if e.draining.Load() {
		// It is acknowledged before the unbind, and will not be repeated.
		m.Event.Via = 0
	} else {
		m.From = e.cluster.Board.Self()
	}
	return m
}

// passOn sends a dial to another node if this one is stopping.
func (e *Engine) passOn(link ussd.Link, event *ussd.Event) bool {
	heir := e.heir(link)
	if heir != "" {
		link.(ussd.SharedLink).Leave(event.Dialogue.Key)
		e.cluster.Board.Post(heir, e.newRelayed(link, event).encode())
	}
	return heir != ""
}

// stray takes an event that no session of this node wants.
func (e *Engine) stray(link ussd.Link, event *ussd.Event) {
	if d := &event.Dialogue; e.shares(link) && d.Serial == 0 && !d.Pushed {
		e.forward(link, e.newRelayed(link, event))
	} else {
		releaseStray(link, event)
	}
}

// releaseStray frees a handset whose session has timed out here, or was lost in a restart.
func releaseStray(link ussd.Link, event *ussd.Event) {
	if event.Kind == ussd.Input {
		_ = link.Send(event.Dialogue, ussd.Reply{Kind: ussd.Release, Cause: ussd.Cause{Reason: ussd.TimedOut}})
	}
}

// forward sends an event to its session's owner. A push has no copy to name its owner, so each node is then asked in turn.
func (e *Engine) forward(link ussd.Link, m *relayed) {
	board := e.cluster.Board
	if m.Forwards++; m.Forwards > maxForwards {
		releaseStray(link, &m.Event)
		return
	}
	board.Forward(sessionName(m.Account, m.Event.Dialogue.Key), m.encode(), func(verdict Verdict) {
		if verdict == Done {
			return
		}
		m.Forwards, m.Asked = m.Forwards-1, append(m.Asked, board.Self())
		peers := board.Peers()
		if next := slices.IndexFunc(peers, func(p Peer) bool { return !slices.Contains(m.Asked, p.Node) }); next >= 0 {
			board.Post(peers[next].Node, m.encode())
		} else if m.Searches++; m.Searches < maxSearches && len(peers) > 0 {
			m.Asked = nil
			time.AfterFunc(searchPause, func() { e.receiveEvent(m) })
		} else {
			releaseStray(link, &m.Event)
		}
	})
}

// Receive takes a parcel from another node.
func (e *Engine) Receive(parcel Parcel) {
	var m *relayed
	if parcel.Message != nil && json.Unmarshal(parcel.Message, &m) != nil {
		e.log.Error("cannot read another node's message")
		return
	}
	if parcel.Copy == nil {
		if m != nil {
			e.receiveEvent(m)
		}
		return
	}
	saved, err := readCopy(parcel.Copy)
	if err != nil {
		e.log.Error("cannot read another node's session", "error", err)
		return
	}
	if parcel.Kind != Superseded {
		e.restore(&saved, parcel.Kind == Adopted)
	}
	s := e.sessions.find(saved.Record.Account, saved.Dialogue.Key)
	if s == nil {
		return
	}
	s.locked(func() {
		switch heir := e.heir(s.link); {
		case s.over || s.born != saved.Born:
		case parcel.Kind == Superseded:
			s.end(HungUp, dialledAgain)
			s.link.(ussd.SharedLink).Leave(s.dialogue.Key)
		case heir != "":
			s.give(heir, m)
		case m != nil && !m.overdue(s.link):
			s.handleRelayed(s.link, m)
		}
	})
}

func (e *Engine) receiveEvent(m *relayed) {
	link, known := e.cluster.Link(m.Account)
	shared, _ := link.(ussd.SharedLink)
	switch {
	case !known || shared == nil || m.overdue(link):
	case m.Event.Kind == ussd.Begin:
		shared.Enter(m.Event.Dialogue.Key)
		e.Handle(link, m.Event)
	case !e.continueWith(shared, m) && !shared.Offer(m.Event):
		e.forward(link, m)
	}
}

// continueWith gives an event to its session, if that is here. The session goes to the node that should reply.
func (e *Engine) continueWith(link ussd.SharedLink, m *relayed) (here bool) {
	s := e.sessions.find(m.Account, m.Event.Dialogue.Key)
	if s == nil {
		return false
	}
	s.locked(func() {
		switch here = !s.moved; {
		case !here || s.repeats(&m.Event):
		case m.Event.Kind == ussd.Released:
			link.Leave(s.dialogue.Key)
			s.handle(link, &m.Event)
		case m.From != "" && m.From != e.cluster.Board.Self() && s.shared() && s.idle():
			s.give(m.From, m)
		default:
			s.handleRelayed(link, m)
		}
	})
	return here
}

// handleRelayed takes an event that another node may have carried. This node cannot watch that
// connection, and would take it for dead; but a node that still runs acknowledges what it has relayed.
func (s *session) handleRelayed(link ussd.Link, m *relayed) {
	if slices.ContainsFunc(s.engine.cluster.Board.Peers(), func(p Peer) bool { return p.Node == m.From }) {
		m.Event.Via = 0
	}
	s.handle(link, &m.Event)
}

// repeats reports a message that the gateway sent again, because its connection or its node died before acknowledging it.
func (s *session) repeats(event *ussd.Event) bool {
	return s.copied && event.Digest != 0 && event.Digest == s.digest && !s.link.(ussd.SharedLink).Has(s.via)
}
