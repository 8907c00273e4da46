package engine

import (
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
)

// seedKey keeps seeds from being worked out from a session's id, which menus and services can read.
var seedKey = []byte(rand.Text())

// seed is a session as the source of its menu's random numbers. It is the same when a turn is run again.
type seed session

func (s *seed) String() string {
	mac := hmac.New(sha256.New, seedKey)
	mac.Write(s.record.ID[:])
	// A session that switches to another code begins another dialogue, which must not repeat the first's numbers.
	mac.Write(binary.BigEndian.AppendUint64(nil, uint64(s.turnBegan.UnixNano())))
	return hex.EncodeToString(mac.Sum(nil)[:16])
}
