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

// serviceCall is the request of a call step or a forward step.
type serviceCall struct {
	session *session
	// what describes the request in the transcript.
	service, what string
	// client is nil if the service cannot be used.
	client   *backend.Client
	deadline time.Time
	send     func(context.Context) (dialog.Input, error)
	// delivers are the purchases whose delivery this is.
	delivers []*billing.Receipt
}

func newServiceCall(s *session, service, what string) *serviceCall {
	return &serviceCall{session: s, service: service, what: what, client: s.config.Services[service], deadline: s.effectDeadline()}
}

func startCall(s *session, call *dialog.Call) {
	call.Charges = s.bought.chargeIDs()
	c := newServiceCall(s, call.Service, call.Method+" "+cmp.Or(call.PublicPath, "/"))
	share := laneKey{menu: s.record.Menu, step: s.step, paid: s.bought.owes()}
	c.send = func(ctx context.Context) (dialog.Input, error) {
		return c.client.Call(s.engine.decodingInLane(ctx, share), call)
	}
	c.start(s.bought.deliveredBy(call.Changes, call.Last))
}

func startForward(s *session, forward *dialog.Forward) {
	forward.Charges = s.bought.chargeIDs()
	c := newServiceCall(s, forward.Service, "forward")
	c.send = func(ctx context.Context) (dialog.Input, error) { return c.client.Forward(ctx, forward) }
	c.start(s.bought.deliveredBy(true, true))
}

func (c *serviceCall) start(delivers []*billing.Receipt) {
	s := c.session
	c.delivers = delivers
	if delivers == nil {
		s.startChange(c.spawn)
		return
	}
	// A delivery call is written to the ledger before it is made, so that a record which says "not called" is true.
	s.startChange(func() { s.engine.charger.Advance(delivers, billing.CallUnanswered, c.spawn) })
}

func (c *serviceCall) spawn() { c.session.spawn(c.run) }

// run makes the request, without the session's lock.
func (c *serviceCall) run() (then func()) {
	began := time.Now()
	ctx := context.Background()
	if !c.deadline.IsZero() {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, c.deadline)
		defer cancel()
	}
	input, err := dialog.Failed(), errors.New("the service is not defined, or its settings cannot be read")
	if c.client != nil {
		input, err = c.send(ctx)
	}
	took := time.Since(began)
	progress := progressOf(input.Status)
	if c.client == nil || errors.Is(err, backend.ErrNotSent) {
		progress = billing.NotCalled
	}
	c.session.engine.charger.Advance(c.delivers, progress, func() {})
	for _, observer := range c.session.engine.observers {
		observer.Called(c.service, took, err)
	}
	return func() { c.finish(input, took, err) }
}

func (c *serviceCall) finish(input dialog.Input, took time.Duration, err error) {
	s := c.session
	outcome := "succeeded"
	if err != nil {
		outcome = "failed: " + strings.TrimPrefix(err.Error(), c.what+": ")
	}
	if err != nil && s.bought.owes() {
		s.bought.why = "the call to " + c.service + " " + outcome
	}
	s.record.noteCall(c.service, outcome, err != nil)
	s.note(s.now(), Called, fmt.Sprintf("%s %s, %d ms, %s", c.service, c.what, took.Milliseconds(), outcome))
	s.resume(input)
}
