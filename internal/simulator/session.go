package simulator

import (
	"fmt"
	"slices"
	"time"

	"github.com/starhash/starhash/internal/simulator/aggregator"
)

const (
	maxSessions = 100_000
	// subscriberTimeout is how long the network waits for a subscriber.
	subscriberTimeout = 10 * time.Minute
)

// turn says who is to speak next.
type turn uint8

const (
	application turn = iota
	subscriber
	// acknowledgement is the handset's turn after a notice.
	acknowledgement
)

// ending is why the network ends a session.
type ending uint8

const (
	hungUp ending = iota
	subscriberSlow
	applicationSlow
)

// session is one dialogue between a handset and the application.
type session struct {
	id      uint32
	handset *Handset
	dial    string
	pushed  bool
	phase1  bool
	turn    turn
	since   time.Time
	over    bool
	// closing ends the session at the handset's next message.
	closing bool
	// noticed says that the latest screen was a notice.
	noticed bool

	// For USSDC: the connection that carries the session, the application's id
	// for it, and what its messages must agree with.
	connection *connection
	theirs     uint32
	version    byte
	code       string
	charging   bool

	// For SMPP: the id and its_session_info on the link, and a response that is held back.
	wireID  uint64
	info    uint16
	hasInfo bool
	respond func(status uint32)

	// For HTTP: what each request says.
	call *aggregator.Session
}

func (g *Gateway) open(h *Handset) *session {
	id := g.lastID
	for g.sessions.M[id] != nil {
		id = (id + 1) % (1 << 24)
	}
	g.lastID = (id + 1) % (1 << 24)
	s := &session{id: id, handset: h, since: time.Now()}
	g.sessions.M[id] = s
	h.session = s
	h.lastSession = id
	g.ended[id%uint32(len(g.ended))] = 0
	h.unread = slices.DeleteFunc(h.unread, func(a arrival) bool { return a.err != nil })
	return s
}

// finish forgets a session. The handset is given err, if there is one.
func (g *Gateway) finish(s *session, err error) {
	if s.over {
		return
	}
	s.over = true
	s.handset.session = nil
	delete(g.sessions.M, s.id)
	if err != nil {
		s.handset.receive(Screen{}, err)
	}
	s.handset.wake()
}

// end finishes a session that the application ended.
func (g *Gateway) end(s *session, err error) {
	if s.pushed && s.noticed {
		// A pushed notice stays on the screen, and nobody is waiting for more.
		err = nil
	}
	g.ended[s.id%uint32(len(g.ended))] = uint64(s.id) + 1
	g.finish(s, err)
}

// endedByApplication reports whether the application ended a session. If so, a later
// message in it is a violation; if not, the message may have crossed a hang-up.
func (g *Gateway) endedByApplication(id uint32) bool {
	return g.ended[id%uint32(len(g.ended))] == uint64(id)+1
}

// refuse records a violation and ends its session, if it has one.
func (g *Gateway) refuse(s *session, problem string) {
	g.violation("%s", problem)
	if s != nil {
		g.finish(s, fmt.Errorf("%w: %s", ErrRefused, problem))
	}
}

// show puts a screen on the handset and passes the turn.
func (g *Gateway) show(s *session, screen Screen) {
	screen.Pushed = s.pushed
	s.since = time.Now()
	s.noticed = screen.Notice
	s.handset.receive(screen, nil)
	switch {
	case screen.Notice:
		s.turn = acknowledgement
		g.after(g.faults.Delay, func() {
			if !s.over {
				s.turn = application
				s.since = time.Now()
				g.protocol.acknowledge(s)
			}
		})
	case screen.Last:
		g.end(s, nil)
	default:
		s.turn = subscriber
	}
}

func (g *Gateway) tickSessions(now time.Time) {
	replyTimeout := g.values.Duration("reply_timeout")
	g.sessions.Sweep(func(_ uint32, s *session) bool {
		why, limit := subscriberSlow, subscriberTimeout
		if s.turn == application {
			why, limit = applicationSlow, replyTimeout
		}
		if now.Sub(s.since) > limit {
			g.protocol.release(s, why)
			g.finish(s, ErrTimedOut)
		}
		return s.over
	})
}
