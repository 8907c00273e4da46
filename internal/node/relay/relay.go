// Package relay takes each request of an HTTP account to the node that has its session.
//
// One node holds an account, with Redis or without, and begins all of its sessions. It alone tells a repeat from
// a new request, so nothing runs twice. The others pass their requests to it as letters through PostgreSQL.
// A node that is stopping gives the account up at once, and goes on with the sessions that it has.
package relay

import (
	"context"
	"log/slog"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/time/rate"

	"github.com/starhash/starhash/internal/gateway/aggregator"
	"github.com/starhash/starhash/internal/lib/batch"
	"github.com/starhash/starhash/internal/store"
	"github.com/starhash/starhash/internal/ussd"
)

const (
	// retryEvery is how often a request looks again for an account's holder, while there is none.
	retryEvery = 50 * time.Millisecond
	// inquiryTimeout is how long an earlier holder has to say whether it has a session.
	inquiryTimeout = time.Second
)

// View is the nodes as one of them last saw them.
type View struct {
	// Held names the accounts that this node holds.
	Held []string
	// Peers are the other nodes that are alive.
	Peers []Peer
}

// Peer is what another node last said of itself.
type Peer struct {
	ID                  int32
	Held                []string
	Listening, Stopping bool
}

// Options join a relay to its node.
type Options struct {
	ID    int32
	Store *store.Store
	Link  func(account string) (ussd.Link, bool)
	// Refresh asks the node to take up free accounts and to call See. It must not block.
	Refresh func()
	Log     *slog.Logger
}

// Relay is one node's part. It needs See before its first request.
type Relay struct {
	options    Options
	view       atomic.Pointer[View]
	refreshing rate.Sometimes
	warnings   rate.Sometimes

	outbox    batch.Group[store.Letter, struct{}]
	listening atomic.Bool
	listen    sync.Once
	stopped   context.Context
	stop      context.CancelFunc
	running   sync.WaitGroup
	// serving counts the other nodes' requests that are running here.
	serving atomic.Int64

	// awaited has a channel for the reply to each of our letters, by its serial.
	awaited sync.Map
	serials atomic.Uint64
}

// New makes a relay, which uses the database only after Listen.
func New(options Options) *Relay {
	r := &Relay{options: options}
	r.view.Store(new(View))
	r.refreshing.Interval = 2 * retryEvery
	r.warnings.Interval = time.Minute
	r.outbox.Run = func(ctx context.Context, letters []store.Letter) ([]struct{}, error) {
		return nil, options.Store.Live.PostLetters(ctx, letters)
	}
	r.outbox.Limit, r.outbox.Timeout = maxUnderWay, postTimeout
	r.stopped, r.stop = context.WithCancel(context.Background())
	return r
}

// See replaces the view.
func (r *Relay) See(view View) { r.view.Store(&view) }

// Held names the accounts that this node holds.
func (r *Relay) Held() []string { return r.view.Load().Held }

func (r *Relay) refresh() { r.refreshing.Do(r.options.Refresh) }

// Route is an aggregator.Route. It sends a request again only when a node has said that it ran nothing.
func (r *Relay) Route(link *aggregator.Link, p *aggregator.Press) aggregator.Answer {
	account := link.Profile().Account
	var giveUp time.Time
	for {
		answer, taken := r.takeHere(link, p)
		if taken {
			return answer
		}
		if giveUp.IsZero() {
			giveUp = time.Now().Add(time.Until(p.Deadline) / 2)
		}
		if peer, found := r.view.Load().likelyHolder(account); found && r.listening.Load() {
			if answer, taken = r.takeAt(peer, link, p); taken {
				return answer
			}
		}
		if time.Now().After(giveUp) || r.stopped.Err() != nil {
			r.warn("no node could take a request of an HTTP account", "account", account)
			return link.Lost()
		}
		r.refresh()
		time.Sleep(retryEvery)
	}
}

// takeHere answers a request if this node has its session, or holds the account.
func (r *Relay) takeHere(link *aggregator.Link, p *aggregator.Press) (answer aggregator.Answer, taken bool) {
	account := link.Profile().Account
	view := r.view.Load()
	if !slices.Contains(view.Held, account) {
		if link.Knows(p) {
			return link.Take(p), true
		}
		return answer, false
	}
	for _, peer := range view.Peers {
		mayHaveSessions := peer.Listening && (peer.Stopping || slices.Contains(peer.Held, account))
		if mayHaveSessions && !link.Knows(p) && r.knownAt(peer, account, p) {
			if answer, taken = r.takeAt(peer, link, p); taken {
				return answer, true
			}
		}
	}
	return link.Take(p), true
}

// likelyHolder returns the node that holds an account, or else one that would take it if it were asked.
func (v *View) likelyHolder(account string) (likely Peer, found bool) {
	for _, peer := range v.Peers {
		switch {
		case !peer.Listening:
		case slices.Contains(peer.Held, account):
			return peer, true
		case !peer.Stopping:
			likely, found = peer, true
		}
	}
	return likely, found
}

func (r *Relay) knownAt(peer Peer, account string, p *aggregator.Press) bool {
	reply := r.ask(peer.ID, letter{Kind: inquiry, Account: account, Press: p}, min(inquiryTimeout, time.Until(p.Deadline)/4))
	return reply != nil && reply.Yes
}

// takeAt has another node run a request. With no reply, it may have, so the request counts as taken.
func (r *Relay) takeAt(peer Peer, link *aggregator.Link, p *aggregator.Press) (answer aggregator.Answer, taken bool) {
	// That node gives its own last screen at twice this margin.
	margin := min(link.Profile().ReplyTimeout/20, time.Second/2)
	reply := r.ask(peer.ID, letter{Kind: request, Account: link.Profile().Account, Press: p}, time.Until(p.Deadline)-margin)
	if reply == nil {
		r.warn("another node did not answer a request of an HTTP account", "account", link.Profile().Account)
		return link.Late(), true
	}
	return reply.Answer, reply.Yes
}

func (r *Relay) warn(message string, fields ...any) {
	r.warnings.Do(func() { r.options.Log.Warn(message, fields...) })
}
