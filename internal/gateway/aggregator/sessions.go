package aggregator

import (
	"hash/maphash"
	"sync"
	"sync/atomic"
	"time"

	"github.com/starhash/starhash/internal/gateway/wire"
	"github.com/starhash/starhash/internal/ussd"
)

const (
	// A session that has ended keeps its last screen for at least keepScreens, unless maxScreens others end sooner.
	keepScreens = 20 * time.Second
	maxScreens  = 100_000
	// Its id is known for at least keepIDs, or maxIDs others, so that a late request is not taken for a dial.
	keepIDs = 10 * time.Minute
	maxIDs  = 1_000_000
)

// seed keys every hash. It never leaves the process, so a hash of a PIN cannot be tried against guesses.
var seed = maphash.MakeSeed()

func hash(text string) uint64 { return maphash.String(seed, text) }

// serials numbers the dialogues of all links.
var serials atomic.Uint64

// session is a dialogue as the aggregator sees it. It holds nothing that was typed.
type session struct {
	// name is the hash of its id, or of its number if it has no id.
	name   uint64
	hasID  bool
	serial uint64
	msisdn string
	// dial is the hash of the dial string.
	dial uint64
	// last is the latest request that ran, and answered says that it was not the dial.
	last     fingerprint
	answered bool
	ended    bool
	turn     int
	// asksSecret is set if the answer to the latest screen is secret, and gaveSecret if that in last was.
	asksSecret, gaveSecret bool

	// reply is the reply to last, and shownAt its time, which is zero until there is one.
	reply   Answer
	shownAt time.Time
	// ready is closed then. It is nil unless a request waits.
	ready   chan struct{}
	waiting int
	// missed is set while the reply has been written to nobody, because the aggregator had gone.
	missed bool
	// watch is nil unless the reply awaits a receipt.
	watch *watch
}

func (s *session) running() bool { return s.shownAt.IsZero() }

// dialogue addresses the session in an event.
func (s *session) dialogue() ussd.Dialogue {
	return ussd.Dialogue{Key: ussd.Key{ID: s.serial}, MSISDN: s.msisdn, Wire: [2]uint32{uint32(s.name >> 32), uint32(s.name)}}
}

// sessions holds an account's sessions on one node. No other lock is taken while its own is held.
type sessions struct {
	mu    sync.Mutex
	open  wire.Table[uint64, *session]
	ended recent[*session]
	// seen has the ids of ended sessions, each mixed with its number, since gateways reuse ids.
	seen    recent[struct{}]
	watches watches
}

func newSessions() *sessions {
	return &sessions{
		open:  wire.NewTable[uint64, *session](),
		ended: recent[*session]{keep: keepScreens, most: maxScreens},
		seen:  recent[struct{}]{keep: keepIDs, most: maxIDs},
	}
}

func nameOf(p *Press) uint64 {
	if p.Session == "" {
		return ^hash(p.MSISDN)
	}
	return hash(p.Session)
}

// find returns the session of a request, open or lately ended, or nil. It needs the lock.
func (t *sessions) find(p *Press) *session {
	name := nameOf(p)
	s := t.open.M[name]
	if s == nil {
		s, _ = t.ended.get(name)
	}
	if s == nil || p.MSISDN != "" && p.MSISDN != s.msisdn {
		return nil
	}
	return s
}

// wasSeen reports whether a request's session ended a while ago. It needs the lock.
func (t *sessions) wasSeen(p *Press) bool {
	_, seen := t.seen.get(nameOf(p) ^ hash(p.MSISDN))
	return seen
}

// show gives a session its reply, and ends it if that is the last. It needs the lock.
func (t *sessions) show(s *session, answer Answer) {
	s.reply = answer
	s.shownAt = time.Now()
	if s.ready != nil {
		close(s.ready)
		s.ready = nil
	}
	if answer.Open || s.ended {
		return
	}
	s.ended = true
	delete(t.open.M, s.name)
	t.ended.put(s.name, s)
	if s.hasID {
		t.seen.put(s.name^hash(s.msisdn), struct{}{})
	}
}

// reply takes the engine's reply. Only a release may come when no request is waiting.
func (t *sessions) reply(d ussd.Dialogue, answer Answer, reply *ussd.Reply) error {
	t.mu.Lock()
	defer t.mu.Unlock()
	s := t.open.M[uint64(d.Wire[0])<<32|uint64(d.Wire[1])]
	switch {
	case s == nil || s.serial != d.Key.ID:
		return ussd.ErrClosed
	case !s.running() && reply.Kind != ussd.Release:
		return ussd.ErrOutOfTurn
	case reply.Watch != nil:
		s.watch = t.watches.add(reply.Watch)
	}
	s.asksSecret = reply.Secret
	t.show(s, answer)
	return nil
}

func (t *sessions) count() int {
	t.mu.Lock()
	defer t.mu.Unlock()
	return len(t.open.M)
}

// age forgets ended sessions. The engine ends every open one, by its timers if need be.
func (t *sessions) age(now time.Time) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.open.Shrink()
	t.ended.age(now)
	t.seen.age(now)
}

// recent is a map that forgets in two generations, so that nothing has to be searched.
type recent[V any] struct {
	keep time.Duration
	most int

	newer, older map[uint64]V
	turnedAt     time.Time
}

func (r *recent[V]) get(key uint64) (V, bool) {
	value, found := r.newer[key]
	if !found {
		value, found = r.older[key]
	}
	return value, found
}

func (r *recent[V]) put(key uint64, value V) {
	if len(r.newer) >= r.most {
		r.turn(time.Now())
	}
	if r.newer == nil {
		r.newer = map[uint64]V{}
	}
	r.newer[key] = value
}

func (r *recent[V]) age(now time.Time) {
	if now.Sub(r.turnedAt) >= r.keep {
		r.turn(now)
	}
}

func (r *recent[V]) turn(now time.Time) {
	r.newer, r.older = nil, r.newer
	r.turnedAt = now
}
