package gateway

import (
	"cmp"
	"context"
	"log/slog"
	"maps"
	"slices"
	"sync"

	"github.com/starhash/starhash/internal/gateway/wire"
	"github.com/starhash/starhash/internal/ussd"
)

type (
	// Frame is one message on a link, decoded for a person.
	Frame = wire.Frame
	// Field is a named value of a Frame.
	Field = wire.Field
)

// The directions of a Frame.
const (
	In  = wire.In
	Out = wire.Out
)

// Pool keeps a link open for each of a set of accounts.
type Pool struct {
	handler ussd.Handler
	log     *slog.Logger
	tap     wire.Tap
	// abort cuts short the closing of every link.
	aborted context.Context
	abort   context.CancelFunc
	running sync.WaitGroup

	mu      sync.RWMutex
	entries map[string]*entry
	closed  bool
	// leaving holds the accounts that were removed and whose links are still closing.
	leaving map[string]*entry
}

// NewPool makes an empty pool whose links report to handler.
func NewPool(handler ussd.Handler, log *slog.Logger) *Pool {
	p := &Pool{handler: handler, log: log, entries: map[string]*entry{}, leaving: map[string]*entry{}}
	p.aborted, p.abort = context.WithCancel(context.Background())
	return p
}

// Sync makes the pool hold exactly these accounts, and returns at once. Accounts
// that have not changed keep their links; one that has changed closes its link, then opens another.
// Those named in standby have a link, but it is not connected.
func (p *Pool) Sync(accounts []Account, standby ...string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.closed {
		return
	}
	maps.DeleteFunc(p.leaving, func(_ string, e *entry) bool { return e.ended() })
	wanted := make(map[string]Account, len(accounts))
	for _, account := range accounts {
		wanted[account.Name] = account
	}
	for name, e := range p.entries {
		if account, ok := wanted[name]; !ok || !account.equal(e.account) || e.standby != slices.Contains(standby, name) {
			e.stop()
			p.leaving[name] = e
			delete(p.entries, name)
		}
	}
	for name, account := range wanted {
		if p.entries[name] == nil {
			previous := p.leaving[name]
			e := newEntry(p, account, slices.Contains(standby, name), previous)
			p.entries[name] = e
			p.running.Go(func() { e.run(p.aborted, previous) })
		}
	}
}

// Link returns the link of an account that is valid and enabled, connected or not.
// An account gets a new link each time that it changes.
func (p *Pool) Link(name string) (ussd.Link, bool) {
	p.mu.RLock()
	defer p.mu.RUnlock()
	if e := p.entries[name]; e != nil && e.link != nil {
		return e.link, true
	}
	return nil, false
}

// Status describes every account, in the order of their names.
func (p *Pool) Status() []Status {
	p.mu.RLock()
	defer p.mu.RUnlock()
	all := make([]Status, 0, len(p.entries))
	for _, e := range p.entries {
		all = append(all, e.status())
	}
	slices.SortFunc(all, func(a, b Status) int { return cmp.Compare(a.Account, b.Account) })
	return all
}

// SetTap shows tap every message in or out, until it is set to nil. It runs while
// the link is locked, so it must neither block nor call a link.
func (p *Pool) SetTap(tap func(Frame)) {
	if tap == nil {
		p.tap.Store(nil)
	} else {
		p.tap.Store(&tap)
	}
}

// Close sends what is queued and closes every link. If ctx ends first, it
// drops the connections and returns ctx's error. Nothing is reported afterwards.
func (p *Pool) Close(ctx context.Context) error {
	p.mu.Lock()
	p.closed = true
	for _, e := range p.entries {
		e.stop()
	}
	p.mu.Unlock()
	inTime := context.AfterFunc(ctx, p.abort)
	defer p.abort()
	p.running.Wait()
	if !inTime() {
		return ctx.Err()
	}
	return nil
}
