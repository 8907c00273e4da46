package engine

import (
	"fmt"
	"time"

	"github.com/starhash/starhash/internal/menu/dialog"
	"github.com/starhash/starhash/internal/ussd"
)

// A gateway that has not seen our reply may send a dial again. The same id, number and dial
// string, with no answer or hang-up between, is such a repeat: it gets the screen again, and runs nothing.

const (
	// repeatWindow is how long after the screen a dial still counts as a repeat.
	repeatWindow = 5 * time.Second
	// maxIdleDials bounds the ended dials that are remembered although running them again would change nothing.
	maxIdleDials = 100_000
)

// dialState says what a repeat of a session's dial would do if it ran.
type dialState uint8

const (
	// dialDone cannot be repeated: the subscriber has answered or hung up, or the session is a push.
	dialDone dialState = iota
	// dialIdle has only shown screens.
	dialIdle
	// dialActed has charged, or called a service.
	dialActed
)

// endedDial is a dial whose session ended before the subscriber had answered.
type endedDial struct {
	dial string
	// reply is what a repeat gets. Its Kind is 0 for nothing.
	reply ussd.Reply
}

func dialHash(account string, gatewayID uint32, number string) uint64 {
	return hashOf(account, ussd.Key{ID: uint64(gatewayID), MSISDN: number})
}

// answerRepeat reports whether a dial is a repeat, and if so sends its screen again.
func (e *Engine) answerRepeat(link ussd.Link, event *ussd.Event) (repeat bool) {
	account, d := link.Profile().Account, &event.Dialogue
	if s := e.sessions.find(account, d.Key); s != nil {
		s.locked(func() {
			if repeat = s.isRepeatedBy(d); repeat {
				s.showAgain(link, d)
			}
		})
	}
	if repeat || e.endedDials.empty() {
		return repeat
	}
	ended, found := e.endedDials.get(dialHash(account, d.GatewayID, d.MSISDN))
	if !found || ended.dial != d.Dial {
		return false
	}
	if ended.reply.Kind != 0 {
		// If this cannot be sent, the gateway's own timer ends the dialogue.
		_ = link.Send(*d, ended.reply)
	}
	return true
}

func (s *session) isRepeatedBy(d *ussd.Dialogue) bool {
	if s.over || s.dial == dialDone || d.MSISDN != s.dialogue.MSISDN || d.Dial != s.dialogue.Dial {
		return false
	}
	shown := s.idleAt().Add(-s.idleTime())
	return !s.idle() || time.Since(shown) < repeatWindow
}

// showAgain answers a repeat. If the first screen has yet to be sent, that will do.
func (s *session) showAgain(link ussd.Link, d *ussd.Dialogue) {
	s.link, s.dialogue.Echo = link, d.Echo
	if !s.idle() {
		return
	}
	var env dialog.Env
	s.fill(&env)
	screen := dialog.Again(&env, &s.state).Screen
	reply := ussd.Reply{Kind: ussd.Ask, Text: screen.Text, Language: screen.Language, Again: true}
	if s.awaiting == awaitingAck {
		reply.Kind = ussd.Notify
	}
	// If this cannot be sent, the first may still arrive.
	_ = link.Send(s.dialogue, reply)
}

// rememberDial keeps the reply to a repeat, for a session that is ending. The first word stands.
func (s *session) rememberDial(reply ussd.Reply) {
	state, d, ended := s.dial, &s.dialogue, &s.engine.endedDials
	s.dial = dialDone
	// Where sessions have no id, a quick second dial looks the same, so it is turned back only if it would act.
	if state == dialActed || state == dialIdle && d.GatewayID != 0 && ended.size.Load() < maxIdleDials {
		reply.Again, reply.Watch = true, nil
		ended.put(dialHash(s.record.Account, d.GatewayID, d.MSISDN), endedDial{d.Dial, reply})
	}
}

// forgetDial lets the next dial with this id and number start afresh.
func (e *Engine) forgetDial(account string, gatewayID uint32, number string) {
	if !e.endedDials.empty() {
		e.endedDials.remove(dialHash(account, gatewayID, number))
	}
}

// act begins a charge or a call. With several nodes, a repeat of the dial may have reached
// another, so the first to ask the board runs it, and the others send the dial there.
func (s *session) act(begin func()) {
	first, board := s.dial == dialIdle, s.engine.cluster.Board
	if first {
		s.dial = dialActed
	}
	if !first || board == nil || !board.Up() {
		s.detach(begin)
		return
	}
	d := s.dialogue
	d.Serial = 0
	// The record's dial string has no secret in it, and the board does not encrypt names.
	name := fmt.Sprintf("%s/%d/%s/%s", s.record.Account, d.GatewayID, d.MSISDN, s.record.Dial)
	dial := s.engine.newRelayed(s.link, &ussd.Event{Kind: ussd.Begin, Dialogue: d, Subscriber: s.subscriber, Limits: s.limits})
	s.awaiting = awaitingEffect
	board.Claim(name, repeatWindow, dial.encode(), func(verdict Verdict) {
		s.wake(func() {
			if verdict == Moved {
				s.disown()
			} else {
				s.detach(begin)
			}
		})
	})
}
