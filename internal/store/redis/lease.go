package redis

import (
	"context"
	"strings"
	"time"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/engine/sharing"
)

func (s *Store) keepLease() {
	tick := time.NewTicker(renewEvery)
	defer tick.Stop()
	for {
		select {
		case <-s.stopped.Done():
			return
		case <-tick.C:
			s.renew()
		}
	}
}

// renew extends the lease, learns who else is there, and takes over from those who have gone.
func (s *Store) renew() {
	s.renewing.Lock()
	defer s.renewing.Unlock()
	last := s.view.Load()
	next, silent, err := s.tryRenew(last)
	if evicted(err) {
		s.log.Error("other nodes took this one for dead, and have its sessions")
		s.view.Store(&view{self: auth.NewToken()})
		s.owner.DropShared()
		return
	}
	if err != nil {
		s.fail(err)
		return
	}
	// If a call has failed meanwhile, the view stays down, so that the next renewal deletes the stale copies.
	if !s.view.CompareAndSwap(last, next) {
		return
	}
	if !last.up {
		s.log.Info("sharing sessions through Redis")
		s.running.Go(s.owner.CopyAll)
	}
	for node, left := range silent {
		s.takeOver(node, left)
	}
}

// tryRenew also returns the nodes that have no lease, and whether each left in good order.
func (s *Store) tryRenew(last *view) (next *view, silent map[string]bool, err error) {
	if !last.up {
		s.Flush()
		if err := script.Load(context.Background(), s.client).Err(); err != nil {
			return nil, nil, err
		}
		// Turns have run since these copies were made.
		for more := true; more; {
			if more, err = s.clear(last.self, "delete"); err != nil {
				return nil, nil, err
			}
		}
	}
	state := strings.Join(append([]string{"serving"}, s.owner.Bound()...), "\n")
	if s.leaving.Load() {
		state = "leaving"
	}
	others, err := s.call("renew", state, lease.Milliseconds()).StringSlice()
	next = &view{self: last.self, up: true}
	silent = map[string]bool{}
	for ; len(others) >= 2; others = others[2:] {
		node, state := others[0], others[1]
		if state == "" || state == "left" {
			silent[node] = state == "left"
		} else {
			next.peers = append(next.peers, sharing.Peer{Node: node, Accounts: strings.Split(state, "\n")[1:]})
		}
	}
	return next, silent, err
}

// takeOver adopts or deletes a silent node's sessions. It stops in time to renew this node's own lease.
func (s *Store) takeOver(node string, left bool) {
	liveness := s.owner.Liveness(node)
	how := "adopt"
	if s.leaving.Load() || !left && liveness == Undecided {
		return
	}
	if !left && liveness == DiedWithoutRedis {
		how = "delete"
	}
	began := time.Now()
	for more := true; more && time.Since(began) < renewEvery; {
		var err error
		if more, err = s.clear(node, how); err != nil {
			s.fail(err)
		} else if !more && !left {
			s.log.Warn("took over from a node that has died", "sessions", how)
		}
	}
}

func (s *Store) clear(node, how string) (more bool, err error) {
	answer, err := s.call("clear", node, how).Text()
	return answer == "more", err
}
