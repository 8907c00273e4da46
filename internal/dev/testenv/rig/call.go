package rig

import (
	"context"
	"strings"
	"testing"

	"github.com/starhash/starhash/internal/dev/testenv"
	"github.com/starhash/starhash/internal/simulator"
)

// Call is a subscriber's side of a dialogue. Its methods end the test if no screen comes.
type Call struct {
	Handset *simulator.Handset
	// Screen is the latest.
	Screen simulator.Screen
	t      testing.TB
}

// Dial begins a dialogue and waits for its first screen.
func (r *Rig) Dial(g *simulator.Gateway, msisdn, dial string, options ...simulator.Option) *Call {
	r.T.Helper()
	c := r.Handset(g, msisdn, options...)
	return c.await(func(ctx context.Context) (simulator.Screen, error) { return c.Handset.Dial(ctx, dial) })
}

// Handset returns a subscriber who has not dialled, and can Wait for a push.
func (r *Rig) Handset(g *simulator.Gateway, msisdn string, options ...simulator.Option) *Call {
	return &Call{Handset: g.Handset(msisdn, options...), t: r.T}
}

// Type answers one screen after another.
func (c *Call) Type(answers ...string) *Call {
	c.t.Helper()
	for _, answer := range answers {
		c.await(func(ctx context.Context) (simulator.Screen, error) { return c.Handset.Answer(ctx, answer) })
	}
	return c
}

// Wait takes a screen that needs no answer first: a push, or what follows a notice.
func (c *Call) Wait() *Call {
	c.t.Helper()
	return c.await(c.Handset.Wait)
}

func (c *Call) await(next func(context.Context) (simulator.Screen, error)) *Call {
	c.t.Helper()
	ctx, cancel := context.WithTimeout(c.t.Context(), testenv.Patience)
	defer cancel()
	screen, err := next(ctx)
	if err != nil {
		c.t.Fatalf("no screen after %q: %v", c.Screen.Text, err)
	}
	c.Screen = screen
	return c
}

// Shows requires the screen to contain a text, and the dialogue to go on.
func (c *Call) Shows(text string) *Call {
	c.t.Helper()
	return c.require(text, false)
}

// Ends requires the screen to contain a text, and to be the last.
func (c *Call) Ends(text string) *Call {
	c.t.Helper()
	return c.require(text, true)
}

func (c *Call) require(text string, last bool) *Call {
	c.t.Helper()
	if !strings.Contains(c.Screen.Text, text) || c.Screen.Last != last {
		c.t.Fatalf("the screen is %q (last: %v); want %q (last: %v)", c.Screen.Text, c.Screen.Last, text, last)
	}
	return c
}
