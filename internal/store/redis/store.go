// Package redis owns Redis, where nodes keep copies of their sessions and leave
// each other envelopes. All that it stores of a session is encrypted.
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
	"github.com/starhash/starhash/internal/engine/sharing"
)

const (
	// answerTimeout is how long Redis has to answer before the node goes on alone.
	answerTimeout = 2 * time.Second
	lease         = 3 * time.Second
	renewEvery    = 250 * time.Millisecond
)

// The script's keys and encodings are shared with the nodes of other releases.
//
//go:embed store.lua
var source string

var script = goredis.NewScript(source)

// Liveness is what the database says of a node whose lease has lapsed.
type Liveness int

// What the database can say.
const (
	// Undecided is a node that may still be running.
	Undecided Liveness = iota
	Died
	// DiedWithoutRedis had lost Redis first, so its copies are out of date.
	DiedWithoutRedis
)

// Owner is the node that a store serves.
type Owner interface {
	Receive(sharing.Envelope)
	// CopyAll copies every session again, and DropShared drops them because other nodes have them.
	CopyAll()
	DropShared()
	// Bound lists the accounts whose sessions it can take.
	Bound() []string
	Liveness(node string) Liveness
	// LostRedis is called when Redis has failed.
	LostRedis()
}

// Store is one node's connection to Redis. It implements sharing.Store.
type Store struct {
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
	peers []sharing.Peer
}

// Open reads a Redis URL and checks that the server answers.
func Open(ctx context.Context, url string, box *auth.Box, log *slog.Logger) (*Store, error) {
	options, err := goredis.ParseURL(url)
	if err != nil {
		// The parser's message can quote the password.
		return nil, errors.New("the Redis URL cannot be read; it looks like redis://:password@host:6379/0")
	}
	// A call that is sent twice could deliver a key press twice.
	options.MaxRetries, options.DialerRetries = -1, 1
	options.DialTimeout, options.ReadTimeout, options.WriteTimeout = answerTimeout, answerTimeout, answerTimeout
	options.MaintNotificationsConfig = &maintnotifications.Config{Mode: maintnotifications.ModeDisabled}
	logging.Disable()

	s := &Store{client: goredis.NewClient(options), box: box, log: log}
	s.view.Store(&view{self: auth.NewToken()})
	s.calls.run = s.runCalls
	err = script.Load(ctx, s.client).Err()
	if refused(err) {
		return nil, errors.Join(fmt.Errorf("the Redis server refused Starhash; check the Redis URL, and that its user may run scripts: %w", err), s.client.Close())
	}
	if err != nil {
		log.Error("cannot reach Redis; this node keeps its sessions to itself until it can", "error", err)
	}
	s.stopped, s.stop = context.WithCancel(context.Background())
	return s, nil
}

// Join begins to share an owner's sessions. It comes before the first bind.
func (s *Store) Join(owner Owner) {
	s.owner = owner
	s.renew()
	s.running.Go(s.keepLease)
}

// Listen begins to take other nodes' sessions, once the owner is configured to run them.
func (s *Store) Listen() { s.running.Go(s.readInbox) }

// Leave tells the other nodes to send no more sessions here.
func (s *Store) Leave() {
	s.leaving.Store(true)
	s.renew()
	if len(s.Peers()) > 0 {
		// They hear of it at their next renewal, which also names what they have bound since the last.
		time.Sleep(2 * renewEvery)
	}
}

// Close finishes the calls that wait, and lets other nodes take whatever is left.
func (s *Store) Close() error {
	s.stop()
	s.running.Wait()
	s.Flush()
	if s.Up() {
		// Failing this, the lease lapses.
		_ = s.call("renew", "left", time.Hour.Milliseconds()).Err()
	}
	return s.client.Close()
}

// Self implements sharing.Store.
func (s *Store) Self() string { return s.view.Load().self }

// Up implements sharing.Store.
func (s *Store) Up() bool { return s.view.Load().up }

// Peers implements sharing.Store.
func (s *Store) Peers() []sharing.Peer { return s.view.Load().peers }

func (s *Store) call(name string, args ...any) *goredis.Cmd {
	return script.EvalSha(context.Background(), s.client, nil, append([]any{name, s.Self()}, args...)...)
}

// fail makes the node go on alone until a renewal succeeds.
func (s *Store) fail(err error) {
	for last := s.view.Load(); last.up; last = s.view.Load() {
		if s.view.CompareAndSwap(last, &view{self: last.self}) {
			s.log.Error("Redis has failed; this node goes on with its own sessions", "error", err)
			s.owner.LostRedis()
		}
	}
}

// evicted reports that other nodes have taken this one for dead, and have begun to take its sessions.
func evicted(err error) bool { return goredis.HasErrorPrefix(err, "OUSTED") }

// refused reports an error that only another URL or user will cure.
func refused(err error) bool {
	_, answered := errors.AsType[goredis.Error](err)
	return answered && !goredis.IsLoadingError(err) && !goredis.IsMaxClientsError(err) && !goredis.HasErrorPrefix(err, "BUSY")
}
