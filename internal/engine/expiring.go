package engine

import (
	"sync"
	"sync/atomic"
	"time"
)

// expiring is a map whose entries last for repeatWindow. No other lock is taken while its own is held.
type expiring[V any] struct {
	// size lets most dials pass without the lock.
	size atomic.Int64

	mu sync.Mutex
	// newer becomes older every repeatWindow, and older is then dropped. Both are nil while there are no entries.
	newer, older map[uint64]expiringEntry[V]
}

type expiringEntry[V any] struct {
	value V
	until time.Time
}

func (e *expiring[V]) put(key uint64, value V) {
	e.mu.Lock()
	defer e.mu.Unlock()
	if e.newer == nil {
		e.newer = map[uint64]expiringEntry[V]{}
		time.AfterFunc(repeatWindow, e.age)
	}
	delete(e.older, key)
	e.newer[key] = expiringEntry[V]{value, time.Now().Add(repeatWindow)}
	e.count()
}

func (e *expiring[V]) get(key uint64) (value V, found bool) {
	e.mu.Lock()
	defer e.mu.Unlock()
	entry, found := e.newer[key]
	if !found {
		entry, found = e.older[key]
	}
	return entry.value, found && time.Now().Before(entry.until)
}

func (e *expiring[V]) remove(key uint64) {
	e.mu.Lock()
	defer e.mu.Unlock()
	delete(e.newer, key)
	delete(e.older, key)
	e.count()
}

func (e *expiring[V]) empty() bool { return e.size.Load() == 0 }

func (e *expiring[V]) count() { e.size.Store(int64(len(e.newer) + len(e.older))) }

func (e *expiring[V]) age() {
	e.mu.Lock()
	defer e.mu.Unlock()
	if len(e.newer) == 0 {
		e.newer, e.older = nil, nil
	} else {
		e.newer, e.older = map[uint64]expiringEntry[V]{}, e.newer
		time.AfterFunc(repeatWindow, e.age)
	}
	e.count()
}
