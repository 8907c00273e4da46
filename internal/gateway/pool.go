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

// Pool keeps a set of accounts bound.
type Pool struct {
	handler ussd.Handler
	log     *slog.Logger
	tap     wire.Tap
	// abort cuts short every unbind that is under way.
	aborted context.Context
	abort   context.CancelFunc
	running sync.WaitGroup

	mu     sync.RWMutex
	links  map[string]*link
	closed bool
	// leaving holds the accounts that were removed and are still unbinding.
	leaving map[string]*link
}

// NewPool makes an empty pool whose links report to handler.
func NewPool(handler ussd.Handler, log *slog.Logger) *Pool {
	p := &Pool{handler: handler, log: log, links: map[string]*link{}, leaving: map[string]*link{}}
	p.aborted, p.abort = context.WithCancel(context.Background())
	return p
}

// Sync makes the pool hold exactly these accounts, and returns at once. Accounts
// that have not changed stay bound; one that has changed unbinds, then binds anew.
// Those named in standby have a link, but do not bind.
func (p *Pool) Sync(accounts []Account, standby ...string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.closed {
		return
	}
	maps.DeleteFunc(p.leaving, func(_ string, l *link) bool { return l.ended() })
	wanted := make(map[string]Account, len(accounts))
	for _, account := range accounts {
		wanted[account.Name] = account
	}
	for name, l := range p.links {
		if account, ok := wanted[name]; !ok || !account.equal(l.account) || l.standby != slices.Contains(standby, name) {
			l.stop()
			p.leaving[name] = l
			delete(p.links, name)
		}
	}
	for name, account := range wanted {
		if p.links[name] == nil {
			l, previous := newLink(p, account, slices.Contains(standby, name)), p.leaving[name]
			p.links[name] = l
			p.running.Go(func() { l.run(p.aborted, previous) })
		}
	}
}

// Link returns the link of an account that is valid and enabled, bound or not.
// An account gets a new link each time that it changes.
func (p *Pool) Link(name string) (ussd.Link, bool) {
	p.mu.RLock()
	defer p.mu.RUnlock()
	if l := p.links[name]; l != nil && l.adapter != nil {
		return l.adapter, true
	}
	return nil, false
}

// Status describes every account, in the order of their names.
func (p *Pool) Status() []Status {
	p.mu.RLock()
	defer p.mu.RUnlock()
	all := make([]Status, 0, len(p.links))
	for _, l := range p.links {
		all = append(all, l.status())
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

// Close sends what is queued and unbinds every account. If ctx ends first, it
// drops the connections and returns ctx's error. Nothing is reported afterwards.
func (p *Pool) Close(ctx context.Context) error {
	p.mu.Lock()
	p.closed = true
	for _, l := range p.links {
		l.stop()
	}
	p.mu.Unlock()
	inTime := context.AfterFunc(ctx, p.abort)
	defer p.abort()
	if p.running.Wait(); !inTime() {
		return ctx.Err()
	}
	return nil
}
