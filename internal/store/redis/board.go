// Package redis owns Redis, where nodes keep copies of their sessions and leave
// each other parcels. All that it stores of a session is encrypted.
//
// A session has one owner, which alone runs its turns. Only the owner hands it
// over, so a node that loses Redis knows that its own sessions are up to date.
// A node's sessions are taken from it only when its lease has lapsed and the
// database says as well that it has gone.
package redis

import (
	"context"
	_ "embed" // The script.
	"errors"
	"fmt"
	"log/slog"
	"sync"
	"sync/atomic"
	"time"

	goredis "github.com/redis/go-redis/v9"
	"github.com/redis/go-redis/v9/logging"
	"github.com/redis/go-redis/v9/maintnotifications"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/engine"
)

const (
	// patience is how long Redis has to answer before the node goes on alone.
	patience   = 2 * time.Second
	lease      = 3 * time.Second
	renewEvery = 250 * time.Millisecond
)

//go:embed board.lua
var source string

var script = goredis.NewScript(source)

// Fate is what the database says of a node whose lease has lapsed.
type Fate int

// The fates.
const (
	// Undecided is a node that may still be running.
	Undecided Fate = iota
	Died
	// DiedAlone had lost Redis first, so its copies are out of date.
	DiedAlone
)

// Owner is the node that a board serves.
type Owner interface {
	Receive(engine.Parcel)
	// CopyAll copies every session again, and Disown drops them because other nodes have them.
	CopyAll()
	Disown()
	// Bound lists the accounts whose sessions it can take.
	Bound() []string
	Fate(node string) Fate
	// WentAlone is called when Redis has failed.
	WentAlone()
}

// Board is one node's connection to Redis. It implements engine.Board.
type Board struct {
	client *goredis.Client
	box    *auth.Box
	log    *slog.Logger
	owner  Owner

	view    atomic.Pointer[view]
	leaving atomic.Bool
	calls   calls
	// renewing keeps renewals in order.
	renewing sync.Mutex

	stopped context.Context
	stop    context.CancelFunc
	running sync.WaitGroup
}

// view is the cluster as of the last renewal.
type view struct {
	self  string
	up    bool
	peers []engine.Peer
}

// Open reads a Redis URL and checks that the server answers.
func Open(ctx context.Context, url string, box *auth.Box, log *slog.Logger) (*Board, error) {
	options, err := goredis.ParseURL(url)
	if err != nil {
		// The parser's message can quote the password.
		return nil, errors.New("the Redis URL cannot be read; it looks like redis://:password@host:6379/0")
	}
	// A call that is sent twice could deliver a key press twice.
	options.MaxRetries, options.DialerRetries = -1, 1
	options.DialTimeout, options.ReadTimeout, options.WriteTimeout = patience, patience, patience
	options.MaintNotificationsConfig = &maintnotifications.Config{Mode: maintnotifications.ModeDisabled}
	logging.Disable()

	b := &Board{client: goredis.NewClient(options), box: box, log: log}
	b.view.Store(&view{self: auth.NewToken()})
	b.calls.run = b.runCalls
	err = script.Load(ctx, b.client).Err()
	if refused(err) {
		return nil, errors.Join(fmt.Errorf("the Redis server refused Starhash; check the Redis URL, and that its user may run scripts: %w", err), b.client.Close())
	}
	if err != nil {
		log.Error("cannot reach Redis; this node keeps its sessions to itself until it can", "error", err)
	}
	b.stopped, b.stop = context.WithCancel(context.Background())
	return b, nil
}

// Join begins to share an owner's sessions. It comes before the first bind.
func (b *Board) Join(owner Owner) {
	b.owner = owner
	b.renew()
	b.running.Go(b.keepLease)
}

// Listen begins to take other nodes' sessions, once the owner is configured to run them.
func (b *Board) Listen() { b.running.Go(b.readInbox) }

// Leave tells the other nodes to send no more sessions here.
func (b *Board) Leave() {
	b.leaving.Store(true)
	if b.renew(); len(b.Peers()) > 0 {
		// They hear of it at their next renewal, which also names what they have bound since the last.
		time.Sleep(2 * renewEvery)
	}
}

// Close finishes the calls that wait, and lets other nodes take whatever is left.
func (b *Board) Close() error {
	b.stop()
	b.running.Wait()
	b.Flush()
	if b.Up() {
		// Failing this, the lease lapses.
		_ = b.call("renew", "left", time.Hour.Milliseconds()).Err()
	}
	return b.client.Close()
}

// Self implements engine.Board.
func (b *Board) Self() string { return b.view.Load().self }

// Up implements engine.Board.
func (b *Board) Up() bool { return b.view.Load().up }

// Peers implements engine.Board.
func (b *Board) Peers() []engine.Peer { return b.view.Load().peers }

func (b *Board) call(name string, args ...any) *goredis.Cmd {
	return script.EvalSha(context.Background(), b.client, nil, append([]any{name, b.Self()}, args...)...)
}

// fail makes the node go on alone until a renewal succeeds.
func (b *Board) fail(err error) {
	for last := b.view.Load(); last.up; last = b.view.Load() {
		if b.view.CompareAndSwap(last, &view{self: last.self}) {
			b.log.Error("Redis has failed; this node goes on with its own sessions", "error", err)
			b.owner.WentAlone()
		}
	}
}

func ousted(err error) bool { return goredis.HasErrorPrefix(err, "OUSTED") }

// refused tells an answer that needs another URL or user from one that passes by itself.
func refused(err error) bool {
	_, answered := errors.AsType[goredis.Error](err)
	return answered && !goredis.IsLoadingError(err) && !goredis.IsMaxClientsError(err) && !goredis.HasErrorPrefix(err, "BUSY")
}
