package engine

import (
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

// dialState says what a repeat of a session's dial would do if it ran. Nodes send each other its numbers.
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

// repeats answers repeated dials.
type repeats struct {
	// ended is by dialHash.
	ended expiring[endedDial]
}

// answer reports whether a dial is a repeat, and if so sends its screen again. sameKey is the open session with its key, or nil.
func (r *repeats) answer(link ussd.Link, d *ussd.Dialogue, sameKey *session) (repeat bool) {
	if sameKey != nil {
		sameKey.locked(func() {
			repeat = isRepeat(sameKey, d)
			if repeat {
				showAgain(sameKey, link, d)
			}
		})
	}
	if repeat || r.ended.empty() {
		return repeat
	}
	ended, found := r.ended.get(dialHash(link.Profile().Account, d.GatewayID, d.MSISDN))
	if !found || ended.dial != d.Dial {
		return false
	}
	if ended.reply.Kind != 0 {
		// If this cannot be sent, the gateway's own timer ends the dialogue.
		_ = link.Send(*d, ended.reply)
	}
	return true
}

func isRepeat(s *session, d *ussd.Dialogue) bool {
	if s.state.over() || s.dial == dialDone || d.MSISDN != s.dialogue.MSISDN || d.Dial != s.dialogue.Dial {
		return false
	}
	shown := s.idleAt().Add(-s.idleTime())
	return !s.state.idle() || time.Since(shown) < repeatWindow
}

// showAgain answers a repeat. If the first screen has yet to be sent, it will be the answer.
func showAgain(s *session, link ussd.Link, d *ussd.Dialogue) {
	s.link = link
	s.dialogue.Echo = d.Echo
	if !s.state.idle() {
		return
	}
	var env dialog.Env
	s.fill(&env)
	screen := dialog.Again(&env, &s.menuState).Screen
	reply := ussd.Reply{Kind: ussd.Ask, Text: screen.Text, Language: screen.Language, Again: true}
	if s.state == awaitingAck {
		reply.Kind = ussd.Notify
	}
	// If this cannot be sent, the first may still arrive.
	_ = link.Send(s.dialogue, reply)
}

// remember keeps the reply to a repeat, for a session that is ending.
func (r *repeats) remember(s *session, reply ussd.Reply) {
	d := &s.dialogue
	// Without session ids, a quick second dial looks like a repeat. It counts as one only if the first charged or called a service.
	if s.dial == dialActed || s.dial == dialIdle && d.GatewayID != 0 && r.ended.size.Load() < maxIdleDials {
		reply.Again = true
		reply.Watch = nil
		r.ended.put(dialHash(s.record.Account, d.GatewayID, d.MSISDN), endedDial{d.Dial, reply})
	}
	s.dial = dialDone
}

// forget lets the next dial with this id and number start afresh.
func (r *repeats) forget(account string, gatewayID uint32, number string) {
	if !r.ended.empty() {
		r.ended.remove(dialHash(account, gatewayID, number))
	}
}
