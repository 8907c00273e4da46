package redis

import (
	"context"
	"strings"
	"time"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/engine"
)

func (b *Board) keepLease() {
	tick := time.NewTicker(renewEvery)
	defer tick.Stop()
	for {
		select {
		case <-b.stopped.Done():
			return
		case <-tick.C:
			b.renew()
		}
	}
}

// renew extends the lease, learns who else is there, and inherits from those who have gone.
func (b *Board) renew() {
	b.renewing.Lock()
	defer b.renewing.Unlock()
	last := b.view.Load()
	next, silent, err := b.tryRenew(last)
	if ousted(err) {
		b.log.Error("other nodes took this one for dead, and have its sessions")
		b.view.Store(&view{self: auth.NewToken()})
		b.owner.Disown()
		return
	}
	if err != nil {
		b.fail(err)
		return
	}
	// A failure since last was read must be seen by the next renewal.
	if !b.view.CompareAndSwap(last, next) {
		return
	}
	if !last.up {
		b.log.Info("sharing sessions through Redis")
		b.running.Go(b.owner.CopyAll)
	}
	for node, left := range silent {
		b.inherit(node, left)
	}
}

// tryRenew also returns the nodes that have no lease, and whether each left in good order.
func (b *Board) tryRenew(last *view) (next *view, silent map[string]bool, err error) {
	if !last.up {
		b.Flush()
		if err := script.Load(context.Background(), b.client).Err(); err != nil {
			return nil, nil, err
		}
		// Turns have run since these copies were made.
		for more := true; more; {
			if more, err = b.clear(last.self, "delete"); err != nil {
				return nil, nil, err
			}
		}
	}
	state := strings.Join(append([]string{"serving"}, b.owner.Bound()...), "\n")
	if b.leaving.Load() {
		state = "leaving"
	}
	others, err := b.call("renew", state, lease.Milliseconds()).StringSlice()
	next, silent = &view{self: last.self, up: true}, map[string]bool{}
	for ; len(others) >= 2; others = others[2:] {
		if node, state := others[0], others[1]; state == "" || state == "left" {
			silent[node] = state == "left"
		} else {
			next.peers = append(next.peers, engine.Peer{Node: node, Takes: strings.Split(state, "\n")[1:]})
		}
	}
	return next, silent, err
}

// inherit takes over from a silent node, for no longer than this one's own lease allows.
func (b *Board) inherit(node string, left bool) {
	fate, how := b.owner.Fate(node), "adopt"
	if b.leaving.Load() || !left && fate == Undecided {
		return
	}
	if !left && fate == DiedAlone {
		how = "delete"
	}
	for began, more := time.Now(), true; more && time.Since(began) < renewEvery; {
		var err error
		if more, err = b.clear(node, how); err != nil {
			b.fail(err)
		} else if !more && !left {
			b.log.Warn("took over from a node that has died", "sessions", how)
		}
	}
}

func (b *Board) clear(node, how string) (more bool, err error) {
	answer, err := b.call("clear", node, how).Text()
	return answer == "more", err
}
