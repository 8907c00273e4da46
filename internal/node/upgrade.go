package node

import (
	"context"
	"time"
)

// finishUpgrade does what must wait until no node of release 1.0 runs: at once, or when the last has stopped.
func (n *Node) finishUpgrade(running context.Context) {
	n.besideFirstRelease.Store(true)
	if n.tryToFinishUpgrade(running) {
		return
	}
	n.log.Warn("the installation's country and erasures wait until no node of release 1.0 is running")
	n.background.Go(func() {
		for {
			select {
			case <-running.Done():
				return
			case <-time.After(reportEvery):
			}
			if n.tryToFinishUpgrade(running) {
				return
			}
		}
	})
}

func (n *Node) tryToFinishUpgrade(ctx context.Context) (finished bool) {
	ctx, cancel := context.WithTimeout(ctx, flushTimeout)
	defer cancel()
	// After an error it is asked again. The node reports an outage elsewhere.
	if runs, err := n.store.Ledger.FirstReleaseRuns(ctx); err != nil || runs {
		return false
	}
	n.besideFirstRelease.Store(false)
	if err := n.store.Upkeep.KeyErasedPayers(ctx); err != nil {
		n.log.Error("the digests of erased numbers are not keyed yet; this is tried again each minute", "error", err)
	}
	return true
}
