package engine

import (
	"time"

	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/table"
	"github.com/starhash/starhash/internal/ussd"
)

// Observer watches sessions, for metrics and traces. It is given no secret. Its
// methods run on a session's turn, so they must be quick, and must not call the engine.
type Observer interface {
	// Noted is a line of a transcript: a screen before it is sent, an answer after it has arrived.
	Noted(account string, dialogue *ussd.Dialogue, entry Entry)
	// Replied gives the time of a dial or an answer, and how long the next screen took.
	Replied(account string, asked time.Time, took time.Duration)
	// Called is a request to a service; err is nil if it succeeded.
	Called(service string, took time.Duration, err error)
	// Charged is a charge's first outcome. It may come on any goroutine, after the session has ended too.
	Charged(billing.Charge)
	// Ended is a session's record, which the observer does not change.
	Ended(*Record)
}

// TableObserver is an Observer that also watches requests to tables in the database.
type TableObserver interface {
	// AskedTable has a nil err if the table answered, whatever it said.
	AskedTable(name string, action table.Action, took time.Duration, err error)
}

// Observe adds an observer. It comes before the first event.
func (e *Engine) Observe(observer Observer) {
	e.observers = append(e.observers, observer)
	if tables, watches := observer.(TableObserver); watches {
		e.tableObservers = append(e.tableObservers, tables)
	}
}

func (e *Engine) charged(charge billing.Charge) {
	for _, observer := range e.observers {
		observer.Charged(charge)
	}
}
