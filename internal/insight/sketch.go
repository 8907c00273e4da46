package insight

import (
	"math"
	"math/bits"
)

const sketchBits = 13

// Sketch is a HyperLogLog: it estimates how many different subscribers it was
// given, with a standard error of 1.2%, and holds none of their numbers.
type Sketch [1 << sketchBits]byte

// hash is FNV-1a with a final mix. Sketches are stored, so it must never change.
func hash(msisdn string) uint64 {
	h := uint64(14695981039346656037)
	for i := range len(msisdn) {
		h = (h ^ uint64(msisdn[i])) * 1099511628211
	}
	h = (h ^ h>>33) * 0xff51afd7ed558ccd
	h = (h ^ h>>33) * 0xc4ceb9fe1a85ec53
	return h ^ h>>33
}

// Add notes a subscriber.
func (s *Sketch) Add(msisdn string) {
	h := hash(msisdn)
	register := &s[h>>(64-sketchBits)]
	*register = max(*register, byte(bits.LeadingZeros64(h<<sketchBits|1<<(sketchBits-1))+1))
}

// Merge adds the subscribers of another sketch.
func (s *Sketch) Merge(other *Sketch) {
	for i := range s {
		s[i] = max(s[i], other[i])
	}
}

// Estimate returns about how many different subscribers there were.
func (s *Sketch) Estimate() int64 {
	const m = float64(len(s))
	var sum, empty float64
	for _, rank := range s {
		sum += 1 / float64(uint64(1)<<rank)
		if rank == 0 {
			empty++
		}
	}
	// Counting empty registers is the better estimate while there are many.
	if linear := m * math.Log(m/empty); linear <= 3*m {
		return int64(math.Round(linear))
	}
	return int64(math.Round(m * m / (2 * math.Ln2) / sum))
}
