// Package store owns PostgreSQL: the connection, the migrations and all SQL.
// The queries are in queries/, and sqlc generates db/ from them.
package store

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/starhash/starhash/internal/auth"
)

// fewestConnections is the smallest pool in which background jobs and pages cannot starve each other.
const fewestConnections = 8

// fewestForReports is the smallest pool for each of exports, searches and totals.
const fewestForReports = 3

// ErrNotFound is the error for a thing that is not stored.
var ErrNotFound = errors.New("not found")

// Store is an open database.
type Store struct {
	Parts
	Live       Live
	Upkeep     Upkeep
	LiveTables *LiveTables

	*conn
	// Each kind of work has its own connections, so that none keeps another waiting.
	// pool serves configuration, jobs and ordinary pages.
	pool, exports *pgxpool.Pool
	// pools also holds those of live traffic, searches, totals and tables.
	pools []*pgxpool.Pool
	// changing and writingBulk have an element for each Change and WriteBulk under way.
	changing, writingBulk chan struct{}
	// importing has one for each Staging.
	importing chan struct{}
}

// Open connects to a database and migrates it. Box encrypts its credentials.
func Open(ctx context.Context, url string, box *auth.Box) (*Store, error) {
	config, err := pgxpool.ParseConfig(url)
	if err != nil {
		// The parser's message can quote the password.
		return nil, errors.New("the database URL cannot be read; it looks like postgres://user:password@host:5432/starhash")
	}
	if config.ConnConfig.ConnectTimeout == 0 {
		config.ConnConfig.ConnectTimeout = 5 * time.Second
	}
	config.PingTimeout = cmp.Or(config.PingTimeout, time.Second)
	// Connections that were made together would otherwise all be made again together.
	config.MaxConnLifetimeJitter = cmp.Or(config.MaxConnLifetimeJitter, config.MaxConnLifetime/10)
	if config.MaxConns < fewestConnections && strings.Contains(url, "pool_max_conns") {
		return nil, fmt.Errorf("pool_max_conns in the database URL must be %d or more", fewestConnections)
	}
	config.MaxConns = max(config.MaxConns, fewestConnections)
	config.ConnConfig.RuntimeParams["application_name"] = "starhash"
	// The driver sends Go's strings as they are, whatever the server or the role expects.
	config.ConnConfig.RuntimeParams["client_encoding"] = "UTF8"

	s := &Store{changing: make(chan struct{}, changesAtOnce), writingBulk: make(chan struct{}, bulkAtOnce)}
	s.importing = make(chan struct{}, importsAtOnce)
	if err := s.openPools(ctx, config, box); err != nil {
		return nil, err
	}
	advice := "cannot reach PostgreSQL; check that it is running, and the database URL"
	if err = s.Ping(ctx); err == nil {
		advice = ""
		err = s.migrate(ctx)
	}
	if err == nil {
		return s, nil
	}
	s.Close()
	if refusal, ok := errors.AsType[*pgconn.PgError](err); ok {
		advice = cmp.Or(adviceFor[refusal.Code], advice)
	}
	if advice != "" {
		err = fmt.Errorf("%s: %w", advice, err)
	}
	return nil, err
}

// openPools connects to nothing yet.
func (s *Store) openPools(ctx context.Context, main *pgxpool.Config, box *auth.Box) error {
	traffic := main.Copy()
	traffic.AfterConnect = prepareForTraffic
	reports := main.Copy()
	reports.MaxConns = max(fewestForReports, main.MaxConns/3)
	reports.MinConns, reports.MinIdleConns = 0, 0
	reports.MaxConnIdleTime = time.Minute
	for _, config := range []*pgxpool.Config{main, traffic, reports, reports, reports} {
		pool, err := pgxpool.NewWithConfig(ctx, config.Copy())
		if err != nil {
			s.Close()
			return err
		}
		s.pools = append(s.pools, pool)
	}
	s.pool = s.pools[0]
	s.exports = s.pools[2]
	live := s.pools[1]
	searches := s.pools[3]
	totals := s.pools[4]
	s.conn = conn{box: box, partitions: &partitions{pool: live}}.through(s.pool, searches, totals)
	s.Parts = s.all
	s.Live = Live{s.through(live, live, live), live}
	s.Upkeep = Upkeep{s.conn, s.pool, s.Live}
	tables, err := newLiveTables(ctx, main, s.conn)
	if err != nil {
		s.Close()
		return err
	}
	s.LiveTables = tables
	s.pools = append(s.pools, tables.pool)
	return nil
}

// adviceFor says what to do about each of PostgreSQL's refusals at the start.
var adviceFor = map[string]string{
	"28P01": "PostgreSQL refused the user or password; correct the database URL, or PGPASSWORD",
	"28000": "PostgreSQL refused the user; create it, and let it in from this machine in pg_hba.conf",
	"3D000": "the database does not exist; create it with createdb --owner USER --encoding UTF8 --template template0 NAME",
	"42501": "the user may not create tables; make it the owner with ALTER DATABASE name OWNER TO user",
	"25006": "the database is read-only; give the URL of the primary server",
	"53300": "PostgreSQL has no connections left; raise its max_connections, allowing 40 for each node",
}

// prepareForTraffic has each query planned once, and as look-ups in an index. Traffic asks
// for nothing else, and a plan that was made while a table was empty would go on to read all of it.
// The time-out frees the rows of a node that freezes in a transaction.
func prepareForTraffic(ctx context.Context, conn *pgx.Conn) error {
	sendUUIDsAsBytes(conn.TypeMap())
	_, err := conn.Exec(ctx, `SET plan_cache_mode = force_generic_plan; SET jit = off; SET idle_in_transaction_session_timeout = '10s';
		SET enable_seqscan = off; SET enable_bitmapscan = off; SET enable_hashjoin = off; SET enable_mergejoin = off`)
	return err
}

// Close ends the connections.
func (s *Store) Close() {
	if s.LiveTables != nil {
		s.LiveTables.close()
	}
	for _, pool := range s.pools {
		pool.Close()
	}
}

// Box returns what encrypts with the installation's secret key.
func (s *Store) Box() *auth.Box { return s.box }

// Ping reports whether the database answers.
func (s *Store) Ping(ctx context.Context) error { return s.pool.Ping(ctx) }

// The keys of advisory locks.
const (
	lockMigrations int64 = 0x5354_4152_0000_0001 + iota
	lockChanges
	lockPartitions
)

// found turns the driver's word for a missing row into ours.
func found(err error) error {
	if errors.Is(err, pgx.ErrNoRows) {
		return ErrNotFound
	}
	return err
}

// each converts the rows of a query.
func each[Row, T any](rows []Row, convert func(Row) T) []T {
	items := make([]T, len(rows))
	for i, row := range rows {
		items[i] = convert(row)
	}
	return items
}

// clean makes text from a gateway storable: PostgreSQL refuses NUL and broken
// UTF-8, and one refused row would hold up its whole batch.
func clean(text string) string {
	return strings.ReplaceAll(strings.ToValidUTF8(text, "\uFFFD"), "\x00", "\uFFFD")
}
