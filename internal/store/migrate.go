package store

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/jackc/pgx/v5/stdlib"
	"github.com/pressly/goose/v3"
	"github.com/pressly/goose/v3/lock"

	"github.com/starhash/starhash/migrations"
)

// migrate brings the schema up to date, and refuses one from a later release.
func (s *Store) migrate(ctx context.Context) error {
	return migrateWith(ctx, s.pool.Config(), migrations.Files)
}

// migrateWith uses connections of its own, so that their settings and their lock end with it.
func migrateWith(ctx context.Context, config *pgxpool.Config, files fs.FS) (err error) {
	config.AfterConnect = prepareToMigrate
	config.MinConns = 0
	config.MinIdleConns = 0
	pool, err := pgxpool.NewWithConfig(ctx, config)
	if err != nil {
		return err
	}
	defer pool.Close()
	database := stdlib.OpenDBFromPool(pool)
	defer database.Close()

	// Given to the provider, the lock would cover neither reading the version nor River's
	// migrations. It is tried each second with no transaction open: a node that waited
	// within a statement would deadlock with CREATE INDEX CONCURRENTLY.
	locker, err := lock.NewPostgresSessionLocker(lock.WithLockID(lockMigrations), lock.WithLockTimeout(1, math.MaxInt32))
	if err != nil {
		return err
	}
	holder, err := database.Conn(ctx)
	if err != nil {
		return err
	}
	defer holder.Close()
	if err := locker.SessionLock(ctx, holder); err != nil {
		return fmt.Errorf("waiting for another Starhash to migrate the database: %w", err)
	}
	defer func() { err = errors.Join(err, locker.SessionUnlock(ctx, holder)) }()

	provider, err := goose.NewProvider(goose.DialectPostgres, database, files)
	if err != nil {
		return err
	}
	current, known, err := provider.GetVersions(ctx)
	if err != nil {
		return fmt.Errorf("reading the database's version: %w", err)
	}
	if current > known {
		return fmt.Errorf("the database is from a newer Starhash (schema %d; this one knows up to %d): upgrade Starhash", current, known)
	}
	if _, err = provider.Up(ctx); err == nil {
		err = migrateJobs(ctx, pool)
	}
	if err != nil {
		return fmt.Errorf("migrating the database: %w", err)
	}
	return nil
}

// prepareToMigrate lets a migration run, and the lock's holder idle, for as long as it takes.
// The server's lock_timeout stays, since it protects the nodes that are running.
func prepareToMigrate(ctx context.Context, conn *pgx.Conn) error {
	if encoding := conn.PgConn().ParameterStatus("server_encoding"); encoding != "UTF8" {
		return fmt.Errorf("the database's encoding is %s, and Starhash needs UTF8: create it with createdb --encoding UTF8 --template template0", encoding)
	}
	// A server has only some of these, by its version.
	_, err := conn.Exec(ctx, `SELECT set_config(name, '0', false) FROM pg_settings
		WHERE name IN ('statement_timeout', 'transaction_timeout', 'idle_session_timeout')`)
	return err
}
