package engine

import (
	"sync"
	"time"
)

// timerTick is how finely timers are set.
const timerTick = 50 * time.Millisecond

// idleTimers wakes idle sessions. A time.Timer for each would cost a tenth of a session's
// memory, and a goroutine each when a million time out. No other lock is taken while its own is held.
type idleTimers struct {
	// hold reports that timers should wait, because sessions are ending faster than they can be recorded.
	hold func() bool

	mu sync.Mutex
	// due holds the first of a list of sessions for each tick since began. It is nil while no timer is set.
	due   map[uint32]*session
	began time.Time
	// next is the first tick that has yet to fire.
	next uint32
}

// idleTimer is a session's place in a list of timers. Its tick is 0 if it is in none.
type idleTimer struct {
	before, after *session
	tick          uint32
}

// set makes a session's timer fire on the tick after at. One that is set for earlier is left alone,
// which spares most turns any work: checkIdle sets it again.
func (t *idleTimers) set(s *session, at time.Time) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.due == nil {
		t.due = map[uint32]*session{}
		t.began = time.Now()
		t.next = 1
		go t.run()
	}
	tick := uint32(max(int64(at.Sub(t.began)/timerTick)+1, int64(t.next)))
	if s.timer.tick != 0 && s.timer.tick <= tick {
		return
	}
	t.unlink(s)
	s.timer = idleTimer{after: t.due[tick], tick: tick}
	if s.timer.after != nil {
		s.timer.after.timer.before = s
	}
	t.due[tick] = s
}

func (t *idleTimers) stop(s *session) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.unlink(s)
}

func (t *idleTimers) unlink(s *session) {
	place := s.timer
	s.timer = idleTimer{}
	if place.after != nil {
		place.after.timer.before = place.before
	}
	switch {
	case place.tick == 0:
	case place.before != nil:
		place.before.timer.after = place.after
	case place.after != nil:
		t.due[place.tick] = place.after
	default:
		delete(t.due, place.tick)
	}
}

func (t *idleTimers) run() {
	ticker := time.NewTicker(timerTick)
	defer ticker.Stop()
	for range ticker.C {
		for !t.hold() {
			s, more := t.take()
			if !more {
				return
			}
			if s == nil {
				break
			}
			s.locked(s.checkIdle)
		}
	}
}

// take returns a session whose timer is due, or nil and whether any timer is still set.
func (t *idleTimers) take() (s *session, more bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	for now := uint32(time.Since(t.began) / timerTick); t.next <= now; t.next++ {
		s = t.due[t.next]
		if s != nil {
			t.unlink(s)
			return s, true
		}
	}
	if len(t.due) == 0 {
		t.due = nil
	}
	return nil, t.due != nil
}
