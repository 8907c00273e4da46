package auth

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"sync"
	"time"
)

// Allowance is how many wrong guesses a key may make: Burst at once, then one more Every so often.
type Allowance struct {
	Key   string
	Burst int
	Every time.Duration
}

// Throttled is the error for a guess that comes too soon.
type Throttled struct{ Seconds int }

func (t Throttled) Error() string {
	return fmt.Sprintf("there have been too many wrong tries. Try again in %d seconds.", t.Seconds)
}

// Throttle slows down guessing. A refused guess costs nothing, so the wait is
// never longer than an allowance's Every. The zero Throttle is ready to use.
type Throttle struct {
	mu sync.Mutex
	// refilledAt says when each key has its full burst again. Keys are hashed, since strangers choose their length.
	refilledAt map[[sha256.Size]byte]time.Time
	swept      time.Time
}

// Take spends a guess from every allowance, or from none and returns Throttled.
// It comes before the guess is checked, so that guesses made together all count.
func (t *Throttle) Take(now time.Time, allowances ...Allowance) error {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.refilledAt == nil {
		t.refilledAt = map[[sha256.Size]byte]time.Time{}
	}
	if now.Sub(t.swept) > time.Minute {
		maps.DeleteFunc(t.refilledAt, func(_ [sha256.Size]byte, refilledAt time.Time) bool { return refilledAt.Before(now) })
		t.swept = now
	}
	var wait time.Duration
	for _, a := range allowances {
		wait = max(wait, t.untilRefilled(now, a)-time.Duration(a.Burst-1)*a.Every)
	}
	if wait > 0 {
		return Throttled{Seconds: int(wait/time.Second) + 2}
	}
	for _, a := range allowances {
		t.refilledAt[a.hash()] = now.Add(t.untilRefilled(now, a) + a.Every)
	}
	return nil
}

// Refund gives back a guess that was right.
func (t *Throttle) Refund(allowances ...Allowance) {
	t.mu.Lock()
	defer t.mu.Unlock()
	for _, a := range allowances {
		if refilledAt, spent := t.refilledAt[a.hash()]; spent {
			t.refilledAt[a.hash()] = refilledAt.Add(-a.Every)
		}
	}
}

func (t *Throttle) untilRefilled(now time.Time, a Allowance) time.Duration {
	return max(t.refilledAt[a.hash()].Sub(now), 0)
}

func (a Allowance) hash() [sha256.Size]byte { return sha256.Sum256([]byte(a.Key)) }
