package engine

import (
	"github.com/starhash/starhash/internal/engine/routing"
	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/dialog"
	"github.com/starhash/starhash/internal/ussd"
)

const dialledAgain = "a new dial took its place"

// begin starts the session of a dial.
func (e *Engine) begin(link ussd.Link, event *ussd.Event) {
	d := &event.Dialogue
	if e.repeats.answer(link, d, e.sessions.find(link.Profile().Account, d.Key)) || e.cluster.passOn(link, event) {
		return
	}
	if event.Guessed && !e.namesACode(d.Dial) {
		// It gets no record, which would keep what may be a PIN as a dial string.
		sendRelease(link, *d, ussd.Cause{Reason: ussd.TimedOut})
		return
	}
	overloaded := e.overloaded(link)
	if overloaded {
		e.overload.turnedAway.Add(1)
		if !e.overload.recorded.Allow() {
			e.turnAway(link, event)
			return
		}
	}
	s := e.newSession(link, event.Dialogue, event.Subscriber, event.Limits)
	e.unfinished.Add(1)
	s.locked(func() {
		// Only ever an older session is locked inside a newer, so this cannot deadlock.
		_, sameKey, sameNumber := e.sessions.add(s, nil)
		if sameKey != nil {
			// Whatever was sent under its key would reach the new dialogue.
			sameKey.locked(func() { sameKey.end(HungUp, dialledAgain) })
		}
		if sameNumber != nil {
			sameNumber.locked(func() { sameNumber.release(HungUp, ussd.Cause{Reason: ussd.HungUp, Words: dialledAgain}) })
		}

		e.repeats.forget(s.record.Account, s.dialogue.GatewayID, s.dialogue.MSISDN)
		decision := s.route(s.dialogue.Dial)
		switch {
		case e.draining.Load():
			s.refuse(BusyScreen, "Starhash was stopping")
		case overloaded:
			s.refuse(BusyScreen, "Starhash was overloaded")
		case decision.Menu == "":
			s.refuse(decision.Refusal, decision.Why)
		default:
			s.dial = dialIdle
			s.open(decision.Menu, dialog.Opening{Parts: decision.Rest, Since: e.switcher.takeSince(s)}, nil)
		}
	})
}

func (e *Engine) namesACode(dialled string) bool {
	dial, err := ussd.ParseDial(dialled)
	return err == nil && e.config.Load().Routes.Route(routing.Request{Dial: dial}).Code != nil
}

// route decides where a dial goes, and notes it in the record.
func (s *session) route(dialled string) routing.Decision {
	dial, err := ussd.ParseDial(dialled)
	if err != nil {
		return routing.Decision{Refusal: s.config.Routes.Unavailable(), Why: "the gateway sent no dial string"}
	}
	decision := s.config.Routes.Admit(s.config.Routes.Route(routingRequest(s, dial)), s.subscriber.MSISDN, s.turnBegan)
	s.record.setDial(dial, decision)
	return decision
}

func routingRequest(s *session, dial ussd.Dial) routing.Request {
	return routing.Request{Dial: dial, Account: s.record.Account, Subscriber: s.subscriber, Time: s.turnBegan.In(s.config.Zone)}
}

// open runs a menu, after reading the subscriber's memory if the menu uses it.
func (s *session) open(name string, opening dialog.Opening, variables map[string]any) {
	live := s.config.Menus[name]
	if live == nil {
		s.refuse(s.config.Routes.Unavailable(), "the menu "+name+" is not published")
		return
	}
	s.record.Menu, s.record.Version = name, live.Version
	program := live.Program
	if live.Draft != nil && live.Testers[s.subscriber.MSISDN] {
		program = live.Draft
		s.record.Version = 0
		s.record.Test = true
	}
	if !s.engine.memory.worthReading(s.subscriber.MSISDN, program) || !dialog.NeedsMemory(program, (*catalog)(s)) {
		s.start(program, opening, variables, dialog.Memory{})
		return
	}
	s.startEffect(func() {
		s.engine.memory.recall(s.subscriber.MSISDN, name, func(memory dialog.Memory, complete bool) {
			s.wake(func() {
				if s.state.over() {
					return
				}
				if program.Resume > 0 && (memory.Resume != nil || !complete) {
					// The place is forgotten as it is offered. Otherwise, after a crash, it could lead to a charge that has been taken.
					s.engine.memory.keep(Note{MSISDN: s.subscriber.MSISDN, Menu: name, Kind: ResumeNote})
				}
				s.start(program, opening, variables, memory)
			})
		})
	})
}

func (s *session) start(program *menu.Program, opening dialog.Opening, variables map[string]any, memory dialog.Memory) {
	s.program = program
	s.turn(move{start: menuStart{program, opening, variables, memory}})
}

// refuse answers with a last screen that is not a menu's.
func (s *session) refuse(screen, why string) {
	s.record.setOutcome(Refused, why)
	if s.dialogue.Pushed && s.record.Screens == 0 {
		s.release(Refused, ussd.Cause{Words: why})
		return
	}
	s.show(ussd.End, dialog.Screen{Text: s.limits.For("").Clip(screen)})
}
