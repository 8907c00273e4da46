package simulator

import (
	"context"
	"errors"
	"strings"
	"time"

	"github.com/starhash/starhash/internal/gateway/wire"
	"github.com/starhash/starhash/internal/ussd"
)

const (
	maxHandsets = 2 * maxSessions
	maxUnread   = 8
	maxDigits   = 20
)

// Errors of a Handset.
var (
	ErrNotBound   = errors.New("no application is bound to the gateway")
	ErrNoDialogue = errors.New("no screen is waiting for an answer")
	ErrReleased   = errors.New("the application ended the dialogue without a screen")
	ErrRefused    = errors.New("the gateway refused the application's message")
	ErrTimedOut   = errors.New("the dialogue timed out")
	ErrLinkLost   = errors.New("the gateway lost its connection to the application")
	ErrTooLong    = errors.New("that is more than a handset can send")

	errFull     = errors.New("the simulated gateway has too many dialogues open")
	errIdentity = errors.New("an IMSI, HLR or VLR is at most 20 digits")
)

// Screen is what a handset shows.
type Screen struct {
	Text string
	// Last marks the screen that ends the dialogue.
	Last bool
	// Notice marks a screen that takes no answer. The handset acknowledges it by
	// itself, and Wait gives any screen that follows.
	Notice bool
	// Pushed marks a dialogue that the application began.
	Pushed bool
	// Language is the language that the application named, if any.
	Language string
}

// Handset is a subscriber's phone. It holds one dialogue at a time.
type Handset struct {
	gateway *Gateway
	msisdn  string
	arrived chan struct{}

	// The gateway's lock guards the rest.
	traits      traits
	session     *session
	lastSession uint32
	unread      []arrival
}

type arrival struct {
	screen Screen
	err    error
}

// Handset returns the handset of a number, with these options in place of any
// that it had. A number that is pushed to first gets a handset with none.
func (g *Gateway) Handset(msisdn string, options ...Option) *Handset {
	g.mu.Lock()
	defer g.mu.Unlock()
	h := g.handset(strings.TrimPrefix(msisdn, "+"))
	h.traits = traits{}
	for _, option := range options {
		option(&h.traits)
	}
	return h
}

func (g *Gateway) handset(msisdn string) *Handset {
	h := g.handsets[msisdn]
	if h == nil {
		h = &Handset{gateway: g, msisdn: msisdn, arrived: make(chan struct{}, 1)}
		g.register(h)
	}
	return h
}

// register adds a handset. If the table is full it drops an idle one, which is added again when it dials.
func (g *Gateway) register(h *Handset) {
	for number, other := range g.handsets {
		if len(g.handsets) < maxHandsets {
			break
		}
		if other.session == nil {
			delete(g.handsets, number)
		}
	}
	g.handsets[h.msisdn] = h
}

// Dial hangs up any dialogue, begins one, and waits for its first screen.
func (h *Handset) Dial(ctx context.Context, dial string) (Screen, error) {
	if err := h.dial(dial); err != nil {
		return Screen{}, err
	}
	return h.Wait(ctx)
}

// CheckNumber says why no handset could have a number.
func CheckNumber(msisdn string) error {
	msisdn = strings.TrimPrefix(msisdn, "+")
	if len(msisdn) > maxDigits || !ussd.IsDigits(msisdn) {
		return ussd.ErrNumber
	}
	return nil
}

func (h *Handset) dial(dial string) error {
	if err := CheckNumber(h.msisdn); err != nil {
		return err
	}
	dial = strings.TrimSpace(dial)
	if _, err := ussd.ParseDial(dial); err != nil || !strings.ContainsAny(dial[:1], "*#") || !wire.Printable(dial) {
		return ussd.ErrDial
	}
	g := h.gateway
	g.mu.Lock()
	defer g.mu.Unlock()
	for _, identity := range []string{h.traits.imsi, h.traits.hlr, h.traits.vlr} {
		if identity != "" && (len(identity) > maxDigits || !ussd.IsDigits(identity)) {
			return errIdentity
		}
	}
	if err := g.protocol.check(dial); err != nil {
		return err
	}
	g.handset(h.msisdn).hangUp()
	g.register(h)
	switch {
	case !g.ready():
		return ErrNotBound
	case len(g.sessions.M) >= maxSessions:
		return errFull
	}
	s := g.open(h)
	h.unread = nil
	s.dial = dial
	s.phase1 = h.traits.phase == ussd.Phase1
	g.protocol.begin(s)
	return nil
}

// Answer types an answer to the screen, and waits for the next.
func (h *Handset) Answer(ctx context.Context, text string) (Screen, error) {
	if err := h.Type(text); err != nil {
		return Screen{}, err
	}
	return h.Wait(ctx)
}

// Type is Answer without the wait.
func (h *Handset) Type(text string) error {
	g := h.gateway
	g.mu.Lock()
	defer g.mu.Unlock()
	s := h.session
	if s == nil || s.turn != subscriber {
		if last := len(h.unread) - 1; last >= 0 && h.unread[last].err != nil {
			err := h.unread[last].err
			h.unread = nil
			return err
		}
		return ErrNoDialogue
	}
	if err := g.protocol.check(text); err != nil {
		return err
	}
	h.unread = nil
	s.turn = application
	s.since = time.Now()
	g.protocol.answer(s, text)
	return nil
}

// HangUp leaves the dialogue, if there is one.
func (h *Handset) HangUp() {
	h.gateway.mu.Lock()
	defer h.gateway.mu.Unlock()
	h.hangUp()
}

// TimeOut has the network end the dialogue, as if the subscriber had taken too long.
func (h *Handset) TimeOut() {
	g := h.gateway
	g.mu.Lock()
	defer g.mu.Unlock()
	if s := h.session; s != nil {
		g.protocol.release(s, subscriberSlow)
		g.finish(s, ErrTimedOut)
	}
}

func (h *Handset) hangUp() {
	if s, g := h.session, h.gateway; s != nil {
		if !g.faults.HideHangUps {
			g.protocol.release(s, hungUp)
		}
		g.finish(s, nil)
	}
}

// Wait returns the next screen, or the reason that the dialogue ended without one.
func (h *Handset) Wait(ctx context.Context) (Screen, error) { return h.wait(ctx, false) }

// Proceed is Wait after a notice: it gives ErrReleased if the notice was the last of its dialogue.
func (h *Handset) Proceed(ctx context.Context) (Screen, error) { return h.wait(ctx, true) }

func (h *Handset) wait(ctx context.Context, needsDialogue bool) (Screen, error) {
	for {
		if next, ok := h.next(needsDialogue); ok {
			return next.screen, next.err
		}
		select {
		case <-h.arrived:
		case <-ctx.Done():
			return Screen{}, ctx.Err()
		}
	}
}

func (h *Handset) next(needsDialogue bool) (next arrival, ok bool) {
	h.gateway.mu.Lock()
	defer h.gateway.mu.Unlock()
	ok = len(h.unread) > 0
	if ok {
		next, h.unread = h.unread[0], h.unread[1:]
	} else if needsDialogue && h.session == nil {
		return arrival{err: ErrReleased}, true
	}
	return next, ok
}

func (h *Handset) receive(screen Screen, err error) {
	if len(h.unread) == maxUnread {
		h.unread = h.unread[1:]
	}
	h.unread = append(h.unread, arrival{screen, err})
	h.wake()
}

func (h *Handset) wake() {
	select {
	case h.arrived <- struct{}{}:
	default:
	}
}
