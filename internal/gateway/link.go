package gateway

import (
	"context"
	"log/slog"
	"maps"
	"sync"
	"time"

	"github.com/starhash/starhash/internal/gateway/wire"
)

// partingLimit bounds each step of leaving a gateway: the flush, and the unbind.
const partingLimit = 3 * time.Second

// link is one version of one account, and the connections that serve it.
type link struct {
	account Account
	log     *slog.Logger
	// adapter is nil if the account is disabled or invalid; invalid then says why.
	adapter     wire.Adapter
	invalid     string
	standby     bool
	connections []*connection
	site        site

	stopping context.Context
	stop     context.CancelFunc
	done     chan struct{}
}

func newLink(pool *Pool, account Account, standby bool) *link {
	account.Settings = maps.Clone(account.Settings)
	l := &link{account: account, standby: standby, log: pool.log.With("account", account.Name), done: make(chan struct{})}
	l.stopping, l.stop = context.WithCancel(context.Background())
	if account.Disabled {
		return l
	}
	if faults := account.Validate(); len(faults) > 0 {
		l.invalid = faults[0].Error()
		l.log.Error("account not valid", "problem", l.invalid)
		return l
	}
	l.adapter = account.adapter(pool.handler, &pool.tap)
	if standby {
		return l
	}
	for slot, role := range l.adapter.Roles() {
		c := newConnection(account, l.adapter, slot, &l.site, l.log)
		if c.status.Role = role; role == "receiver" {
			transmitter := l.connections[slot-1]
			c.wakeOther, transmitter.wakeOther = transmitter.wake, c.wake
		}
		l.connections = append(l.connections, c)
	}
	return l
}

func (l *link) ended() bool {
	select {
	case <-l.done:
		return true
	default:
		return false
	}
}

// run serves the account until it is stopped. It first lets the account's
// previous link unbind, since many gateways allow a login only once.
func (l *link) run(aborted context.Context, previous *link) {
	defer close(l.done)
	if previous != nil {
		<-previous.done
	}
	if l.connections == nil || l.stopping.Err() != nil {
		return
	}
	unbinding, unbind := context.WithCancel(aborted)
	var connections sync.WaitGroup
	for _, c := range l.connections {
		connections.Go(func() { c.keep(unbinding, aborted) })
	}
	ticker := time.NewTicker(wire.TickEvery)
	defer ticker.Stop()
	for l.stopping.Err() == nil {
		<-ticker.C
		l.adapter.Tick(time.Now())
	}
	for limit := time.Now().Add(partingLimit); !l.adapter.Flushed() && aborted.Err() == nil && time.Now().Before(limit); {
		<-ticker.C
		l.adapter.Tick(time.Now())
	}
	unbind()
	connections.Wait()
	l.adapter.Close()
}
