package wire

import (
	"sync/atomic"
	"time"
)

const (
	// behindFor is how long a reader may work without catching up.
	behindFor = 250 * time.Millisecond
	// A read of fullRead octets means that more waits in the socket. One of largeRead may too,
	// since TCP gives a slow reader a small window. A smaller read means that the reader has caught up.
	fullRead  = MaxFrame - 1<<10
	largeRead = 8 << 10
)

// lag tells whether frames arrive faster than they are handled: when a full read is followed by large
// ones for behindFor, or two large reads in a row each take as long. One slow read may be only a pause of the machine.
type lag struct {
	// since is nil while the reader keeps up.
	since atomic.Pointer[time.Time]

	// The rest belongs to the reader. began is zero unless it is in a large read.
	began time.Time
	// backlog is set from a full read until a small one, and slow after a large read that took behindFor.
	backlog, slow bool
}

func (l *lag) read(octets int) {
	if octets < largeRead {
		l.began = time.Time{}
		l.backlog = false
		l.slow = false
		l.since.Store(nil)
		return
	}
	now := time.Now()
	l.began = now
	if !l.backlog && (l.slow || octets >= fullRead) {
		l.since.Store(&now)
	}
	l.backlog = l.backlog || octets >= fullRead
}

func (l *lag) handled() {
	l.slow = !l.began.IsZero() && time.Since(l.began) > behindFor
	if !l.backlog {
		l.since.Store(nil)
	}
}

func (l *lag) behind() bool {
	since := l.since.Load()
	return since != nil && time.Since(*since) > behindFor
}
