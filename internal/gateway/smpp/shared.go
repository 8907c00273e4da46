package smpp

import (
	"github.com/starhash/starhash/internal/gateway/wire"
	"github.com/starhash/starhash/internal/ussd"
)

// Enter implements ussd.SharedLink.
func (l *Link) Enter(key ussd.Key) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if len(l.dialled.M) < wire.MaxSessions {
		l.outbox.order++
		l.dialled.M[l.tableKey(key)] = dialled{order: l.outbox.order, lastHeard: l.now}
	}
}

// Leave implements ussd.SharedLink.
func (l *Link) Leave(key ussd.Key) {
	l.mu.Lock()
	defer l.mu.Unlock()
	tableKey := l.tableKey(key)
	delete(l.dialled.M, tableKey)
	// Its queued screens must still be sent, so they must not look stale.
	for _, s := range l.outbox.waiting {
		s.tracked = s.tracked && s.tableKey != tableKey
	}
}

// Has implements ussd.SharedLink.
func (l *Link) Has(via uint32) bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.isBound(via)
}

// Offer implements ussd.SharedLink.
func (l *Link) Offer(event ussd.Event) (taken bool) {
	in := delivery{event: event}
	l.mu.Lock()
	if p := l.pushFor(&in, false); p != nil {
		l.deliverPushed(p, &in)
		taken = true
	}
	l.unlockAndReport(nil)
	return taken
}
