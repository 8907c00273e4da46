package engine

import (
	"maps"
	"slices"
	"sync"

	"github.com/starhash/starhash/internal/ussd"
)

// table finds open sessions by their key, and by their subscriber, who has one
// dialogue at a time. No other lock is taken while its own is held.
type table struct {
	mu       sync.Mutex
	byKey    map[accountKey]*session
	byNumber map[accountNumber]*session
	serial   uint64
}

type accountKey struct {
	account string
	key     ussd.Key
}

type accountNumber struct{ account, msisdn string }

func (s *session) key() accountKey       { return accountKey{s.record.Account, s.dialogue.Key} }
func (s *session) number() accountNumber { return accountNumber{s.record.Account, s.subscriber.MSISDN} }

// add enters a session, and returns those that it displaces, or nil: the one
// that had its key, and the one that had its subscriber.
func (t *table) add(s *session) (sameKey, sameNumber *session) {
	t.mu.Lock()
	defer t.mu.Unlock()
	sameKey, sameNumber = t.byKey[s.key()], t.byNumber[s.number()]
	t.enter(s)
	return sameKey, sameNumber
}

// addIfFree enters a session unless its subscriber is in one.
func (t *table) addIfFree(s *session) bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	free := t.byKey[s.key()] == nil && t.byNumber[s.number()] == nil
	if free {
		t.enter(s)
	}
	return free
}

// addUnlessReplaced enters a session from another node, unless a later dial has
// its key, and returns the earlier session that had the key, if any.
func (t *table) addUnlessReplaced(s *session) (entered bool, older *session) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if older = t.byKey[s.key()]; older != nil && older.started.After(s.started) {
		return false, nil
	}
	t.enter(s)
	return true, older
}

func (t *table) enter(s *session) {
	if t.byKey == nil {
		t.byKey, t.byNumber = map[accountKey]*session{}, map[accountNumber]*session{}
	}
	t.serial++
	s.dialogue.Serial = t.serial
	t.byKey[s.key()] = s
	if s.subscriber.MSISDN != "" {
		t.byNumber[s.number()] = s
	}
}

func (t *table) find(account string, key ussd.Key) *session {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.byKey[accountKey{account, key}]
}

func (t *table) remove(s *session) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.byKey[s.key()] == s {
		delete(t.byKey, s.key())
	}
	if t.byNumber[s.number()] == s {
		delete(t.byNumber, s.number())
	}
	if len(t.byKey) == 0 && len(t.byNumber) == 0 {
		// A map never gives back the memory of its busiest moment.
		t.byKey, t.byNumber = nil, nil
	}
}

func (t *table) all() []*session {
	t.mu.Lock()
	defer t.mu.Unlock()
	return slices.Collect(maps.Values(t.byKey))
}
