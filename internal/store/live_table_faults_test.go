package store_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"net"
	"net/url"
	"sync/atomic"
	"testing"
	"time"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/starhash/starhash/internal/dev/testenv"
	"github.com/starhash/starhash/internal/engine"
	"github.com/starhash/starhash/internal/table"
)

// lossy returns the table through a relay that, whenever lose is set, breaks a connection in place of the news of its commit.
func (s *stock) lossy(lose *atomic.Bool) *stock {
	config, err := pgconn.ParseConfig(s.DatabaseURL)
	s.Must(err)
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	s.Must(err)
	s.T.Cleanup(func() { _ = listener.Close() })
	relay := func(client net.Conn) {
		defer client.Close()
		network, address := pgconn.NetworkAddress(config.Host, config.Port)
		server, err := net.Dial(network, address)
		if err != nil {
			return
		}
		go func() {
			defer server.Close()
			_, _ = io.Copy(server, client)
		}()
		buffer := make([]byte, 64<<10)
		for {
			n, err := server.Read(buffer)
			if err != nil || bytes.Contains(buffer[:n], []byte("COMMIT\x00")) && lose.Swap(false) {
				return
			}
			_, _ = client.Write(buffer[:n])
		}
	}
	go func() {
		for client, err := listener.Accept(); err == nil; client, err = listener.Accept() {
			go relay(client)
		}
	}()
	return s.at(fmt.Sprintf("postgres://%s@%s/%s?sslmode=disable", url.UserPassword(config.User, config.Password), listener.Addr(), config.Database))
}

// atCommit has each transaction that changes a row run a statement as it commits.
func (s *stock) atCommit(statement string) {
	s.exec(`CREATE FUNCTION at_commit() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN ` + statement + `; RETURN NULL; END $$;
		CREATE CONSTRAINT TRIGGER at_commit AFTER UPDATE ON {rows} INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION at_commit()`)
}

func TestALostCommitIsFoundOutAndNotRepeated(t *testing.T) {
	t.Parallel()
	s := newStock(t)
	s.fill(3)
	var lose atomic.Bool
	node := s.lossy(&lose)
	for _, request := range []table.Request{claim(1), vote("c2", "100")} {
		lose.Store(true)
		if a := node.ask(request); a.err != nil || a.Status != table.Done || lose.Load() {
			t.Fatalf("the %s came out as %+v", request.Action, a)
		}
	}
	if s.count("{rows} WHERE claimed_at IS NOT NULL") != 1 || s.count("{rows} WHERE cells->>'votes' = '102'") != 1 {
		t.Error("the writes were not made once each")
	}

	s.atCommit("PERFORM pg_terminate_backend(pg_backend_pid()), pg_sleep(1)")
	if err := node.ask(claim(2)).err; err == nil || errors.Is(err, engine.ErrUnconfirmed) || s.count("{rows} WHERE claimed_at IS NOT NULL") != 1 {
		t.Errorf("a commit that was cut short gave %v", err)
	}
}

func TestAClaimThatCommitsTooLateIsGivenBack(t *testing.T) {
	t.Parallel()
	s := newStock(t)
	s.fill(1)
	s.atCommit("SET LOCAL lock_timeout = 0; PERFORM pg_advisory_xact_lock(1)")
	s.Must(s.ask(vote("c1", "1")).err)
	s.exec("UPDATE {rows} SET written_at = NULL")
	gate := s.SQL()
	_, err := gate.Exec(t.Context(), "SELECT pg_advisory_lock(1)")
	s.Must(err)
	if err := (<-s.start(claim(1), time.Now().Add(1500*time.Millisecond))).err; !errors.Is(err, engine.ErrUnconfirmed) {
		t.Fatalf("it failed with %v", err)
	}
	s.Must(gate.Close(t.Context()))
	testenv.Eventually(t, "the row was claimed and is free again", func() bool {
		return s.count("{rows} WHERE written_at IS NOT NULL AND claimed_at IS NULL") == 1
	})
	if a := s.ask(claim(1)); a.Status != table.Done {
		t.Errorf("the second try gave %+v", a)
	}
}

func TestListsThatHangHoldUpNoOtherTable(t *testing.T) {
	t.Parallel()
	slow := newStock(t)
	other := stockIn(slow.Rig, "other", "code")
	other.fill(3)
	gate := slow.SQL()
	_, err := gate.Exec(t.Context(), slow.named("BEGIN; LOCK TABLE {rows}"))
	slow.Must(err)
	var lists []<-chan answer
	for _, column := range anyColumn {
		for _, descending := range []bool{false, true} {
			lists = append(lists, slow.start(table.Request{Action: table.List, Limit: 1, Order: []table.Order{{Column: column, Descending: descending}}}, time.Time{}))
		}
	}
	testenv.Eventually(t, "lists wait", func() bool {
		return slow.count("pg_stat_activity WHERE datname = current_database() AND wait_event = 'relation'") > 1
	})
	for _, request := range []table.Request{
		claim(1), vote("c1", "1"), {Action: table.Find, Where: values("code", "c1")}, {Action: table.List, Limit: 1},
	} {
		if a := other.ask(request); a.Status != table.Done {
			t.Errorf("the %s gave %+v", request.Action, a)
		}
	}
	for _, answered := range lists {
		if len(answered) > 0 {
			t.Fatal("the other table waited until a list was given up")
		}
	}
	slow.Must(gate.Close(t.Context()))
}
