package aggregator

import "time"

// Kind says what a request is. Nodes send each other its values.
type Kind string

// The kinds of request.
const (
	kindDial   Kind = "dial"
	kindAnswer Kind = "answer"
	// kindUnmarked is a dial if its session is new, and otherwise an answer.
	kindUnmarked Kind = "dial or answer"
	kindHangUp   Kind = "hang-up"
	kindTimeOut  Kind = "time-out"
	kindFailure  Kind = "failure"
	kindStatus   Kind = "status"
	// These two are receipts, which say whether our reply was written to the aggregator.
	kindWritten Kind = "written"
	kindMissed  Kind = "missed"
)

// wantsScreen reports whether a subscriber is waiting for our reply.
func (k Kind) wantsScreen() bool { return k == kindDial || k == kindAnswer || k == kindUnmarked }

// Press is a request, whatever its format. Its Dial and Input may hold PINs, so it is never kept.
// Nodes of different releases read each other's, so its fields keep their names.
type Press struct {
	Kind Kind
	// Session is empty where the number names the session.
	Session      string
	MSISDN, IMSI string
	// Dial is the dial string, if this could be a dial.
	Dial     string
	Input    string
	Sequence string
	// Turn is that of the Answer which a receipt is for.
	Turn int
	// Deadline is when the aggregator will give up.
	Deadline time.Time
}

// noTurn is the Turn of a reply whose receipt counts for nothing.
const noTurn = -1

// Answer is what we say to a Press. Its fields keep their names too.
type Answer struct {
	Screen string
	// Open says that the session goes on.
	Open bool
	// Turn counts the session's answers. Watched asks for a receipt, because the session costs money.
	Turn    int
	Watched bool
}
