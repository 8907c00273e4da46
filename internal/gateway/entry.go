package gateway

import (
	"context"
	"maps"

	"github.com/starhash/starhash/internal/gateway/protocol"
	"github.com/starhash/starhash/internal/ussd"
)

// entry is one version of one account in a Pool.
type entry struct {
	account Account
	standby bool
	// problem says why the account is invalid, if it is.
	problem string
	// link and connector are nil if the account is disabled or invalid.
	link      ussd.Link
	connector protocol.Connector

	stopping context.Context
	stop     context.CancelFunc
	done     chan struct{}
}

func newEntry(pool *Pool, account Account, standby bool, previous *entry) *entry {
	account.Settings = maps.Clone(account.Settings)
	e := &entry{account: account, standby: standby, done: make(chan struct{})}
	e.stopping, e.stop = context.WithCancel(context.Background())
	if account.Disabled {
		return e
	}
	log := pool.log.With("account", account.Name)
	if faults := account.Validate(); len(faults) > 0 {
		e.problem = faults[0].Error()
		log.Error("account not valid", "problem", e.problem)
		return e
	}
	p, _ := FindProtocol(account.Protocol)
	options := account.options(pool.handler, &pool.tap, log)
	if previous != nil {
		options.Earlier = previous.link
	}
	e.link, e.connector = p.Open(options)
	return e
}

// run serves the account until it is stopped. It first waits for the account's
// previous version to end, since many gateways serve an account only once at a time.
func (e *entry) run(aborted context.Context, previous *entry) {
	defer close(e.done)
	if previous != nil {
		<-previous.done
	}
	if e.connector != nil && !e.standby && e.stopping.Err() == nil {
		e.connector.Run(e.stopping, aborted)
	}
}

func (e *entry) ended() bool {
	select {
	case <-e.done:
		return true
	default:
		return false
	}
}

func (e *entry) status() Status {
	var s Status
	switch {
	case e.account.Disabled:
		s.State = Disabled
	case e.problem != "":
		s = Status{State: Invalid, Problem: e.problem}
	case e.standby:
		s.State = Standby
	default:
		s = e.connector.Status()
	}
	s.Account = e.account.Name
	return s
}
