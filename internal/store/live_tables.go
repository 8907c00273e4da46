package store

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"
	"time"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/starhash/starhash/internal/lib/batch"
	"github.com/starhash/starhash/internal/table"
)

const (
	// tableTimeout is the longest that a session waits for a table.
	tableTimeout = 5 * time.Second
	// maxWaitingForTable bounds the requests of one shape that wait.
	maxWaitingForTable = 20_000
	// tableGap is the least time between two batches of one shape.
	tableGap = 2 * time.Millisecond

	// tableConnections is the size of the tables' pool. Searches, which are the reads that name no key, may
	// have searchesAtOnce of them. Of these, one table may have searchesOfTable, and
	// the searches that were slow the last time may have slowSearchesAtOnce.
	tableConnections   = 8
	searchesAtOnce     = 5
	searchesOfTable    = 2
	slowSearchesAtOnce = 2
)

// LiveTables answers what live sessions ask of tables. It has connections of its own, so that no table holds up a charge or a record.
type LiveTables struct {
	*conn
	pool *pgxpool.Pool
	// searching and searchingSlowly have an element for each search under way.
	searching, searchingSlowly chan struct{}
	// open ends when the store is closed.
	open  context.Context
	close context.CancelFunc
}

// newLiveTables connects to nothing yet. It uses main for what people ask.
func newLiveTables(ctx context.Context, config *pgxpool.Config, main *conn) (*LiveTables, error) {
	config = config.Copy()
	config.MaxConns = tableConnections
	config.MinConns, config.MinIdleConns = 0, 0
	config.MaxConnIdleTime = time.Minute
	config.AfterConnect = func(ctx context.Context, conn *pgx.Conn) error {
		if err := prepareForTraffic(ctx, conn); err != nil {
			return err
		}
		compressLog(ctx, conn)
		// Other nodes wait while this one writes a table, so one that freezes must soon lose its turn.
		_, err := conn.Exec(ctx, "SET statement_timeout = '3s'; SET idle_in_transaction_session_timeout = '3s'")
		return err
	}
	pool, err := pgxpool.NewWithConfig(ctx, config)
	if err != nil {
		return nil, err
	}
	s := &LiveTables{
		conn:            main,
		pool:            pool,
		searching:       make(chan struct{}, searchesAtOnce),
		searchingSlowly: make(chan struct{}, slowSearchesAtOnce),
	}
	s.open, s.close = context.WithCancel(context.Background())
	return s, nil
}

// LiveTable is one table under one definition, as one node's sessions reach it.
type LiveTable struct {
	store *LiveTables
	id    int64
	// queues holds a *batch.Group for each shape of request, so that a slow step holds up no other.
	queues sync.Map
	// searching has an element for each of its searches under way.
	searching chan struct{}
	// indexes names the indexes that KeepIndexes last found ready.
	indexes atomic.Pointer[[]string]

	// writing has an element while a transaction is under way, and guards batches, which counts them.
	writing chan struct{}
	writer  uuid.UUID
	batches int64
}

// Open returns the way to a table. All its requests must have the same definition.
func (s *LiveTables) Open(id int64) *LiveTable {
	t := &LiveTable{store: s, id: id, searching: make(chan struct{}, searchesOfTable), writing: make(chan struct{}, 1), writer: uuid.New()}
	t.indexes.Store(new([]string))
	return t
}

// Ask implements engine.TableRows.
func (t *LiveTable) Ask(request *table.Request, deadline time.Time, done func(table.Outcome, error)) error {
	if err := checkRequest(request); err != nil {
		return err
	}
	patience := tableTimeout
	if !deadline.IsZero() {
		patience = min(patience, time.Until(deadline))
	}
	a := newAsked(request, patience, done)
	err := t.queueOf(request).Add(a, func(struct{}, error) {})
	if err != nil && a.withdraw() {
		return err
	}
	return nil
}

func (t *LiveTable) queueOf(r *table.Request) *batch.Group[*asked, struct{}] {
	shape := shapeOf(r)
	queue, known := t.queues.Load(shape)
	if !known {
		run := t.runnerOf(r)
		queue, _ = t.queues.LoadOrStore(shape, &batch.Group[*asked, struct{}]{
			Limit:   maxWaitingForTable,
			Timeout: tableTimeout,
			Gap:     tableGap,
			// Each request has a deadline of its own, and is answered as soon as it can be.
			Run: func(_ context.Context, all []*asked) ([]struct{}, error) {
				run(all)
				return nil, nil
			},
		})
	}
	return queue.(*batch.Group[*asked, struct{}])
}

// runnerOf returns what answers a batch of requests that have the shape of r.
func (t *LiveTable) runnerOf(r *table.Request) func([]*asked) {
	switch {
	case r.Action == table.Record:
		return func(all []*asked) { t.writeAll(all, newRecording) }
	case r.Action == table.Claim || r.Tries > 0:
		return func(all []*asked) { t.writeAll(all, newClaiming) }
	case r.Action == table.Find && namesKey(r):
		return t.findByKey
	}
	return (&searcher{table: t}).run
}

// shapeOf is the same for requests that differ only in their values, and so share their SQL.
func shapeOf(r *table.Request) string {
	shape := make([]byte, 0, 128)
	add := func(parts ...string) {
		for _, part := range parts {
			shape = append(append(shape, part...), ' ')
		}
	}
	mark := func(name string, set bool) {
		if set {
			add(name)
		}
	}
	add(r.Action.String(), r.Now.Location().String(), r.Distinct, r.StartsElse, r.Starts.Column)
	mark("+letters", lettersOf(r) != "")
	mark("+free", r.Free)
	mark("+tries", r.Tries > 0)
	for _, values := range [...][]table.Value{r.Where, r.Set, r.Add} {
		add("/")
		for _, value := range values {
			add(value.Column)
		}
	}
	for _, by := range r.Order {
		add("/", by.Column)
		mark("-", by.Descending)
	}
	return string(shape)
}

// checkRequest refuses what PostgreSQL would, and would fail a whole batch for.
func checkRequest(r *table.Request) error {
	storable := clean(r.Subscriber) == r.Subscriber && clean(r.Starts.Cell) == r.Starts.Cell
	for _, values := range [...][]table.Value{r.Where, r.Set, r.Add} {
		for _, value := range values {
			storable = storable && clean(value.Cell) == value.Cell
		}
	}
	switch {
	case !storable:
		return errors.New("a value is not text")
	case r.Subscriber == "" && (r.Action == table.Claim || r.Tries > 0):
		return errors.New("the subscriber's number is not known")
	}
	return nil
}

// compressLog makes a connection's writes cheaper. A claim in a large table touches three pages that nobody
// has lately, and PostgreSQL logs each whole. It refuses a user who may not set this, and all works without.
func compressLog(ctx context.Context, conn *pgx.Conn) {
	_, _ = conn.Exec(ctx, "SET wal_compression = lz4")
}
