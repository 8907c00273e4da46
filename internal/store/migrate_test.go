package store

import (
	"context"
	"errors"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/starhash/starhash/internal/dev/testenv"
)

// upgrade is an empty database, and the migrations that a test makes up for it.
type upgrade struct {
	*testing.T
	conn  *pgx.Conn
	files fstest.MapFS
}

func newUpgrade(t *testing.T) upgrade {
	conn, err := pgx.Connect(t.Context(), testenv.Database(t))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = conn.Close(context.Background()) })
	return upgrade{t, conn, fstest.MapFS{}}
}

func (u upgrade) add(name, sql string) {
	u.files[name] = &fstest.MapFile{Data: []byte("-- +goose Up\n" + sql)}
}

func (u upgrade) run() error {
	ctx, cancel := context.WithTimeout(u.Context(), 90*time.Second)
	defer cancel()
	config, err := pgxpool.ParseConfig(u.conn.Config().ConnString())
	if err != nil {
		return err
	}
	return migrateWith(ctx, config, u.files)
}

func (u upgrade) execute(statement string) {
	u.Helper()
	if _, err := u.conn.Exec(u.Context(), statement); err != nil {
		u.Fatal(err)
	}
}

func (u upgrade) await(what, query string) {
	u.Helper()
	testenv.Eventually(u, what, func() (found bool) {
		if err := u.conn.QueryRow(u.Context(), "SELECT EXISTS ("+query+")").Scan(&found); err != nil {
			u.Fatal(err)
		}
		return found
	})
}

func TestAMigrationOutlastsTheServersLimits(t *testing.T) {
	u := newUpgrade(t)
	for _, limit := range []string{"statement_timeout", "idle_session_timeout", "idle_in_transaction_session_timeout"} {
		u.execute("ALTER DATABASE " + u.conn.Config().Database + " SET " + limit + " = '3s'")
	}
	u.add("1_slow.sql", "SELECT pg_sleep(3.2);")
	if err := u.run(); err != nil {
		t.Error(err)
	}
}

func TestAnIndexIsBuiltConcurrentlyWhileAnotherNodeWaits(t *testing.T) {
	u := newUpgrade(t)
	u.execute("CREATE TABLE large (n int); SELECT pg_advisory_lock(1)")
	u.add("1_held.sql", "SELECT pg_advisory_xact_lock(1);")
	u.add("2_index.sql", "-- +goose NO TRANSACTION\nCREATE INDEX CONCURRENTLY ON large (n);")
	done := make(chan error, 2)
	go func() { done <- u.run() }()
	go func() { done <- u.run() }()
	u.await("one node migrates and the other waits", `SELECT FROM pg_stat_activity
		WHERE datname = current_database() AND query LIKE 'SELECT pg%advisory%' HAVING count(*) = 3`)
	u.execute("SELECT pg_advisory_unlock(1)")
	if err := errors.Join(<-done, <-done); err != nil {
		t.Error(err)
	}
}

func TestAFailedMigrationIsUndoneAndAnEarlierNumberRefused(t *testing.T) {
	u := newUpgrade(t)
	u.add("2_table.sql", "CREATE TABLE once (n int);\nSELECT 1/0;")
	if err := u.run(); err == nil || !strings.Contains(err.Error(), "division by zero") {
		t.Errorf("got %v", err)
	}
	u.add("2_table.sql", "CREATE TABLE once (n int);")
	if err := u.run(); err != nil {
		t.Error(err)
	}
	u.add("1_late.sql", "SELECT 1;")
	if err := u.run(); err == nil || !strings.Contains(err.Error(), "out-of-order") {
		t.Errorf("got %v", err)
	}
}
