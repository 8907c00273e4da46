package moneysim

import (
	"math/rand/v2"
	"strconv"
	"strings"
	"time"
)

const (
	// timers are the account's. They are short, so that what the gateway drops is soon given up.
	timers = "idle_timeout: 1s, response_timeout: 2s, keepalive: 500ms, reconnect_min: 20ms"
	// patience is how long a subscriber waits for a screen before hanging up.
	patience = 3 * time.Second
	// mostTurns ends the dialogues that would go round for ever.
	mostTurns = 8
)

// gateway is the network's side of a protocol. Its methods need the world's lock.
type gateway interface {
	// account is its entry in a setup file, named net.
	account() string
	dial(s *subscriber, text string)
	// answer sends octets under a label for plain text, and acknowledge passes a notice.
	answer(s *subscriber, octets string)
	acknowledge(s *subscriber)
	hangUp(s *subscriber)
	dropLink()
}

type screenKind int

const (
	question screenKind = iota
	notice
	// over is a last screen, or the end of the dialogue without one.
	over
)

// subscriber has one dialogue. The world's lock guards it.
type subscriber struct {
	world *world
	// random decides what the subscriber does, and faults what the gateway and the shop do to them.
	random, faults *rand.Rand
	number         string
	service        int
	// id is the gateway's for the session, and open says that the gateway holds it.
	id   uint32
	open bool
	// awaited is set from a screen until the handset has responded.
	awaited bool
	// repeats counts the screens that a repeated dial may still bring.
	repeats int
	screens chan screenKind

	// acts holds when the subscriber dialled or pressed a key.
	acts []time.Time
	// misfits counts the answers that no screen can take.
	misfits int
	// received holds when the handset was shown a screen, or the shop served the subscriber.
	received []time.Time
	changes  []change
	// billed lists the charges on the wire by rule, and taken counts those that took money.
	billed map[string]int
	taken  map[string]int
}

// change is a step's charge, or its call that changes something.
type change struct {
	step string
	at   time.Time
	// charges holds the ids that a call carried.
	charges string
}

func (w *world) newSubscriber(i int) *subscriber {
	s := &subscriber{
		world: w, random: rand.New(rand.NewPCG(w.seed, uint64(2*i+1))), faults: rand.New(rand.NewPCG(w.seed, uint64(2*i+2))),
		number: strconv.Itoa(254700000000 + i), service: i % services, id: uint32(i + 1),
		screens: make(chan screenKind, 64), billed: map[string]int{}, taken: map[string]int{},
	}
	w.locked(func() { w.subscribers[s.number] = s })
	return s
}

// chance draws a fault, and counts it if it happens.
func (s *subscriber) chance(percent int, fault string) bool {
	if s.faults.IntN(100) >= percent {
		return false
	}
	s.world.happened[fault]++
	return true
}

func (s *subscriber) moment() time.Duration {
	return time.Duration(s.faults.IntN(300)) * time.Millisecond
}

// show puts a screen on the handset.
func (s *subscriber) show(kind screenKind) {
	s.received = append(s.received, time.Now())
	s.awaited = true
	if kind == over {
		s.open = false
	}
	s.tell(kind)
}

// end closes the session without a screen.
func (s *subscriber) end() {
	s.open = false
	s.tell(over)
}

func (s *subscriber) tell(kind screenKind) {
	select {
	case s.screens <- kind:
	default:
	}
}

func (s *subscriber) live() {
	w := s.world
	if s.random.IntN(100) < 15 {
		w.count("push")
		w.locked(func() { s.open = true })
		if w.push(s) != nil {
			return
		}
	} else {
		s.dial()
	}
	for range mostTurns {
		wait := patience
		if s.random.IntN(100) < 6 {
			w.count("hang-up in a turn")
			wait = time.Duration(s.random.IntN(20_000)) * time.Microsecond
		}
		kind := over
		select {
		case kind = <-s.screens:
		case <-time.After(wait):
		}
		if kind == over {
			break
		}
		w.locked(func() { s.respond(kind) })
	}
	w.locked(s.leave)
}

// dial dials once, however often the gateway says so.
func (s *subscriber) dial() {
	w, text := s.world, codeOf(s.service)
	if parts := s.random.IntN(6) - 2; parts > 0 {
		w.count("long dial")
		text = strings.TrimSuffix(text, "#") + strings.Repeat("*1", parts) + "#"
	}
	firstID, repeatAfter := s.id, time.Duration(-1)
	w.locked(func() {
		s.acts, s.open = append(s.acts, time.Now()), true
		w.gateway.dial(s, text)
		if s.chance(25, "repeated dial") {
			repeatAfter = s.moment()
		}
	})
	if repeatAfter >= 0 {
		time.Sleep(repeatAfter)
		w.locked(func() {
			// A switch gives the session a new id, and the repeat has the first.
			id := s.id
			s.id = firstID
			s.repeats++
			w.gateway.dial(s, text)
			s.id = id
		})
	}
}

func (s *subscriber) respond(kind screenKind) {
	gateway := s.world.gateway
	if !s.open {
		return
	}
	s.awaited = false
	switch {
	case kind == notice:
		gateway.acknowledge(s)
	case s.chance(10, "mislabelled answer"):
		// This is the letter б in UCS-2. It fits no screen, so it may cost only the screen that asks again.
		s.misfits++
		gateway.answer(s, "\x04\x31")
	default:
		s.acts = append(s.acts, time.Now())
		gateway.answer(s, []string{"1", "1", "1", "2", "2", "0", "00"}[s.random.IntN(7)])
	}
}

func (s *subscriber) leave() {
	if s.open && !s.chance(30, "hidden hang-up") {
		s.world.gateway.hangUp(s)
	}
	s.open = false
}

// isSentAgain reports whether a screen that is out of turn is the reply to a repeated dial.
func (s *subscriber) isSentAgain() bool {
	if s.repeats == 0 || s.open && !s.awaited {
		return false
	}
	s.repeats--
	return true
}
