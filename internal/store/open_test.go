package store_test

import (
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"

	"github.com/starhash/starhash/internal/dev/testenv"
	"github.com/starhash/starhash/internal/engine"
)

// emptyDatabase returns a database's URL and name, and a connection to it.
func emptyDatabase(t *testing.T) (url, name string, conn *pgx.Conn) {
	t.Helper()
	url = testenv.Database(t)
	conn, err := pgx.Connect(t.Context(), url)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = conn.Close(t.Context()) })
	return url, conn.Config().Database, conn
}

func execute(t *testing.T, conn *pgx.Conn, statement string) {
	t.Helper()
	if _, err := conn.Exec(t.Context(), statement); err != nil {
		t.Fatal(err)
	}
}

func TestADatabaseInAnotherEncodingIsRefused(t *testing.T) {
	url, name, conn := emptyDatabase(t)
	execute(t, conn, "CREATE DATABASE "+name+"_latin ENCODING LATIN1 LOCALE 'C' TEMPLATE template0")
	defer execute(t, conn, "DROP DATABASE "+name+"_latin WITH (FORCE)")
	if _, err := open(t, strings.Replace(url, name, name+"_latin", 1)); err == nil || !strings.Contains(err.Error(), "encoding is LATIN1") {
		t.Errorf("got %v", err)
	}
}

func TestAPoolThatIsTooSmallIsRefused(t *testing.T) {
	if _, err := open(t, "postgres:///starhash?pool_max_conns=4&host="+t.TempDir()); err == nil || !strings.Contains(err.Error(), "must be 8 or more") {
		t.Errorf("got %v", err)
	}
}

func TestADatabasesOwnClientEncodingDoesNotSpoilText(t *testing.T) {
	url, name, conn := emptyDatabase(t)
	execute(t, conn, "ALTER DATABASE "+name+" SET client_encoding = 'LATIN1'")
	s, err := open(t, url)
	if err == nil {
		err = s.Live.SaveNotes(t.Context(), []engine.Note{{MSISDN: "1", Menu: "café", Kind: engine.ResumeNote, Value: []byte("{}")}})
	}
	var menu string
	if err == nil {
		err = conn.QueryRow(t.Context(), "SELECT menu FROM subscriber_notes").Scan(&menu)
	}
	if err != nil || menu != "café" {
		t.Errorf("stored %q: %v", menu, err)
	}
}
