package engine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/engine/backend"
	"github.com/starhash/starhash/internal/menu/dialog"
)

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
	if !s.over || s.owes() {
		s.advance(input)
	}
}

// effectDeadline is early enough for a screen to reach the gateway in time.
// A delivery has none: it matters more than the screen.
func (s *session) effectDeadline() time.Time {
	if s.owes() {
		return time.Time{}
	}
	patience := s.link.Profile().ReplyTimeout
	return s.turnBegan.Add(patience - min(patience/5, 2*time.Second))
}

func (s *session) call(call *dialog.Call) {
	call.Charges = s.chargeIDs()
	receipts, till := s.deliveredBy(call), s.engine.till
	work := s.request(call.Service, call.Method+" "+cmp.Or(call.PublicPath, "/"), func(ctx context.Context, client *backend.Client) (dialog.Input, error) {
		input, err := client.Call(ctx, call)
		till.Advance(receipts, progressOf(input.Status), func() {})
		return input, err
	})
	if receipts == nil {
		s.act(func() { s.spawn(work) })
		return
	}
	// The ledger hears of a delivery call before it is made, so that a record which says "not called" is true.
	s.act(func() { till.Advance(receipts, billing.CallUnanswered, func() { s.spawn(work) }) })
}

func (s *session) forward(forward *dialog.Forward) {
	work := s.request(forward.Service, "forward", func(ctx context.Context, client *backend.Client) (dialog.Input, error) {
		return client.Forward(ctx, forward)
	})
	s.act(func() { s.spawn(work) })
}

// request returns the work of sending a request to a service, for spawn.
func (s *session) request(name, what string, send func(context.Context, *backend.Client) (dialog.Input, error)) func() func() {
	client, deadline := s.config.Services[name], s.effectDeadline()
	return func() func() {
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
			if err != nil && s.owes() {
				s.bought.why = "the call to " + name + " " + outcome
			}
			s.note(Called, fmt.Sprintf("%s %s, %d ms, %s", name, what, took.Milliseconds(), outcome))
			s.resume(input)
		}
	}
}
