package monitor

import (
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/google/uuid"

	"github.com/starhash/starhash/internal/gateway"
	"github.com/starhash/starhash/internal/gateway/wire"
	"github.com/starhash/starhash/internal/ussd"
)

// The limits of a trace.
const (
	MaxTraceLength = time.Hour
	TraceLines     = 2000
	// traceKept is how long the lines outlast the start of their trace.
	traceKept = 24 * time.Hour
)

// Trace is what is watched, and until when. An empty Account or MSISDN matches all.
type Trace struct {
	Account, MSISDN string
	Until           time.Time
}

// Line is a message on the wire, or what the engine made of one. Only the engine
// knows what is secret, so a message's own text is never kept.
type Line struct {
	Time            time.Time
	Account, MSISDN string
	// Direction is empty for a line of the engine's.
	Direction wire.Direction
	What      string
	Fields    []wire.Field
	Text      string
	// Session is set on the line that ends one.
	Session uuid.UUID
}

// Tracer runs one trace at a time.
type Tracer struct {
	setTap func(func(gateway.Frame))
	// running spares sessions the lock while nothing is traced.
	running atomic.Bool

	mu    sync.Mutex
	trace Trace
	lines []Line
	// owners holds the numbers of traced dialogues, for messages that carry none.
	owners       map[dialogue]string
	stop, forget *time.Timer
}

type dialogue struct {
	account string
	key     ussd.Key
}

// Start replaces the last trace and its lines.
func (t *Tracer) Start(account, msisdn string, length time.Duration) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.discard()
	length = min(length, MaxTraceLength)
	t.trace = Trace{account, msisdn, time.Now().Add(length)}
	t.owners = map[dialogue]string{}
	t.stop = time.AfterFunc(length, t.Stop)
	t.forget = time.AfterFunc(traceKept, t.Discard)
	t.running.Store(true)
	t.setTap(t.frame)
}

// Stop ends the trace, and keeps its lines.
func (t *Tracer) Stop() {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.halt()
}

// Discard ends the trace, and forgets it.
func (t *Tracer) Discard() {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.discard()
}

func (t *Tracer) halt() {
	if t.running.Swap(false) {
		t.setTap(nil)
		t.stop.Stop()
		t.trace.Until = time.Now()
		t.owners = nil
	}
}

func (t *Tracer) discard() {
	t.halt()
	if t.forget != nil {
		t.forget.Stop()
	}
	t.trace = Trace{}
	t.lines = nil
}

// Erase forgets a subscriber's lines, and a trace of that subscriber.
func (t *Tracer) Erase(msisdn string) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if sameNumber(msisdn, t.trace.MSISDN) {
		t.discard()
	}
	clear(t.owners)
	t.lines = slices.DeleteFunc(t.lines, func(line Line) bool { return sameNumber(msisdn, line.MSISDN) })
}

// Read returns the trace, which is zero if there is none, and its latest lines in order.
func (t *Tracer) Read() (trace Trace, running bool, lines []Line) {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.trace, t.running.Load(), slices.Clone(t.lines)
}

func (t *Tracer) frame(frame gateway.Frame) {
	line := Line{Account: frame.Account, MSISDN: frame.MSISDN, Direction: frame.Direction, What: frame.Command, Fields: frame.Fields}
	t.mu.Lock()
	defer t.mu.Unlock()
	if key := (dialogue{frame.Account, frame.Key}); frame.Key != (ussd.Key{}) && t.owners != nil {
		switch {
		case line.MSISDN == "":
			line.MSISDN = t.owners[key]
		case t.wants(line):
			if len(t.owners) >= 10*TraceLines {
				clear(t.owners)
			}
			t.owners[key] = line.MSISDN
		default:
			// The gateway has given the key to someone else.
			delete(t.owners, key)
		}
	}
	t.add(line)
}

func (t *Tracer) note(line Line) {
	if t.running.Load() {
		t.mu.Lock()
		defer t.mu.Unlock()
		t.add(line)
	}
}

func (t *Tracer) wants(line Line) bool {
	return t.running.Load() && (t.trace.Account == "" || t.trace.Account == line.Account) &&
		(t.trace.MSISDN == "" || sameNumber(t.trace.MSISDN, line.MSISDN))
}

func (t *Tracer) add(line Line) {
	if t.wants(line) {
		line.Time = time.Now()
		t.lines = append(t.lines[max(len(t.lines)-TraceLines+1, 0):], line)
	}
}

// sameNumber allows for gateways that write numbers in the local form, or after 00.
func sameNumber(international, onWire string) bool {
	significant := strings.TrimLeft(onWire, "0")
	return len(significant) >= 7 && strings.HasSuffix(international, significant)
}
