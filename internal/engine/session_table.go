package engine

import (
	"hash/maphash"
	"maps"
	"slices"
	"sync"

	"github.com/starhash/starhash/internal/ussd"
)

// sessionTable finds open sessions by their key, and by their subscriber, who has one
// dialogue at a time. No other lock is taken while its own is held.
//
// It holds hashes, which take a third of the room. If two open sessions ever
// shared one, the later would end the earlier as a new dial does.
type sessionTable struct {
	mu              sync.Mutex
	byKey, byNumber map[uint64]*session
	// peak is the most sessions that the maps have held.
	peak   int
	serial uint64
}

var tableSeed = maphash.MakeSeed()

func hashOf(account string, key ussd.Key) uint64 {
	return maphash.Comparable(tableSeed, struct {
		account string
		key     ussd.Key
	}{account, key})
}

func keyHash(s *session) uint64 { return hashOf(s.record.Account, s.dialogue.Key) }

func numberHash(s *session) uint64 {
	return hashOf(s.record.Account, ussd.Key{MSISDN: s.subscriber.MSISDN})
}

// add enters a session, and returns those that it displaces: the one with its key and the one with
// its subscriber, or nil. If allow is not nil, it is shown those two first, and may refuse.
func (t *sessionTable) add(s *session, allow func(sameKey, sameNumber *session) bool) (entered bool, sameKey, sameNumber *session) {
	key, number := keyHash(s), numberHash(s)
	t.mu.Lock()
	defer t.mu.Unlock()
	sameKey, sameNumber = t.byKey[key], t.byNumber[number]
	if allow != nil && !allow(sameKey, sameNumber) {
		return false, nil, nil
	}
	if t.byKey == nil {
		t.byKey, t.byNumber = map[uint64]*session{}, map[uint64]*session{}
	}
	t.serial++
	s.dialogue.Serial = t.serial
	t.byKey[key] = s
	t.peak = max(t.peak, len(t.byKey))
	if s.subscriber.MSISDN != "" {
		t.byNumber[number] = s
	}
	return true, sameKey, sameNumber
}

func (t *sessionTable) find(account string, key ussd.Key) *session {
	hash := hashOf(account, key)
	t.mu.Lock()
	defer t.mu.Unlock()
	if s := t.byKey[hash]; s != nil && s.dialogue.Key == key {
		return s
	}
	return nil
}

func (t *sessionTable) remove(s *session) {
	key, number := keyHash(s), numberHash(s)
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.byKey[key] == s {
		delete(t.byKey, key)
	}
	if t.byNumber[number] == s {
		delete(t.byNumber, number)
	}
	// A map never gives back the memory of its busiest moment.
	if len(t.byKey) < t.peak/64 && t.peak > 4096 {
		t.byKey = maps.Collect(maps.All(t.byKey))
		t.byNumber = maps.Collect(maps.All(t.byNumber))
		t.peak = len(t.byKey)
	}
}

func (t *sessionTable) all() []*session {
	t.mu.Lock()
	defer t.mu.Unlock()
	return slices.Collect(maps.Values(t.byKey))
}
