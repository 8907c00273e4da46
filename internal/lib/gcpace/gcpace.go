// Package gcpace owns the pace of Go's garbage collector. Left alone it runs too
// often while few sessions are open, and doubles the memory of a million.
package gcpace

import (
	"context"
	"os"
	"runtime/debug"
	"runtime/metrics"
	"time"
)

const (
	// The garbage that may gather is as much as is live, within these bounds, or a twelfth of a larger heap.
	leastRoom, mostRoom = 32 << 20, 96 << 20
	// After a peak of more than this many held items, memory goes back to the system once three quarters have gone.
	worthFreeing = 20_000
)

// Pace tunes the collector until ctx ends, unless GOGC does. held counts the things that fill the heap.
func Pace(ctx context.Context, held func() int) {
	tick := time.NewTicker(250 * time.Millisecond)
	defer tick.Stop()
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	for percent, peak := 100, 0; ; {
		select {
		case <-ctx.Done():
			return
		case <-tick.C:
		}
		if now := held(); peak > worthFreeing && now < peak/4 {
			debug.FreeOSMemory()
			// Start again from here, so that a further fall frees memory again.
			peak = now
		} else {
			peak = max(peak, now)
		}
		metrics.Read(live)
		// SetGCPercent stops the world, so small changes are skipped.
		if next := percentFor(live[0].Value.Uint64()); os.Getenv("GOGC") == "" && (next > percent*9/8 || next < percent*7/8) {
			percent = next
			debug.SetGCPercent(percent)
		}
	}
}

func percentFor(live uint64) int {
	live = max(live, 4<<20)
	return int(100 * max(min(max(live, leastRoom), mostRoom), live/12) / live)
}
