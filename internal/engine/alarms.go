package engine

import (
	"sync"
	"time"
)

// alarmTick is how finely alarms are set.
const alarmTick = 50 * time.Millisecond

// alarms wakes idle sessions. A timer each would cost a tenth of a session's
// memory, and a goroutine each when a million time out. No other lock is taken while its own is held.
type alarms struct {
	// hold reports that alarms should wait, because sessions are ending faster than they can be recorded.
	hold func() bool

	mu sync.Mutex
	// due holds the first of a list of sessions for each tick since began. It is nil while no alarm is set.
	due   map[uint32]*session
	began time.Time
	// next is the first tick that has yet to ring.
	next uint32
}

// alarm is a session's place in a list of alarms. Its tick is 0 if it is in none.
type alarm struct {
	before, after *session
	tick          uint32
}

// set rings a tick after at. It may ring earlier, which spares most turns any work.
func (a *alarms) set(s *session, at time.Time) {
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.due == nil {
		a.due, a.began, a.next = map[uint32]*session{}, time.Now(), 1
		go a.run()
	}
	tick := uint32(max(int64(at.Sub(a.began)/alarmTick)+1, int64(a.next)))
	if s.alarm.tick != 0 && s.alarm.tick <= tick {
		return
	}
	a.unlink(s)
	if s.alarm = (alarm{after: a.due[tick], tick: tick}); s.alarm.after != nil {
		s.alarm.after.alarm.before = s
	}
	a.due[tick] = s
}

func (a *alarms) stop(s *session) {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.unlink(s)
}

func (a *alarms) unlink(s *session) {
	place := s.alarm
	if s.alarm = (alarm{}); place.after != nil {
		place.after.alarm.before = place.before
	}
	switch {
	case place.tick == 0:
	case place.before != nil:
		place.before.alarm.after = place.after
	case place.after != nil:
		a.due[place.tick] = place.after
	default:
		delete(a.due, place.tick)
	}
}

func (a *alarms) run() {
	ticker := time.NewTicker(alarmTick)
	defer ticker.Stop()
	for range ticker.C {
		for !a.hold() {
			s, more := a.take()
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

// take returns a session whose alarm is due, or nil and whether any alarm is still set.
func (a *alarms) take() (s *session, more bool) {
	a.mu.Lock()
	defer a.mu.Unlock()
	for now := uint32(time.Since(a.began) / alarmTick); a.next <= now; a.next++ {
		if s = a.due[a.next]; s != nil {
			a.unlink(s)
			return s, true
		}
	}
	if len(a.due) == 0 {
		a.due = nil
	}
	return nil, a.due != nil
}
