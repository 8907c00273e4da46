package testenv

import (
	"context"
	"fmt"
	"log/slog"
	"net/url"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/jackc/pgx/v5"

	"github.com/starhash/starhash/internal/store/localdb"
)

var (
	databases atomic.Int64
	// holdServer keeps the server's locks from the collector. The janitor stops it.
	holdServer func() //nolint:unused // Holding it is its use.
)

// server starts one PostgreSQL for the test process and returns its URL.
var server = sync.OnceValues(func() (string, error) {
	dir, err := scratch()
	if err != nil {
		return "", err
	}
	admin, release, err := localdb.Open(context.Background(), dir, slog.New(slog.DiscardHandler))
	if err != nil {
		return "", err
	}
	holdServer = release
	return admin, execute(admin,
		"alter system set fsync = off",
		"alter system set full_page_writes = off",
		"select pg_reload_conf()")
})

// Database returns the URL of a new, empty database, which is dropped when the
// test ends. The user is a superuser. The server allows 100 connections in all.
func Database(t testing.TB) string {
	t.Helper()
	admin, err := server()
	if err != nil {
		t.Fatalf("start PostgreSQL: %v", err)
	}
	address, err := url.Parse(admin)
	if err != nil {
		t.Fatal(err)
	}
	name := fmt.Sprintf("test_%d", databases.Add(1))
	if err := execute(admin, "create database "+name+" template template0"); err != nil {
		t.Fatalf("create a database: %v", err)
	}
	t.Cleanup(func() {
		if err := execute(admin, "drop database if exists "+name+" with (force)"); err != nil {
			t.Errorf("drop the database: %v", err)
		}
	})
	address.Path = "/" + name
	return address.String()
}

func execute(dbURL string, statements ...string) error {
	ctx, cancel := context.WithTimeout(context.Background(), Patience)
	defer cancel()
	conn, err := pgx.Connect(ctx, dbURL)
	if err != nil {
		return err
	}
	defer func() { _ = conn.Close(ctx) }()
	for _, statement := range statements {
		if _, err := conn.Exec(ctx, statement); err != nil {
			return fmt.Errorf("%s: %w", statement, err)
		}
	}
	return nil
}
