package engine

import (
	"errors"
	"fmt"
	"sync/atomic"
	"time"

	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/menu/dialog"
	"github.com/starhash/starhash/internal/table"
)

// ErrUnconfirmed is the failure of a request that may have changed its table. After any other, nothing was written.
var ErrUnconfirmed = errors.New("the database did not say whether it was written; look in the table")

// Table is a table, as sessions reach it.
type Table struct {
	Definition *table.Definition
	Rows       TableRows
	// Held is nil if a live menu writes the table. Otherwise it has the rows whenever the node holds them.
	Held *atomic.Pointer[table.Memory]
}

// TableRows is a table in the database.
type TableRows interface {
	// Ask does not block. Unless it returns an error, it calls done once, on another goroutine, and by the
	// deadline if there is one. What the outcome shows is durable by then. done must not block.
	Ask(request *table.Request, deadline time.Time, done func(table.Outcome, error)) error
}

// Table makes a catalog a dialog.Tables.
func (c *catalog) Table(name string) (*table.Definition, *table.Memory) {
	t := c.config.Tables[name]
	switch {
	case t == nil:
		return nil, nil
	case t.Held == nil || c.record.Test:
		// A draft must see what it has pretended to write.
		return t.Definition, nil
	}
	return t.Definition, t.Held.Load()
}

// tableCall is a step's request to a table that the node does not hold.
type tableCall struct {
	session         *session
	request         *table.Request
	rows            TableRows
	began, deadline time.Time
	// delivers are the purchases whose delivery this is.
	delivers []*billing.Receipt
}

func startTable(s *session, asked *dialog.TableRequest) {
	c := &tableCall{
		session:  s,
		request:  &asked.Request,
		rows:     s.config.Tables[asked.Table.Name].Rows,
		began:    s.now(),
		deadline: s.effectDeadline(),
	}
	if asked.Action.Writes() {
		c.delivers = s.bought.deliveredBy(true, asked.Last)
	}
	switch {
	case s.record.Test:
		c.pretend()
	case c.delivers != nil:
		// As with a call, the ledger hears of it first.
		s.startChange(func() { s.engine.charger.Advance(c.delivers, billing.CallUnanswered, c.ask) })
	case asked.Action.Writes() || asked.Tries > 0:
		s.startChange(c.ask)
	default:
		s.startEffect(c.ask)
	}
}

// ask runs with or without the session's lock.
func (c *tableCall) ask() {
	if err := c.rows.Ask(c.request, c.deadline, c.answered); err != nil {
		go c.answered(table.Outcome{}, err)
	}
}

func (c *tableCall) answered(outcome table.Outcome, err error) {
	c.session.engine.charger.Advance(c.delivers, progressOfWrite(outcome, err), func() {})
	c.session.wake(func() { c.finish(outcome, err) })
}

func progressOfWrite(outcome table.Outcome, err error) billing.Progress {
	switch {
	case errors.Is(err, ErrUnconfirmed):
		return billing.CallUnanswered
	case err != nil:
		return billing.NotCalled
	case outcome.Status == table.Done:
		return billing.CallSucceeded
	}
	return billing.CallRefused
}

// pretend answers a test number's draft from the real rows, and keeps what it writes for the rest of its session only.
func (c *tableCall) pretend() {
	s := c.session
	if s.config.pretended == nil {
		own := *s.config
		own.pretended = new(table.Overlay)
		s.config = &own
	}
	overlay := s.config.pretended
	s.startEffect(func() {
		s.spawn(func() func() {
			outcome, err := overlay.Answer(*c.request, c.read)
			return func() { c.finish(outcome, err) }
		})
	})
}

// read is a table.Reader, which blocks.
func (c *tableCall) read(request table.Request) (outcome table.Outcome, failure error) {
	answered := make(chan struct{})
	err := c.rows.Ask(&request, c.deadline, func(o table.Outcome, err error) {
		outcome, failure = o, err
		close(answered)
	})
	if err != nil {
		return table.Outcome{}, err
	}
	<-answered
	return outcome, failure
}

var statusWords = map[table.Status]string{
	table.Done:    "done",
	table.Missing: "no row matches",
	table.Taken:   "taken already",
	table.Capped:  "the subscriber has as many as are allowed",
	table.Blocked: "the subscriber has guessed wrong too often",
}

// finish notes no value of the request or of its rows, since any may be a secret or a prize.
func (c *tableCall) finish(outcome table.Outcome, err error) {
	s := c.session
	name, action := c.request.Table.Name, c.request.Action
	now := s.now()
	took := now.Sub(c.began)
	words := statusWords[outcome.Status]
	switch {
	case err != nil:
		words = "failed: " + err.Error()
		s.record.noteCall("the table "+name, words, true)
	case s.record.Test && action.Writes():
		words += "; nothing is written for a test number"
	}
	if outcome.Status != table.Done && s.bought.owes() {
		s.bought.why = fmt.Sprintf("the %s in the table %s: %s", action, name, words)
	}
	for _, observer := range s.engine.tableObservers {
		observer.AskedTable(name, action, took, err)
	}
	s.note(now, Called, fmt.Sprintf("table %s %s, %d ms, %s", name, action, took.Milliseconds(), words))
	s.resume(dialog.Input{OK: err == nil, Outcome: outcome})
}
