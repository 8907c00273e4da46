package engine

import (
	"cmp"
	"strings"
	"time"

	"github.com/starhash/starhash/internal/ussd"
)

// release ends the dialogue from our side, without a screen.
func (s *session) release(outcome Outcome, cause ussd.Cause) {
	if !s.over {
		// If this cannot be sent, the gateway's own timer ends the dialogue.
		_ = s.link.Send(s.dialogue, ussd.Reply{Kind: ussd.Release, Cause: cause})
	}
	s.reportPush(false, cause)
	s.end(outcome, cause.Words)
}

// end notes that the dialogue is over. The record waits for an effect that is under way.
func (s *session) end(outcome Outcome, detail string) {
	if !s.over {
		s.rememberDial(ussd.Reply{Kind: ussd.Release})
		if s.close(); s.copied {
			s.engine.cluster.Board.Forget(s.name(), s.born)
		}
		if s.screen.ending && s.push == nil && (outcome == HungUp || outcome == TimedOut) {
			// Not reading every page of a last screen is not giving up.
			outcome, detail = Completed, ""
		}
		if s.record.Outcome == "" {
			s.record.Outcome, s.record.Detail = outcome, cmp.Or(detail, s.record.Detail)
		}
		s.reportPush(false, ussd.Cause{Words: detail})
	}
	s.finishIfIdle()
}

// close stops the session from hearing or saying any more.
func (s *session) close() {
	s.over, s.record.Duration = true, time.Since(StartOf(s.record.ID))
	s.engine.sessions.remove(s)
	s.engine.alarms.stop(s)
}

func (s *session) finishIfIdle() {
	if !s.over || s.recorded || s.awaiting == awaitingEffect || s.awaiting == awaitingFate {
		return
	}
	s.recorded = true
	defer s.engine.unfinished.Add(-1)
	if p := s.bought; p != nil {
		p.abandon("the session ended before the screen could be sent")
		if p.sent != nil {
			p.sent.session.Store(nil)
		}
	}
	if !s.moved {
		s.file()
	}
}

// file completes the record and queues it.
func (s *session) file() {
	if s.program != nil {
		s.record.Language = s.state.Language()
		if parts := s.state.DialParts(); len(parts) > 0 {
			s.record.Dial = strings.TrimSuffix(s.record.Code, "#") + "*" + strings.Join(parts, "*") + "#"
		}
		s.rememberPlace()
		s.chargeTime()
	}
	for _, observer := range s.engine.observers {
		observer.Ended(s.record)
	}
	s.engine.records.Add(s.record)
}
