package smpp

import (
	"hash/maphash"
	"math/rand/v2"
	"sync"
	"time"

	"github.com/starhash/starhash/internal/gateway/protocol"
	"github.com/starhash/starhash/internal/gateway/wire"
	"github.com/starhash/starhash/internal/ussd"
)

// Link is the adapter of one SMPP account. A Dialogue holds all that a reply
// needs, so a session can continue on any connection.
type Link struct {
	options protocol.Options
	rules   Rules
	profile ussd.Profile
	binds   []Command
	seed    maphash.Seed
	started time.Time

	window                                int
	windowHold, submitTimeout, parkingFor time.Duration
	pushTON, pushNPI                      byte

	mu sync.Mutex
	// now is the time since started, as of the last tick.
	now time.Duration
	// peers holds the bound connections by slot.
	peers       []*peer
	connections uint32
	dialled     wire.Table[uint64, dialled]
	outbox      outbox
	pushes      pushes
	// events and calls to watchers wait here until the lock is released.
	events       []ussd.Event
	watcherCalls []func()
	frame, text  []byte
}

// NewLink makes the adapter of a valid account.
func NewLink(options protocol.Options) *Link {
	v := options.Values
	l := &Link{
		options: options, rules: NewRules(v), profile: v.Profile(options.Account),
		seed: maphash.MakeSeed(), started: time.Now(),
		// No other link, here or on another node, is likely to number a connection the same.
		connections: rand.Uint32() >> 1,
		window:      v.Int("window"), windowHold: v.Duration("window_hold"),
		submitTimeout: v.Duration("submit_timeout"), parkingFor: v.Duration("response_timeout"),
		pushTON: byte(v.Int("push_ton")), pushNPI: byte(v.Int("push_npi")),
		dialled: wire.NewTable[uint64, dialled](),
		outbox:  outbox{pace: wire.NewPace(v.Int("rate"))},
		pushes:  pushes{open: wire.NewTable[uint64, *push](), byGatewayKey: map[ussd.Key]*push{}},
		text:    make([]byte, 0, 256),
	}
	for range v.Int("connections") {
		if v["bind"] == "pair" {
			l.binds = append(l.binds, BindTransmitter, BindReceiver)
		} else {
			l.binds = append(l.binds, BindTransceiver)
		}
	}
	l.profile.ConfirmsScreens = true
	l.peers = make([]*peer, len(l.binds))
	return l
}

// Profile implements ussd.Link.
func (l *Link) Profile() *ussd.Profile { return &l.profile }

// Roles implements bind.Adapter.
func (l *Link) Roles() []string {
	roles := make([]string, len(l.binds))
	for slot, command := range l.binds {
		roles[slot] = command.String()[len("bind_"):]
	}
	return roles
}

// SilenceAdvice implements bind.Adapter.
func (l *Link) SilenceAdvice() string {
	return "check the port and TLS, and that the network allows our address"
}

// Switch implements ussd.Link. SMPP has no such message.
func (l *Link) Switch(ussd.Dialogue, ussd.Switch) error { return ussd.ErrUnsupported }

// Charge implements ussd.Link. SMPP has no such message.
func (l *Link) Charge(ussd.Dialogue, ussd.Charge, func(ussd.ChargeAnswer)) error {
	return ussd.ErrUnsupported
}

// Send implements ussd.Link.
func (l *Link) Send(d ussd.Dialogue, r ussd.Reply) error {
	if !d.Pushed && r.Kind == ussd.AskLast || d.Phase == ussd.Phase1 && r.Kind != ussd.End && r.Kind != ussd.Release {
		return ussd.ErrUnsupported
	}
	limits := l.rules.Limits
	if d.Phase == ussd.Phase1 {
		limits = Phase1Limits
	}
	if r.Kind != ussd.Release && !limits.For(r.Language).Holds(r.Text) {
		return ussd.ErrTooLong
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	if d.Pushed {
		return l.sendPushed(d, r)
	}
	s := l.outbox.newSubmit(d, r)
	s.tableKey = l.tableKey(d.Key)
	_, s.tracked = l.dialled.M[s.tableKey]
	return l.sendOrQueue(s)
}

// Congested implements ussd.Link.
func (l *Link) Congested() bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	if waiting := l.outbox.waiting; len(waiting) > wire.MaxWaiting/2 ||
		len(waiting) > 0 && l.now-waiting[0].queued > l.profile.ReplyTimeout/10 {
		return true
	}
	congested := len(l.dialled.M) >= wire.MaxSessions
	for _, p := range l.peers {
		congested = congested || p != nil && (p.conn.Congested() || p.conn.Behind())
	}
	return congested
}

// Flushed implements bind.Adapter.
func (l *Link) Flushed() bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	return len(l.outbox.waiting) == 0 || !l.canTransmit()
}

// Tick implements bind.Adapter.
func (l *Link) Tick(now time.Time) {
	l.mu.Lock()
	l.now = now.Sub(l.started)
	stale := l.now - wire.ForgetAfter
	l.dialled.Sweep(func(tableKey uint64, session dialled) bool {
		if session.lastHeard < stale {
			delete(l.dialled.M, tableKey)
		}
		return session.lastHeard < stale
	})
	l.tickPushes(stale)
	l.tickOutbox()
	l.unlockAndReport(nil)
}

// Close implements bind.Adapter.
func (l *Link) Close() {
	l.mu.Lock()
	for _, s := range l.outbox.waiting {
		l.fail(s, wire.LinkLost)
	}
	l.outbox.waiting = nil
	for _, p := range l.pushes.open.M {
		l.endPush(p, wire.LinkLost)
	}
	l.unlockAndReport(nil)
}

// unlockAndReport hands the gathered events to the handler. A reader passes in
// the slice that the last call returned, so that reporting allocates nothing.
func (l *Link) unlockAndReport(spare []ussd.Event) []ussd.Event {
	if len(l.events) == 0 && len(l.watcherCalls) == 0 {
		l.mu.Unlock()
		return spare
	}
	events, watcherCalls := l.events, l.watcherCalls
	l.events = spare[:0]
	l.watcherCalls = nil
	l.mu.Unlock()
	for _, report := range watcherCalls {
		report()
	}
	for i := range events {
		l.options.Handler.Handle(l, events[i])
	}
	return events
}

func (l *Link) released(d ussd.Dialogue, cause ussd.Cause) {
	l.events = append(l.events, ussd.Event{Kind: ussd.Released, Dialogue: d, Cause: cause})
}

// reportFate queues the call to a reply's watcher, if it has one. A watcher is called only once.
func (l *Link) reportFate(s *submit, fate ussd.Fate, cause ussd.Cause) {
	if watch := s.watch; watch != nil {
		s.watch = nil
		l.watcherCalls = append(l.watcherCalls, func() { watch.Heard(fate, cause) })
	}
}

// tableKey hashes a key to a number, which keeps the table of a million sessions
// free of pointers.
func (l *Link) tableKey(key ussd.Key) uint64 {
	if key.MSISDN == "" {
		return key.ID
	}
	return maphash.Comparable(l.seed, key)
}
