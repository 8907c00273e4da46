package gateway

import "sync"

// site keeps an account's connections at one address. A transmitter at the first
// and a receiver at the standby would answer one gateway's sessions to the other.
type site struct {
	mu      sync.Mutex
	address string
	bound   int
}

// allows reports whether no connection is bound at another address.
func (s *site) allows(address string) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.bound == 0 || s.address == address
}

// join counts a bind, unless another connection has bound elsewhere meanwhile.
func (s *site) join(address string) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.bound > 0 && s.address != address {
		return false
	}
	s.address = address
	s.bound++
	return true
}

func (s *site) leave() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.bound--
}
