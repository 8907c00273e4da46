package engine

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/dialog"
	"github.com/starhash/starhash/internal/service"
	"github.com/starhash/starhash/internal/ussd"
)

// maxSwitches stops menus that hand a dialogue round in a circle.
const maxSwitches = 5

// detach runs slow work without the session's lock. What the work returns then
// runs with the lock, whether or not the subscriber is still there.
func (s *session) detach(work func() (then func())) {
	if s.copied && s.shared() {
		s.afterCopy(awaitingEffect, func() { s.spawn(work) })
	} else {
		s.spawn(work)
	}
}

func (s *session) spawn(work func() (then func())) {
	s.awaiting = awaitingEffect
	go func() {
		then := func() { s.release(Failed, ussd.Cause{Words: "a fault in Starhash; see its log"}) }
		defer func() {
			if cause := recover(); cause != nil {
				s.engine.logPanic(cause)
			}
			s.wake(then)
		}()
		then = work()
	}()
}

// resume gives the dialogue an effect's outcome. Once the subscriber has gone,
// it goes on only to deliver what has been paid for.
func (s *session) resume(input dialog.Input) {
	if !s.over || s.owed != nil {
		s.advance(input)
	}
}

// effectContext ends early enough for a screen to reach the gateway in time.
// A delivery has no such deadline: it matters more than the screen.
func (s *session) effectContext() (context.Context, context.CancelFunc) {
	if s.owed != nil {
		return context.WithCancel(context.Background())
	}
	patience := s.link.Profile().ReplyTimeout
	return context.WithDeadline(context.Background(), s.turnBegan.Add(patience-min(patience/5, 2*time.Second)))
}

func (s *session) call(call *dialog.Call) {
	s.request(call.Service, call.Method+" "+call.PublicPath, func(ctx context.Context, client *service.Client) (dialog.Input, error) {
		return client.Call(ctx, call)
	})
}

func (s *session) forward(forward *dialog.Forward) {
	s.request(forward.Service, "forward", func(ctx context.Context, client *service.Client) (dialog.Input, error) {
		return client.Forward(ctx, forward)
	})
}

func (s *session) request(name, what string, send func(context.Context, *service.Client) (dialog.Input, error)) {
	client := s.config.Services[name]
	ctx, cancel := s.effectContext()
	s.detach(func() func() {
		defer cancel()
		began := time.Now()
		input, err := dialog.Failed(), errors.New("the service is not defined, or its settings cannot be read")
		if client != nil {
			input, err = send(ctx, client)
		}
		took := time.Since(began)
		for _, observer := range s.engine.observers {
			observer.Called(name, took, err)
		}
		return func() {
			outcome := "succeeded"
			if err != nil {
				outcome = "failed: " + err.Error()
			}
			s.note(Called, fmt.Sprintf("%s %s, %d ms, %s", name, what, took.Milliseconds(), outcome))
			s.resume(input)
		}
	})
}

// switchTo hands the dialogue to another service: through the gateway if its
// protocol can, and otherwise to one of our own codes.
func (s *session) switchTo(target ussd.Switch) {
	detail := "switched to " + target.Code
	if s.over {
		return
	}
	if s.link.Profile().CanSwitch {
		if s.link.Switch(s.dialogue, target) == nil {
			s.owed.settle(billing.Delivered)
			s.end(Switched, detail)
			return
		}
	} else if dial, err := ussd.ParseDial(target.Code); err == nil && s.switches < maxSwitches && s.decide(dial).Menu != "" {
		s.record.Outcome, s.record.Detail, s.record.Duration = Switched, detail, time.Since(StartOf(s.record.ID))
		s.finishSteps()
		s.file()
		s.record, s.program = s.newRecord(), nil
		s.switches++
		decision := s.route(target.Code)
		s.open(decision.Menu, decision.Rest, map[string]any{"pass": target.Text})
		return
	}
	s.advance(dialog.Failed())
}
