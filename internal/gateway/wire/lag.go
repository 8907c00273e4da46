package wire

import (
	"sync/atomic"
	"time"
)

const (
	// behindFor is how long a reader may work without catching up.
	behindFor = 250 * time.Millisecond
	// A full read leaves more in the socket. A large one may too, since a reader
	// that is slow gets a small window; a smaller one has caught up.
	fullRead  = MaxFrame - 1<<10
	largeRead = 8 << 10
)

// lag tells whether frames arrive faster than they are handled: when one large read
// takes behindFor to handle, or a full one is followed by large ones for as long.
type lag struct {
	// since is nil while the reader keeps up.
	since atomic.Pointer[time.Time]
	// backlog belongs to the reader. It is set from a full read until a small one.
	backlog bool
}

func (l *lag) read(octets int) {
	if octets < largeRead {
		l.backlog = false
		l.since.Store(nil)
		return
	}
	if !l.backlog {
		now := time.Now()
		l.since.Store(&now)
	}
	l.backlog = l.backlog || octets >= fullRead
}

func (l *lag) handled() {
	if !l.backlog {
		l.since.Store(nil)
	}
}

func (l *lag) behind() bool {
	since := l.since.Load()
	return since != nil && time.Since(*since) > behindFor
}
