package store

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"
	"time"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/starhash/starhash/internal/engine"
	"github.com/starhash/starhash/internal/table"
)

var (
	errTableTooSlow = errors.New("the database did not answer in time")
	errNoDatabase   = errors.New("the database cannot be reached")
	errTableChanged = errors.New("the table's columns were changed during the session")
	errTableGone    = errors.New("the table has been deleted")
)

// The stages of a request.
const (
	askWaiting int32 = iota
	// askWriting is in a transaction that may commit at any moment.
	askWriting
	askAnswered
)

// asked is a request that waits for its answer. It gets exactly one, by its deadline, whatever the database does.
type asked struct {
	*table.Request
	stage atomic.Int32
	timer *time.Timer
	done  func(table.Outcome, error)

	// outcome and refusal are what a transaction has decided. They hold once it commits.
	outcome table.Outcome
	refusal error
}

func newAsked(request *table.Request, patience time.Duration, done func(table.Outcome, error)) *asked {
	a := &asked{Request: request, done: done}
	a.timer = time.AfterFunc(patience, a.expire)
	return a
}

func (a *asked) expire() {
	switch a.stage.Swap(askAnswered) {
	case askWaiting:
		a.done(table.Outcome{}, errTableTooSlow)
	case askWriting:
		a.done(table.Outcome{}, engine.ErrUnconfirmed)
	}
}

func (a *asked) isAnswered() bool { return a.stage.Load() == askAnswered }

// withdraw reports whether the request had yet to be answered. If so, that is now up to the caller.
func (a *asked) withdraw() bool {
	a.timer.Stop()
	return a.stage.Swap(askAnswered) != askAnswered
}

// answer reports whether it came in time.
func (a *asked) answer(outcome table.Outcome, err error) bool {
	if !a.withdraw() {
		return false
	}
	a.done(outcome, err)
	return true
}

// failAll gives requests the failure of their batch.
func failAll(all []*asked, err error) {
	err = plainFailure(err)
	for _, a := range all {
		a.answer(table.Outcome{}, err)
	}
}

// plainFailure puts a failure in words for a transcript, which quote no value and no address.
func plainFailure(err error) error {
	switch code := refusalCode(err); {
	case errors.Is(err, engine.ErrUnconfirmed) || errors.Is(err, errTableChanged):
		return err
	case errors.Is(err, context.DeadlineExceeded) || code == queryCanceled || code == lockNotAvailable:
		return errTableTooSlow
	case errors.Is(err, ErrNotFound) || code == undefinedTable:
		return errTableGone
	case code != "":
		return fmt.Errorf("the database refused, with the code %s", code)
	}
	return errNoDatabase
}

// PostgreSQL's codes.
const (
	lockNotAvailable = "55P03"
	deadlockFound    = "40P01"
)

// refusalCode returns the code with which PostgreSQL refused a statement, or "" for any other error.
func refusalCode(err error) string {
	if refusal, ok := errors.AsType[*pgconn.PgError](err); ok && refusal.SeverityUnlocalized == "ERROR" {
		return refusal.Code
	}
	return ""
}
