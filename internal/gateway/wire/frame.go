package wire

import (
	"sync/atomic"
	"time"

	"github.com/starhash/starhash/internal/ussd"
)

// Direction says which way a frame went.
type Direction string

// The directions, seen from Starhash.
const (
	In  Direction = "in"
	Out Direction = "out"
)

// Frame is one message, decoded for a person. It never holds a password.
type Frame struct {
	Time      time.Time
	Account   string
	Direction Direction
	Command   string
	// Key and MSISDN are set where the message shows them or the adapter knows them.
	Key    ussd.Key
	MSISDN string
	// Fields holds neither the subscriber's number nor what was typed or shown.
	Fields []Field
	// Text is the dial string, answer or screen.
	Text string
}

// Field is a named value of a Frame.
type Field struct{ Name, Value string }

// Add appends a field, unless its value is empty.
func (f *Frame) Add(name, value string) {
	if value != "" {
		f.Fields = append(f.Fields, Field{name, value})
	}
}

// Tap holds the function that receives frames, if there is one.
type Tap = atomic.Pointer[func(Frame)]
