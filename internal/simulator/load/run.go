package load

import (
	"bytes"
	"context"
	"math/bits"
	"strconv"
	"sync"
	"time"

	"github.com/starhash/starhash/internal/engine"
)

// The most key presses that wait for their screens. A great many sessions that all
// dial in the same instant would be an overload, which only a fixed rate is meant to make.
const (
	maxWaiting       = 512
	maxWaitingAtRate = 16_384
)

// side is the gateway's side of a protocol. The run is locked during every call.
type side interface {
	// press sends a subscriber's key: the dial string if its step is 0.
	press(id uint32, s *subscriber, key []byte)
	hangUp(id uint32, s *subscriber)
}

// subscriber is one open session. Its index is its id on the link.
type subscriber struct {
	msisdn string
	// pressed is when the key that waits for its screen was due.
	pressed time.Duration
	// theirs is the application's id for a USSDC session.
	theirs  uint32
	dials   uint32
	step    uint16
	waiting bool
	// crowd is an index of run.scripts, and 0 for the plan's own subscribers.
	crowd uint8
}

// script is a Crowd's texts.
type script struct {
	keys, expect [][]byte
	otherwise    []byte
}

type run struct {
	plan    Plan
	scripts []script
	side    side

	mu sync.Mutex
	// began is zero until the bind.
	began       time.Time
	subscribers []subscriber
	// ready holds, in order, the subscribers who have a key to press.
	ready []uint32
	// eager holds those of Plan.Beside who have.
	eager            []uint32
	presses, waiting int
	// endings counts the hang-ups that are still on their way.
	endings int
	result  Result
}

func newRun(plan Plan) *run {
	r := &run{plan: plan}
	for i, crowd := range plan.crowds() {
		texts := script{otherwise: []byte(crowd.Otherwise)}
		for step := range crowd.Keys {
			texts.keys = append(texts.keys, []byte(crowd.Keys[step]))
			texts.expect = append(texts.expect, []byte(crowd.Expect[step]))
		}
		r.scripts = append(r.scripts, texts)
		for range crowd.Sessions {
			r.subscribers = append(r.subscribers, subscriber{crowd: uint8(i)})
			r.queue(uint32(len(r.subscribers) - 1))
		}
	}
	return r
}

// carryOut presses keys until the run is over, or the side has failed.
func (r *run) carryOut(ctx context.Context, failed <-chan error, held func()) (*Result, error) {
	tick := time.NewTicker(time.Millisecond)
	defer tick.Stop()
	for {
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case err := <-failed:
			return nil, err
		case <-tick.C:
			if result := r.tick(); result != nil {
				if held != nil {
					held()
				}
				return result, nil
			}
		}
	}
}

// tick presses the keys that are due, and returns the result once the run is over.
func (r *run) tick() *Result {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.began.IsZero() {
		return nil
	}
	now := time.Since(r.began)
	r.pressDue(now)
	if (r.waiting > 0 || r.endings > 0 || len(r.ready) > 0) && now < r.plan.WarmUp+r.plan.Duration+screenTimeout {
		return nil
	}
	result := r.result
	result.Unanswered = r.waiting
	return &result
}

// queue notes that a subscriber has a key to press.
func (r *run) queue(id uint32) {
	if r.subscribers[id].crowd == 0 {
		r.ready = append(r.ready, id)
	} else {
		r.eager = append(r.eager, id)
	}
}

func (r *run) pressDue(now time.Duration) {
	for _, id := range r.eager {
		r.pressKey(id, now, now)
	}
	r.eager = r.eager[:0]
	for len(r.ready) > 0 && (r.waiting < maxWaiting || r.plan.Rate > 0 && r.waiting < maxWaitingAtRate) {
		due := now
		if r.plan.Rate > 0 {
			due = time.Duration(float64(r.presses) / float64(r.plan.Rate) * float64(time.Second))
			if due > now {
				return
			}
		}
		id := r.ready[0]
		r.ready = r.ready[1:]
		if r.pressKey(id, due, now) {
			r.presses++
		}
	}
}

// pressKey reports false for a subscriber who would dial after the run's end.
func (r *run) pressKey(id uint32, due, now time.Duration) bool {
	s := &r.subscribers[id]
	if s.step == 0 {
		if now >= r.plan.WarmUp+r.plan.Duration {
			return false
		}
		// Each session has numbers of its own, so that no subscriber is in two at once.
		sessions := uint64(len(r.subscribers))
		index := uint64(s.dials)%(r.plan.Numbers/sessions)*sessions + uint64(id)
		s.msisdn = strconv.FormatUint(r.plan.FirstNumber+scatter(index, r.plan.Numbers), 10)
		s.dials++
	}
	s.pressed = due
	s.waiting = true
	r.waiting++
	key := r.scripts[s.crowd].keys[s.step]
	if r.plan.Vary != nil && s.crowd == 0 {
		key = []byte(r.plan.Vary(int(s.step)))
	}
	r.side.press(id, s, key)
	return true
}

// scatter puts the numbers below count in another order, since subscribers do not dial in the order of an index.
func scatter(n, count uint64) uint64 {
	const prime = 1<<61 - 1
	high, low := bits.Mul64(n, prime)
	return bits.Rem64(high, low, count)
}

// expecting returns the subscriber with an id, if they are waiting for a screen.
func (r *run) expecting(id uint32) *subscriber {
	if int(id) >= len(r.subscribers) || !r.subscribers[id].waiting {
		return nil
	}
	return &r.subscribers[id]
}

func (r *run) screen(id uint32, text []byte, last bool) {
	s := r.expecting(id)
	if s == nil {
		r.wrong(text)
		return
	}
	now := time.Since(r.began)
	screens := &r.result.ScreensBeside
	if s.crowd == 0 {
		screens = &r.result.Screens
		r.time(s, now)
	}
	texts := &r.scripts[s.crowd]
	finished := int(s.step) == len(texts.keys)-1
	switch {
	case s.step == 0 && last && string(text) == engine.BusyScreen:
		r.result.Busy++
		finished = true
	case last && len(texts.otherwise) > 0 && bytes.Contains(text, texts.otherwise):
		r.result.Completed++
		finished = true
	case !bytes.Contains(text, texts.expect[s.step]) || last && !finished:
		r.wrong(text)
		finished = true
	default:
		*screens++
		if finished {
			r.result.Completed++
		}
	}
	s.step++
	if finished {
		s.step = 0
		if !last && !r.plan.Hold {
			r.side.hangUp(id, s)
		}
	}
	r.next(id, s, now)
}

// time notes how long a screen took, or how the run stands if it is still warming up.
func (r *run) time(s *subscriber, now time.Duration) {
	if s.pressed >= r.plan.WarmUp {
		r.result.Latency.Add(now - s.pressed)
		return
	}
	r.result.warm.screens = r.result.Screens
	r.result.warm.charges = r.result.Charges
	r.result.warm.at = now
}

func (r *run) wrong(text []byte) {
	r.result.Wrong++
	if r.result.Wrong == 1 {
		r.result.FirstWrong = string(text)
	}
}

func (r *run) released(id uint32) {
	r.result.Released++
	if s := r.expecting(id); s != nil {
		s.step = 0
		r.next(id, s, time.Since(r.began))
	}
}

func (r *run) next(id uint32, s *subscriber, now time.Duration) {
	s.waiting = false
	r.waiting--
	r.result.Elapsed = now
	if s.step > 0 || !r.plan.Hold {
		r.queue(id)
	}
	r.pressDue(now)
}
