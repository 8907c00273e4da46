package ussdc

import (
	"errors"
	"hash/maphash"
	"slices"
	"sync"
	"time"

	"github.com/starhash/starhash/internal/gateway/protocol"
	"github.com/starhash/starhash/internal/gateway/wire"
	"github.com/starhash/starhash/internal/ussd"
)

var errCodeTooLong = errors.New("the service code does not fit ServiceCode; set “Code in a push or switch” (code_prefix) to preamble or digits")

// Link is the adapter of one USSDC account. A session ends with its
// connection, and its Key holds the control block id that we gave it.
type Link struct {
	options         protocol.Options
	rules           Rules
	profile         ussd.Profile
	responseTimeout time.Duration
	started         time.Time

	mu sync.Mutex
	// now is the time since started, as of the last tick.
	now time.Duration
	// peers holds the connections by slot, from their bind until they are lost.
	peers    []*peer
	lastSlot int
	sessions wire.Table[uint32, session]
	charges  charges
	watches  watches
	seed     maphash.Seed
	pace     wire.Pace
	waiting  []waiting
	// reports waits here until the lock is released.
	reports     []report
	frame, text []byte
}

// session has no pointer in it, so that a million cost the collector nothing.
type session struct {
	// theirs is the gateway's id; a push has none until the handset answers.
	theirs  uint32
	touched uint32 // seconds of Link.now
	// dial is a hash of the number and the dial string, until the subscriber answers.
	dial    uint32
	slot    uint8
	version byte
	// awaits is the reply that the handset has yet to answer, or 0.
	awaits ussd.ReplyKind
	pushed bool
	// unopened marks a push whose Begin has not been sent.
	unopened     bool
	hasGatewayID bool
	// charged is set while a charge has no answer.
	charged bool
	// code is the ServiceCode of the Begin, which End repeats.
	code [21]byte
}

// report is either an event for the handler, or a call to a watcher or a charge's answer function.
type report struct {
	event ussd.Event
	call  func()
}

// NewLink makes the adapter of a valid account.
func NewLink(options protocol.Options) *Link {
	v := options.Values
	l := &Link{
		options: options, rules: NewRules(options.Dialect, v), profile: v.Profile(options.Account),
		responseTimeout: v.Duration("response_timeout"), started: time.Now(),
		peers:    make([]*peer, v.Int("connections")),
		sessions: wire.NewTable[uint32, session](),
		charges:  charges{open: map[uint32]*charge{}},
		watches:  watches{byOurs: map[uint32]*watch{}, byTheirs: map[gatewayID]*watch{}},
		seed:     maphash.MakeSeed(),
		pace:     wire.NewPace(v.Int("rate")),
		text:     make([]byte, 0, 256),
	}
	l.profile.CanCharge, l.profile.CanSwitch = true, true
	return l
}

// Profile implements ussd.Link.
func (l *Link) Profile() *ussd.Profile { return &l.profile }

// Roles implements bind.Adapter.
func (l *Link) Roles() []string { return slices.Repeat([]string{protocol.Transceiver}, len(l.peers)) }

// SilenceAdvice implements bind.Adapter.
func (l *Link) SilenceAdvice() string {
	return "check the port and TLS, or set “Byte order” (byte_order) to " + l.rules.otherByteOrder()
}

// Congested implements ussd.Link.
func (l *Link) Congested() bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	return len(l.waiting) > wire.MaxWaiting/2 ||
		len(l.waiting) > 0 && l.now-l.waiting[0].queued > l.profile.ReplyTimeout/10 ||
		slices.ContainsFunc(l.peers, func(p *peer) bool { return p != nil && (p.conn.Congested() || p.conn.Behind()) })
}

// Flushed implements bind.Adapter.
func (l *Link) Flushed() bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	return len(l.waiting) == 0 && len(l.charges.due) == 0
}

// Tick implements bind.Adapter.
func (l *Link) Tick(now time.Time) {
	l.mu.Lock()
	l.now = now.Sub(l.started)
	stale := l.now - wire.ForgetAfter
	l.sessions.Sweep(func(id uint32, s session) bool {
		if time.Duration(s.touched)*time.Second >= stale {
			return false
		}
		if !s.unopened {
			l.peers[s.slot].abort(id, s.theirs, StatusApplicationSlow)
		}
		l.release(id, s, wire.Forgotten)
		return true
	})
	l.tickCharges()
	l.tickWatches()
	l.drain()
	l.unlockAndReport(nil)
}

// Close implements bind.Adapter. Sessions have ended with their connections by then, so only queued messages remain.
func (l *Link) Close() {
	l.mu.Lock()
	l.drain()
	l.unlockAndReport(nil)
}

func (l *Link) unlockAndReport(spare []report) []report {
	if len(l.reports) == 0 {
		l.mu.Unlock()
		return spare
	}
	reports := l.reports
	l.reports = spare[:0]
	l.mu.Unlock()
	for i := range reports {
		if r := &reports[i]; r.call != nil {
			r.call()
		} else {
			l.options.Handler.Handle(l, r.event)
		}
	}
	if cap(reports) > 1024 {
		return nil
	}
	return reports
}

// newID gives a control block id that no session, and no charge that may yet be
// answered, is using. It stays positive for gateways that read it as signed.
func (l *Link) newID() uint32 {
	for {
		id := uint32(wire.NextID()) &^ (1 << 31)
		if _, used := l.sessions.M[id]; id != 0 && !used && l.charges.open[id] == nil {
			return id
		}
	}
}

func (l *Link) save(id uint32, s session) {
	s.touched = uint32(l.now / time.Second)
	l.sessions.M[id] = s
}

func (l *Link) forget(id uint32, s session) {
	delete(l.sessions.M, id)
	if s.hasGatewayID {
		delete(l.peers[s.slot].ours.M, s.theirs)
	}
}

// release forgets a session and tells the handler why.
func (l *Link) release(id uint32, s session, cause ussd.Cause) {
	l.forget(id, s)
	l.reports = append(l.reports, report{event: ussd.Event{
		Kind: ussd.Released, Dialogue: ussd.Dialogue{Key: keyOf(id), Pushed: s.pushed}, Cause: cause,
	}})
}

func keyOf(id uint32) ussd.Key { return ussd.Key{ID: uint64(id)} }
