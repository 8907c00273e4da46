package routing

import (
	"sync"
	"time"
)

// generation bounds the limiter's memory: it remembers at least this many
// subscribers, and at most twice as many.
const generation = 250_000

type dialler struct{ code, msisdn string }

type window struct {
	began int64
	dials int
}

// limiter counts dials. When its newer map is full, the older is forgotten.
type limiter struct {
	mu           sync.Mutex
	newer, older map[dialler]window
}

func (l *limiter) spend(who dialler, now time.Time, most int, per time.Duration) bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	w, known := l.newer[who]
	if !known {
		w = l.older[who]
		if l.newer == nil || len(l.newer) >= generation {
			l.older, l.newer = l.newer, map[dialler]window{}
		}
	}
	if now.UnixNano()-w.began >= int64(per) {
		w = window{began: now.UnixNano()}
	}
	allowed := w.dials < most
	if allowed {
		w.dials++
	}
	l.newer[who] = w
	return allowed
}

// Admit counts a dial against its code's rate limit, and turns the decision into
// a refusal if that is spent. A subscriber with no number cannot be counted.
func (t *Table) Admit(decision Decision, msisdn string, now time.Time) Decision {
	if decision.Menu == "" || decision.Code.RateLimit.Dials == 0 || msisdn == "" {
		return decision
	}
	limit := decision.Code.RateLimit
	per, _ := time.ParseDuration(limit.Per)
	if t.limiter.spend(dialler{decision.Code.Code, msisdn}, now, limit.Dials, per) {
		return decision
	}
	return decision.refused("You have dialled too often. Please try again later.", "over the code's rate limit")
}
