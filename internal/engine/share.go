package engine

import (
	"fmt"

	"github.com/starhash/starhash/internal/ussd"
)

// A session's copy is stored before each screen is sent, so the copy is never
// behind what the subscriber sees. Before a charge or a call it is marked as
// busy, so that no other node can run that turn again.

func sessionName(account string, key ussd.Key) string {
	return fmt.Sprintf("%s/%d/%s", account, key.ID, key.MSISDN)
}

func (s *session) name() string { return sessionName(s.record.Account, s.dialogue.Key) }

// shared reports whether the session belongs on the board. A push does not: only its own link can address it.
func (s *session) shared() bool { return s.engine.shares(s.link) && !s.over && !s.dialogue.Pushed }

func (s *session) idle() bool { return s.awaiting == awaitingInput || s.awaiting == awaitingAck }

// afterCopy stores the session as waiting for something, and then goes on, unless it is no longer ours.
func (s *session) afterCopy(waits awaiting, then func()) {
	s.awaiting, s.copied = awaitingEffect, true
	s.engine.cluster.Board.Keep(s.copy(waits), func(verdict Verdict) {
		s.wake(func() {
			if s.stillOurs(verdict) {
				then()
			}
		})
	})
}

// stillOurs ends the session if the board says that it must end here.
func (s *session) stillOurs(verdict Verdict) bool {
	switch verdict {
	case Replaced:
		s.end(HungUp, dialledAgain)
	case Moved:
		s.disown()
	}
	return verdict != Replaced && verdict != Moved
}

// disown ends a session that another node has, and will record.
func (s *session) disown() {
	s.leave()
	s.moved = true
	s.finishIfIdle()
}

// leave takes the session off this node without a word to the gateway.
func (s *session) leave() {
	if !s.over {
		s.close()
		if link, shared := s.link.(ussd.SharedLink); shared {
			link.Leave(s.dialogue.Key)
		}
	}
}

// give hands a waiting session to a node, with its next event or nil.
func (s *session) give(node string, next *relayed) {
	if s.link.(ussd.SharedLink).Has(s.via) {
		// That connection will deliver our acknowledgement, so the same octets on another are a new message.
		s.digest = 0
	}
	c := s.copy(s.awaiting)
	s.leave()
	s.awaiting, s.moved = awaitingEffect, true
	s.engine.cluster.Board.Give(node, c, next.encode(), func(verdict Verdict) {
		s.wake(func() {
			switch verdict {
			case Replaced:
				s.moved, s.record.Outcome, s.record.Detail = false, HungUp, dialledAgain
			case Unreachable:
				s.moved, s.over = false, false
				s.release(Failed, ussd.Cause{Words: "Redis failed while the session moved to another node"})
			}
		})
	})
}

// giveIfStopping hands a waiting session over if this node is stopping.
func (s *session) giveIfStopping() {
	if heir := s.engine.heir(s.link); heir != "" && s.shared() && s.idle() {
		s.give(heir, nil)
	}
}

// eachSession visits the open sessions slowly enough for live turns to reach the board.
func (e *Engine) eachSession(visit func(*session)) {
	for i, s := range e.sessions.all() {
		if s.locked(func() { visit(s) }); i%200 == 199 {
			e.cluster.Board.Flush()
		}
	}
}

// CopyAll puts every waiting session on a board that has just come back.
func (e *Engine) CopyAll() {
	e.eachSession(func(s *session) {
		if s.shared() && s.idle() {
			s.copied = true
			e.cluster.Board.Keep(s.copy(s.awaiting), func(verdict Verdict) { s.locked(func() { s.stillOurs(verdict) }) })
		}
	})
}

// Surrender is Disown for when other nodes may or may not take the sessions, and counts their records as lost.
func (e *Engine) Surrender() { e.surrendered.Add(e.disownAll()) }

// Disown drops the sessions that have a copy, because other nodes have taken them.
func (e *Engine) Disown() { e.disownAll() }

func (e *Engine) disownAll() (count uint64) {
	for _, s := range e.sessions.all() {
		s.locked(func() {
			if s.copied && !s.over {
				s.disown()
				count++
			}
		})
	}
	return count
}
