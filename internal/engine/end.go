package engine

import (
	"cmp"
	"strings"
	"time"

	"github.com/starhash/starhash/internal/menu/dialog"
	"github.com/starhash/starhash/internal/ussd"
)

// release ends the dialogue from our side, without a screen.
func (s *session) release(outcome Outcome, cause ussd.Cause) {
	if !s.state.over() {
		sendRelease(s.link, s.dialogue, cause)
	}
	s.reportPush(false, cause)
	s.end(outcome, cause.Words)
}

func sendRelease(link ussd.Link, dialogue ussd.Dialogue, cause ussd.Cause) {
	// If this cannot be sent, the gateway's own timer ends the dialogue.
	_ = link.Send(dialogue, ussd.Reply{Kind: ussd.Release, Cause: cause})
}

// end notes that the dialogue is over. The record waits for an effect that is under way.
func (s *session) end(outcome Outcome, detail string) {
	if !s.state.over() {
		s.conclude(ussd.Reply{Kind: ussd.Release}, outcome, detail)
	}
	s.finishIfDone()
}

// endAfter is end for an open session that has sent its last screen, or a switch, whose reply is zero.
// If the session costs money, its record waits to hear whether the gateway refuses that.
func (s *session) endAfter(reply ussd.Reply, outcome Outcome, detail string) {
	s.conclude(reply, outcome, detail)
	if s.bought != nil && s.bought.sent != nil {
		s.moveTo(holdingRecord)
		time.AfterFunc(lastScreenHold, func() { s.locked(s.stopHolding) })
	}
	s.finishIfDone()
}

func (s *session) stopHolding() {
	if s.state == holdingRecord {
		s.moveTo(ending)
		s.finishIfDone()
	}
}

// conclude closes the session and gives it its outcome. A repeat of its dial will get reply.
func (s *session) conclude(reply ussd.Reply, outcome Outcome, detail string) {
	s.engine.repeats.remember(s, reply)
	s.close()
	s.engine.cluster.forget(s)
	if s.screen.ending && s.push == nil && (outcome == HungUp || outcome == TimedOut) {
		// A subscriber who leaves between the pages of a last screen has still completed the menu.
		outcome, detail = Completed, ""
	}
	if s.record.Outcome == "" {
		s.record.setOutcome(outcome, cmp.Or(detail, s.record.Detail))
	}
	s.reportPush(false, ussd.Cause{Words: detail})
}

// close stops the session from receiving or sending any more.
func (s *session) close() {
	if s.state == awaitingEffect {
		s.moveTo(endedAwaitingEffect)
	} else if !s.state.over() {
		s.moveTo(ending)
	}
	s.record.Duration = time.Since(StartOf(s.record.ID))
	s.engine.sessions.remove(s)
	s.engine.timers.stop(s)
}

// finishIfDone finishes a session that is over and waits for nothing.
func (s *session) finishIfDone() {
	// Paid means delivered, so a subscriber who leaves at "Please wait" still gets the call.
	for s.state == ending && s.bought.waitsAtNotice() && s.program != nil && !s.shared.moved {
		s.advance(dialog.Input{Gone: true})
	}
	if s.state != ending {
		return
	}
	s.moveTo(finished)
	defer s.engine.unfinished.Add(-1)
	s.bought.close()
	if !s.shared.moved {
		s.queueRecord()
	}
}

// queueRecord completes the record and queues it for the database.
func (s *session) queueRecord() {
	if s.program != nil {
		s.record.Language = s.menuState.Language()
		if parts := s.menuState.DialParts(); len(parts) > 0 {
			s.record.Dial = strings.TrimSuffix(s.record.Code, "#") + "*" + strings.Join(parts, "*") + "#"
		}
		s.engine.memory.keepPlace(s)
		codeRulesOf(s).chargeTime(s)
		s.reportEnd()
	}
	for _, observer := range s.engine.observers {
		observer.Ended(s.record)
	}
	s.engine.records.Add(s.record)
}
