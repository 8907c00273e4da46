package engine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/dialog"
	"github.com/starhash/starhash/internal/service"
	"github.com/starhash/starhash/internal/ussd"
)

// maxSwitches stops menus that hand a dialogue round in a circle.
const maxSwitches = 5

// detach begins slow work, which ends by calling wake whether or not the subscriber is still there.
func (s *session) detach(begin func()) {
	if s.copied && s.shared() {
		s.afterCopy(awaitingEffect, func() {
			s.awaiting = awaitingEffect
			begin()
		})
		return
	}
	s.awaiting = awaitingEffect
	begin()
}

// spawn runs work that blocks, without the session's lock. What it returns then runs with the lock.
func (s *session) spawn(work func() (then func())) {
	go func() {
		then := func() { s.release(Failed, ourFault) }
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

// effectDeadline is early enough for a screen to reach the gateway in time.
// A delivery has none: it matters more than the screen.
func (s *session) effectDeadline() time.Time {
	if s.owed != nil {
		return time.Time{}
	}
	patience := s.link.Profile().ReplyTimeout
	return s.turnBegan.Add(patience - min(patience/5, 2*time.Second))
}

func (s *session) call(call *dialog.Call) {
	s.request(call.Service, call.Method+" "+cmp.Or(call.PublicPath, "/"), func(ctx context.Context, client *service.Client) (dialog.Input, error) {
		return client.Call(ctx, call)
	})
}

func (s *session) forward(forward *dialog.Forward) {
	s.request(forward.Service, "forward", func(ctx context.Context, client *service.Client) (dialog.Input, error) {
		return client.Forward(ctx, forward)
	})
}

func (s *session) request(name, what string, send func(context.Context, *service.Client) (dialog.Input, error)) {
	client, deadline := s.config.Services[name], s.effectDeadline()
	work := func() func() {
		ctx, began := context.Background(), time.Now()
		if !deadline.IsZero() {
			var cancel context.CancelFunc
			ctx, cancel = context.WithDeadline(ctx, deadline)
			defer cancel()
		}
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
				outcome = "failed: " + strings.TrimPrefix(err.Error(), what+": ")
			}
			s.note(Called, fmt.Sprintf("%s %s, %d ms, %s", name, what, took.Milliseconds(), outcome))
			s.resume(input)
		}
	}
	s.detach(func() { s.spawn(work) })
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
			settle(&s.owed, billing.Delivered)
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
