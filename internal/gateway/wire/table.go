package wire

import "maps"

const (
	sweepSample = 256
	shrinkAbove = 4096
)

// Table is a map whose stale entries are found without a timer each, and which
// gives its memory back after a peak.
type Table[K comparable, V any] struct {
	M    map[K]V
	peak int
}

// NewTable makes an empty table.
func NewTable[K comparable, V any]() Table[K, V] { return Table[K, V]{M: map[K]V{}} }

// Sweep shows a random sample of the entries to expire, which reports whether it
// removed the entry. It samples again while many go, as a whole scan of a million
// sessions would stall the link.
func (t *Table[K, V]) Sweep(expire func(K, V) bool) {
	t.peak = max(t.peak, len(t.M))
	for range 16 {
		seen, removed := 0, 0
		for key, value := range t.M {
			if expire(key, value) {
				removed++
			}
			seen++
			if seen == sweepSample {
				break
			}
		}
		if removed < sweepSample/8 {
			break
		}
	}
	t.Shrink()
}

// Shrink gives back the memory of a table that was much fuller at an earlier call.
func (t *Table[K, V]) Shrink() {
	t.peak = max(t.peak, len(t.M))
	if t.peak > shrinkAbove && len(t.M) < t.peak/32 {
		smaller := make(map[K]V, len(t.M))
		maps.Copy(smaller, t.M)
		t.M = smaller
		t.peak = len(smaller)
	}
}
