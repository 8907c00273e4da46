package engine

import (
	"errors"

	"github.com/google/uuid"

	"github.com/starhash/starhash/internal/menu/dialog"
	"github.com/starhash/starhash/internal/ussd"
)

// Errors of Engine.Push. Each means that nothing was sent.
var (
	ErrInSession = errors.New("the subscriber is in another session")
	ErrBusy      = errors.New("no room for a push just now")
	ErrTooLong   = errors.New("the text does not fit on one screen")
)

// Push is a session that we begin: a notice, or a menu.
type Push struct {
	MSISDN string
	// Code is the service code that the push comes from.
	Code string
	// Text is the notice, unless Menu is set.
	Text      string
	Menu      string
	Variables map[string]any
	// Done is called once, when it is known whether the first screen arrived. It must not block.
	Done func(PushOutcome)
}

// PushOutcome is what became of a push.
type PushOutcome struct {
	Session   uuid.UUID
	Delivered bool
	Cause     ussd.Cause
}

// Push begins a session. Dialled sessions come first, so a congested link refuses it.
func (e *Engine) Push(link ussd.Link, push Push) (err error) {
	if e.draining.Load() || e.overloaded(link) {
		return ErrBusy
	}
	dialogue, limits, err := link.Open(push.MSISDN, push.Code)
	if err != nil {
		return err
	}
	defer func() {
		if err != nil {
			// Nothing goes to the gateway: the link only forgets the dialogue.
			sendRelease(link, dialogue, ussd.Cause{})
		}
	}()
	text := limits.Prepare(push.Text)
	if !limits.For("").Measure(text).Fits() {
		return ErrTooLong
	}
	s := e.newSession(link, dialogue, ussd.Subscriber{MSISDN: push.MSISDN}, limits)
	s.locked(func() {
		entered, _, _ := e.sessions.add(s, func(sameKey, sameNumber *session) bool { return sameKey == nil && sameNumber == nil })
		if !entered {
			err = ErrInSession
			return
		}
		e.unfinished.Add(1)
		s.push = &push
		s.record.Code, s.record.Dial = push.Code, push.Code
		if push.Menu != "" {
			s.open(push.Menu, dialog.Opening{Since: dialog.Since{Unanswered: true}}, push.Variables)
		} else {
			s.show(ussd.End, dialog.Screen{Text: text})
		}
	})
	return err
}

// reportPush tells a push's sender of its outcome, the first time that it is called.
func (s *session) reportPush(delivered bool, cause ussd.Cause) {
	if push := s.push; push != nil {
		s.push = nil
		push.Done(PushOutcome{s.record.ID, delivered, cause})
	}
}
