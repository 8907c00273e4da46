package bind

import "sync"

// activeAddress keeps an account's connections at one address. A transmitter at the first
// and a receiver at the standby would answer one gateway's sessions to the other.
type activeAddress struct {
	mu      sync.Mutex
	address string
	bound   int
}

// allows reports whether no connection is bound at another address.
func (a *activeAddress) allows(address string) bool {
	a.mu.Lock()
	defer a.mu.Unlock()
	return a.bound == 0 || a.address == address
}

// join counts a bind, unless another connection has bound elsewhere meanwhile.
func (a *activeAddress) join(address string) bool {
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.bound > 0 && a.address != address {
		return false
	}
	a.address = address
	a.bound++
	return true
}

func (a *activeAddress) leave() {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.bound--
}
