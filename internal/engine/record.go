package engine

import (
	"encoding/binary"
	"fmt"
	"slices"
	"time"

	"github.com/google/uuid"

	"github.com/starhash/starhash/internal/billing"
)

// Outcome is how a session ended.
type Outcome string

// The outcomes.
const (
	// Completed reached a last screen.
	Completed Outcome = "completed"
	// HungUp was left by the subscriber, who may have dialled again.
	HungUp   Outcome = "hung-up"
	TimedOut Outcome = "timed-out"
	// Switched was handed to another service.
	Switched Outcome = "switched"
	// Refused never got a menu: an unknown code, an overload, a Phase 1 handset.
	Refused Outcome = "refused"
	// Failed was ended by the network, the link or a fault of ours.
	Failed Outcome = "failed"
	// MenuFault was ended by a mistake in the menu, such as a broken expression.
	MenuFault Outcome = "menu-fault"
)

// Outcomes lists every outcome.
var Outcomes = []Outcome{Completed, HungUp, TimedOut, Switched, Refused, Failed, MenuFault}

// Record is what is kept of a session. It holds no secret input.
type Record struct {
	// ID is a version 7 UUID, which holds the time of the start.
	ID       uuid.UUID
	Duration time.Duration
	Account  string
	MSISDN   string
	// Code is the service code that matched, and Dial what was dialled.
	Code     string
	Dial     string
	Menu     string
	Version  int
	Language string
	Pushed   bool
	// Test marks a test number's session with a draft, which has no Version and is never charged.
	Test    bool
	Outcome Outcome
	// Detail says in words why a session did not complete, or that a payment, a delivery or its last call failed.
	Detail     string
	Screens    int
	Transcript []Entry

	// The rest is for observers, and is not stored. The tag is the field's name in the copies that nodes share.
	Actions Actions `json:"Trail"`
	// Step and StepMenu are where the session last stood.
	Step, StepMenu string
	// MenuScreens counts the screens of the menu that the gateway did not refuse, and Attended is the
	// time from the start to the subscriber's last sign of life. Time is billed by them.
	MenuScreens int
	Attended    time.Duration
	// Paid holds the charges that were confirmed or recorded while the session ran.
	Paid []billing.Money
	// InDoubt is set once a charge step has ended as unknown.
	InDoubt bool `json:",omitempty"`
}

// StartOf returns when the session with this id began, to the millisecond.
func StartOf(id uuid.UUID) time.Time {
	return time.UnixMilli(int64(binary.BigEndian.Uint64(id[:]) >> 16))
}

// EntryKind says what a line of a transcript is.
type EntryKind uint8

// The kinds of entry.
const (
	Shown EntryKind = iota
	Typed
	Called
	Charged
	// Faulted is a mistake in the menu.
	Faulted
)

// EntryKinds names every kind, in order.
var EntryKinds = []string{"screen", "input", "call", "charge", "fault"}

func (k EntryKind) String() string { return EntryKinds[k] }

// MarshalText implements encoding.TextMarshaler.
func (k EntryKind) MarshalText() ([]byte, error) { return []byte(k.String()), nil }

// UnmarshalText implements encoding.TextUnmarshaler.
func (k *EntryKind) UnmarshalText(text []byte) error {
	index := slices.Index(EntryKinds, string(text))
	if index < 0 {
		return fmt.Errorf("a transcript has no lines of the kind %q", text)
	}
	*k = EntryKind(index)
	return nil
}

// Entry is one line of a transcript.
type Entry struct {
	// At is in milliseconds since the start of the session.
	At   uint32    `json:"at"`
	Kind EntryKind `json:"kind"`
	Step string    `json:"step,omitempty"`
	Text string    `json:"text"`
}
