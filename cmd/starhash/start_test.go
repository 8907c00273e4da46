package main

import (
	"fmt"
	"net"
	"net/url"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"

	"github.com/starhash/starhash/internal/dev/testenv"
	"github.com/starhash/starhash/migrations"
)

func TestHelpAndVersion(t *testing.T) {
	schema := fmt.Sprintf("database schema %d,", migrations.Latest())
	for args, want := range map[string]string{"": "serve --demo", "simulate --help": "eyeline", "version": schema, "--version": schema} {
		if got := testenv.Run(t, testenv.Starhash(t, strings.Fields(args)...)); got.Code != 0 || !strings.Contains(got.Stdout, want) {
			t.Errorf("starhash %s gave %+v; want %q", args, got, want)
		}
	}
}

func TestAMistypedCommandExitsWith2(t *testing.T) {
	for args, want := range map[string]string{
		"simulate --dialect nope":               "dialect must be one of",
		"simulate --protocol ussdc --duplicate": "--duplicate needs --protocol smpp",
		"simulate --set byte_order=little":      "byte_order",
		"load *123# 1 --expect Welcome":         "give 2 texts to expect",
	} {
		if got := testenv.Run(t, testenv.Starhash(t, strings.Fields(args)...)); got.Code != 2 || !strings.Contains(got.Stderr, want) {
			t.Errorf("starhash %s gave %+v; want %q", args, got, want)
		}
	}
}

func TestAFailedStartSaysWhatToDo(t *testing.T) {
	taken, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer taken.Close()
	database := testenv.Database(t)
	conn, err := pgx.Connect(t.Context(), database)
	if err == nil {
		defer conn.Close(t.Context())
		_, err = conn.Exec(t.Context(), "DROP ROLE IF EXISTS guest; CREATE ROLE guest LOGIN")
	}
	if err != nil {
		t.Fatal(err)
	}
	with := func(setting, value string) string {
		address, _ := url.Parse(database)
		query := address.Query()
		query.Set(setting, value)
		address.RawQuery = query.Encode()
		return "--database-url=" + address.String()
	}

	for _, c := range []struct {
		flag, advice string
		code         int
	}{
		{"--colour", "For help, run: starhash serve --help", 2},
		{"--log-level=loud", `"debug","info","warn","error"`, 2},
		{"--listen=" + taken.Addr().String(), "give --listen a free address", 1},
		{"--secret-key=short", "openssl rand", 1},
		{"--database-url=starhash", "it looks like postgres://", 1},
		{with("host", t.TempDir()), "check that it is running", 1},
		{with("dbname", "missing"), "create it with createdb", 1},
		{with("user", "stranger"), "refused the user; create it", 1},
		{with("user", "guest"), "make it the owner", 1},
		{with("default_transaction_read_only", "on"), "URL of the primary", 1},
		// This one migrates the database, so it comes last.
		{"--redis-url=redis", "it looks like redis://", 1},
	} {
		got := testenv.Run(t, testenv.Starhash(t, "serve", "--listen=127.0.0.1:0", "--database-url="+database, c.flag))
		if got.Code != c.code || got.Stdout != "" || !strings.Contains(got.Stderr, c.advice) {
			t.Errorf("serve %s gave %+v; want %q", c.flag, got, c.advice)
		}
	}
}

func TestACommandSaysWhenItMakesAnEmptyDatabase(t *testing.T) {
	dir := t.TempDir()
	for _, first := range []bool{true, false} {
		got := testenv.Run(t, testenv.Starhash(t, "charges", "export", "--data-dir", dir))
		if got.Code != 0 || strings.Contains(got.Stderr, "there is no database here") != first {
			t.Errorf("first time: %v; got %+v", first, got)
		}
	}
}
