package wire

import (
	"math/rand/v2"
	"sync/atomic"
)

// lastID starts at random, so that a message for a session of an earlier run of
// the program is not taken for one of this run.
var lastID = func() *atomic.Uint64 {
	var id atomic.Uint64
	id.Store(uint64(rand.Uint32()))
	return &id
}()

// NextID numbers a dialogue. No two accounts, and no two connections, share a number.
func NextID() uint64 { return lastID.Add(1) }
