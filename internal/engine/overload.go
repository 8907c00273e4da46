package engine

import (
	"sync/atomic"

	"golang.org/x/time/rate"

	"github.com/starhash/starhash/internal/ussd"
)

// BusyScreen answers a dial that a node cannot take just now.
const BusyScreen = "The service is busy. Please try again in a moment."

const (
	maxOpenSessions = 2_000_000
	// recordedRefusals is how many of an overload's refusals a second get a session
	// record. The rest are only counted, or refusing would itself be the overload.
	recordedRefusals = 100
)

type overload struct {
	turnedAway atomic.Uint64
	recorded   *rate.Limiter
}

// overloaded reports whether one more session would harm those that are open.
func (e *Engine) overloaded(link ussd.Link) bool {
	return e.unfinished.Load() >= maxOpenSessions || link.Congested() || e.records.Behind() || e.cluster.congested(link)
}

// turnAway answers a dial with the busy screen, and makes no session of it.
func (e *Engine) turnAway(link ussd.Link, event *ussd.Event) {
	if sameKey := e.sessions.find(link.Profile().Account, event.Dialogue.Key); sameKey != nil {
		sameKey.locked(func() { sameKey.end(HungUp, dialledAgain) })
	}
	text := BusyScreen
	if !event.Limits.For("").Holds(text) {
		text = event.Limits.For("").Clip(text)
	}
	// If this cannot be sent, the gateway's own timer ends the dialogue.
	_ = link.Send(event.Dialogue, ussd.Reply{Kind: ussd.End, Text: text})
}
