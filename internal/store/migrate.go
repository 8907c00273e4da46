package store

import (
	"context"
	"errors"
	"fmt"

	"github.com/jackc/pgx/v5/stdlib"
	"github.com/pressly/goose/v3"

	"github.com/starhash/starhash/migrations"
)

// migrate brings the schema up to date, and refuses one from a later release.
func (s *Store) migrate(ctx context.Context) (err error) {
	// goose's own lock does not cover reading the version, which creates its
	// table and so collides when two commands meet an empty database.
	lock, err := s.traffic.Begin(ctx)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, lock.Rollback(context.WithoutCancel(ctx))) }()
	if encoding := lock.Conn().PgConn().ParameterStatus("server_encoding"); encoding != "UTF8" {
		return fmt.Errorf("the database's encoding is %s, and Starhash needs UTF8: create it with createdb --encoding UTF8 --template template0", encoding)
	}
	// This transaction waits and then idles for as long as migrations take, whatever limits the server sets.
	if _, err := lock.Exec(ctx, "SET LOCAL idle_in_transaction_session_timeout = 0; SET LOCAL statement_timeout = 0; SET LOCAL lock_timeout = 0"); err != nil {
		return err
	}
	if _, err := lock.Exec(ctx, "SELECT pg_advisory_xact_lock($1)", lockMigrations); err != nil {
		return err
	}

	provider, err := goose.NewProvider(goose.DialectPostgres, stdlib.OpenDBFromPool(s.pool), migrations.Files)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, provider.Close()) }()
	current, known, err := provider.GetVersions(ctx)
	if err != nil {
		return fmt.Errorf("reading the database's version: %w", err)
	}
	if current > known {
		return fmt.Errorf("the database is from a newer Starhash (schema %d; this one knows up to %d): upgrade Starhash", current, known)
	}
	if _, err := provider.Up(ctx); err != nil {
		return fmt.Errorf("migrating the database: %w", err)
	}
	return s.migrateJobs(ctx)
}
