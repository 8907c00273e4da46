package ussdc

import (
	"time"

	"github.com/starhash/starhash/internal/gateway/wire"
	"github.com/starhash/starhash/internal/ussd"
)

const (
	// watchFor is as long as a network tries to reach a handset.
	watchFor   = 30 * time.Second
	maxWatches = 50_000
)

// watch is a screen or a switch whose sender wants to know its fate. The gateway confirms
// neither, so it counts as taken unless an Abort follows within watchFor.
type watch struct {
	watcher ussd.Watcher
	ours    uint32
	theirs  gatewayID
	// last is set if the message ended the session, so that any Abort is about it.
	last bool
	// again is set once we have sent a later message in its session, which the gateway may no longer know.
	again bool
	// frame is its position among the frames sent on its connection.
	frame uint64
	until time.Duration
}

// gatewayID is the gateway's id for a session, which holds for one connection.
type gatewayID struct {
	peer *peer
	id   uint32
}

// watches holds the latest watch of each session.
type watches struct {
	byOurs   map[uint32]*watch
	byTheirs map[gatewayID]*watch
	// due is in the order of until.
	due []*watch
}

func (l *Link) writeWatched(p *peer, m *Message, watcher ussd.Watcher) error {
	if err := l.write(p, m); err != nil || watcher == nil {
		return err
	}
	w := &watch{
		watcher: watcher, ours: m.Sender, theirs: gatewayID{p, m.Receiver}, last: m.Command == End || m.Command == Switch,
		frame: p.conn.Out.Load(), until: l.now + watchFor,
	}
	l.watches.byOurs[w.ours] = w
	l.watches.byTheirs[w.theirs] = w
	l.watches.due = append(l.watches.due, w)
	l.reportFate(watcher, ussd.Taken, ussd.Cause{})
	return nil
}

func (l *Link) reportFate(watcher ussd.Watcher, fate ussd.Fate, cause ussd.Cause) {
	if watcher != nil {
		l.reports = append(l.reports, report{call: func() { watcher.Heard(fate, cause) }})
	}
}

// aborted tells the watcher of a screen that an Abort refuses.
func (p *peer) aborted(m *Message) {
	l := p.link
	w := l.watches.byOurs[m.Receiver]
	if m.Receiver == NoSession {
		w = l.watches.byTheirs[gatewayID{p, m.Sender}]
		if id, open := p.ours.M[m.Sender]; w != nil && open && id != w.ours {
			// The gateway has given its id to a new session.
			return
		}
	}
	if w == nil || w.theirs.peer != p {
		return
	}
	cause := Cause(m.Status)
	if m.Status == 0 {
		cause = wire.HungUp
	}
	// A hang-up or a subscriber's time-out means that the screen was shown. That does not hold
	// for a last screen: had it been shown, there would be no session left to abort.
	left := cause.Reason == ussd.HungUp || cause.Reason == ussd.TimedOut && m.Status != StatusApplicationSlow
	if left && !w.last || w.again && (m.Status == StatusNoSession || m.Status == statusNoDialogue) {
		return
	}
	l.reportFate(w.watcher, ussd.Refused, cause)
	l.watches.drop(w.ours)
}

// sentAgain notes that a later message was sent under one of the gateway's ids.
func (ws *watches) sentAgain(p *peer, theirs uint32) {
	if w := ws.byTheirs[gatewayID{p, theirs}]; w != nil {
		w.again = true
	}
}

func (ws *watches) drop(ours uint32) {
	w := ws.byOurs[ours]
	if w == nil {
		return
	}
	delete(ws.byOurs, ours)
	if ws.byTheirs[w.theirs] == w {
		delete(ws.byTheirs, w.theirs)
	}
	w.watcher = nil
}

// abandonWatches reports as InDoubt the screens that a lost connection may not have carried.
func (l *Link) abandonWatches(p *peer) {
	for ours, w := range l.watches.byOurs {
		if w.theirs.peer != p {
			continue
		}
		if p.read < w.frame {
			l.reportFate(w.watcher, ussd.InDoubt, wire.LinkLost)
		}
		l.watches.drop(ours)
	}
}

func (l *Link) tickWatches() {
	ws := &l.watches
	for len(ws.due) > maxWatches || len(ws.due) > 0 && ws.due[0].until <= l.now {
		if w := ws.due[0]; ws.byOurs[w.ours] == w {
			ws.drop(w.ours)
		}
		ws.due[0], ws.due = nil, ws.due[1:]
	}
}
