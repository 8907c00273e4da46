package aggregator

import (
	"context"
	"net/netip"
	"time"

	"github.com/starhash/starhash/internal/gateway/protocol"
	"github.com/starhash/starhash/internal/ussd"
)

// Link is one version of an HTTP account. It is a ussd.Link and a protocol.Connector.
type Link struct {
	options protocol.Options
	profile ussd.Profile
	format  *format
	limits  ussd.Limits
	secrets secrets
	allowed []netip.Prefix

	country, noticePrompt string
	lost, late            Answer
	maxSessions           int
	dialMayEnd            bool

	// sessions and health pass from one version to the next, so that an edit or a new secret ends no session.
	sessions *sessions
	health   *health
}

func newLink(options protocol.Options) *Link {
	v := options.Values
	l := &Link{
		options: options, profile: v.Profile(options.Account), format: newFormat(v), limits: limitsOf(v), secrets: newSecrets(options),
		country: v["country"], maxSessions: v.Int("max_sessions"), dialMayEnd: v.On("dial_may_end"),
		sessions: newSessions(), health: new(health),
	}
	// Nothing follows a reply that has been written.
	l.profile.ConfirmsScreens = true
	l.allowed, _ = parseAddresses(v["allowed_addresses"])
	l.noticePrompt = l.limits.Prepare(unlessNone(v["notice_prompt"]))
	l.lost.Screen = l.limits.Clip(v["lost_screen"])
	l.late.Screen = l.limits.Clip(v["late_screen"])
	if earlier, ok := options.Earlier.(*Link); ok {
		l.sessions, l.health = earlier.sessions, earlier.health
		l.health.edited()
	}
	return l
}

// Run implements protocol.Connector. It only forgets sessions that have ended, since requests arrive through a Handler.
func (l *Link) Run(stopping, aborted context.Context) {
	tick := time.NewTicker(time.Second)
	defer tick.Stop()
	for {
		select {
		case <-stopping.Done():
			l.sessions.watches.settle(aborted)
			return
		case now := <-tick.C:
			l.sessions.age(now)
		}
	}
}

// Status implements protocol.Connector.
func (l *Link) Status() protocol.Status {
	return protocol.Status{}.WithConnections([]protocol.ConnectionStatus{l.health.status()})
}

// Profile implements ussd.Link.
func (l *Link) Profile() *ussd.Profile { return &l.profile }

// Congested implements ussd.Link. The dial that asks is already among the open sessions.
func (l *Link) Congested() bool { return l.sessions.count() > l.maxSessions }

// Room implements ussd.Link.
func (l *Link) Room(string) (ussd.Limits, error) { return l.limits, nil }

// Open implements ussd.Link.
func (l *Link) Open(string, string) (ussd.Dialogue, ussd.Limits, error) {
	return ussd.Dialogue{}, ussd.Limits{}, ussd.ErrNoPush
}

// Switch implements ussd.Link.
func (l *Link) Switch(ussd.Dialogue, ussd.Switch) error { return ussd.ErrUnsupported }

// Charge implements ussd.Link.
func (l *Link) Charge(ussd.Dialogue, ussd.Charge, func(ussd.ChargeAnswer)) error {
	return ussd.ErrUnsupported
}

// Send implements ussd.Link. It gives the reply to the request that is waiting for it.
func (l *Link) Send(d ussd.Dialogue, reply ussd.Reply) error {
	if !l.limits.Holds(reply.Text) {
		return ussd.ErrTooLong
	}
	answer := Answer{Screen: reply.Text, Open: reply.Kind == ussd.Ask || reply.Kind == ussd.Notify}
	if reply.Kind == ussd.Release {
		answer = l.lost
	}
	if reply.Kind == ussd.Notify && l.noticePrompt != "" {
		if prompted := reply.Text + "\n" + l.noticePrompt; l.limits.Holds(prompted) {
			answer.Screen = prompted
		}
	}
	answer.Watched = reply.Watch != nil
	return l.sessions.reply(d, answer, &reply)
}

// Late returns the last screen for a request whose turn may still be running.
func (l *Link) Late() Answer { return l.late }

// Lost returns the last screen for a request that has run nothing.
func (l *Link) Lost() Answer { return l.lost }
