package aggregator

import (
	"sync"
	"sync/atomic"
	"time"

	"github.com/starhash/starhash/internal/gateway/protocol"
)

// strayWithin is how near to a good request an unreadable one is taken for a stray, and not for the wrong dialect.
const strayWithin = time.Minute

// health is what one node has seen of an account's requests.
type health struct {
	// lastRead is in Unix microseconds.
	lastRead atomic.Int64
	in, out  atomic.Uint64

	mu sync.Mutex
	// lastUnread is the time of the latest request that had the secret and could not be read.
	lastUnread time.Time
	mismatch   string
	// refusal is the latest of any kind.
	refusal   string
	refusedAt time.Time
}

func (h *health) read(now time.Time) {
	h.lastRead.Store(now.UnixMicro())
	h.in.Add(1)
}

func (h *health) unread(now time.Time, why string) {
	h.in.Add(1)
	h.mu.Lock()
	defer h.mu.Unlock()
	h.lastUnread, h.mismatch = now, why
	h.refusedAt, h.refusal = now, why
}

// refused notes a request that anyone could have sent, and so changes no state.
func (h *health) refused(now time.Time, why string) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.refusedAt, h.refusal = now, why
}

// edited forgets what was refused under the account's last settings.
func (h *health) edited() {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.lastUnread, h.mismatch = time.Time{}, ""
	h.refusedAt, h.refusal = time.Time{}, ""
}

func (h *health) status() protocol.ConnectionStatus {
	h.mu.Lock()
	defer h.mu.Unlock()
	s := protocol.ConnectionStatus{
		Role: protocol.Endpoint, State: protocol.Waiting, In: h.in.Load(), Out: h.out.Load(),
		LastError: h.refusal, LastErrorAt: h.refusedAt,
	}
	if micros := h.lastRead.Load(); micros != 0 {
		s.State = protocol.Bound
		s.LastRequest = time.UnixMicro(micros)
	}
	if h.lastUnread.After(s.LastRequest.Add(strayWithin)) {
		s.State = protocol.Mismatched
		s.LastError, s.LastErrorAt = h.mismatch, h.lastUnread
	}
	if h.lastUnread.After(s.LastRequest) {
		s.LastRequest = h.lastUnread
	}
	return s
}
