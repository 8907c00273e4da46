package load

import (
	"math"
	"math/bits"
	"time"
)

// precision is the number of leading bits that a bucket keeps, which puts a
// quantile at most 1.6% above the truth.
const precision = 7

// Histogram counts durations, from a microsecond up.
type Histogram struct {
	buckets [64 << (precision - 1)]int
	count   int
}

// Add counts a duration.
func (h *Histogram) Add(d time.Duration) {
	micros := uint64(max(d.Microseconds(), 0))
	shift := max(bits.Len64(micros)-precision, 0)
	h.buckets[shift<<(precision-1)+int(micros>>shift)]++
	h.count++
}

// Quantile returns a duration that the share q of all durations do not exceed.
func (h *Histogram) Quantile(q float64) time.Duration {
	left := int(math.Ceil(q * float64(h.count)))
	for i, count := range h.buckets {
		left -= count
		if left <= 0 {
			shift := max(i>>(precision-1)-1, 0)
			return time.Duration((i-shift<<(precision-1)+1)<<shift) * time.Microsecond
		}
	}
	return 0
}
