package node_test

import (
	"flag"
	"log/slog"
	"os"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/starhash/starhash/internal/dev/testenv"
	"github.com/starhash/starhash/internal/simulator"
	"github.com/starhash/starhash/internal/store/localdb"
)

var leastOutage = flag.Duration("outage", 0, "the least time for which PostgreSQL stays away")

// postgres is a server that one test may stop or freeze.
type postgres struct {
	t        *testing.T
	dir, url string
	stop     func()
}

func newPostgres(t *testing.T) *postgres {
	dir, err := os.MkdirTemp("", "starhash-outage-")
	if err != nil {
		t.Fatal(err)
	}
	p := &postgres{t: t, dir: dir}
	t.Cleanup(func() {
		p.stop()
		_ = os.RemoveAll(dir)
	})
	p.start()
	return p
}

func (p *postgres) start() {
	var err error
	if p.url, p.stop, err = localdb.Open(p.t.Context(), p.dir, slog.New(slog.DiscardHandler)); err != nil {
		p.t.Fatal(err)
	}
}

// freeze stops every process of the server, and returns what wakes them.
func (p *postgres) freeze(f *fleet) (thaw func()) {
	conn := f.SQL()
	text, err := os.ReadFile(p.dir + "/postgres/postmaster.pid")
	f.Must(err)
	postmaster, err := strconv.Atoi(strings.Fields(string(text))[0])
	f.Must(err)
	pids := []int{postmaster}
	signal := func(signal syscall.Signal) {
		for _, pid := range pids {
			_ = syscall.Kill(pid, signal)
		}
	}
	thaw = func() { signal(syscall.SIGCONT) }
	p.t.Cleanup(thaw)
	signal(syscall.SIGSTOP)
	rows, _ := conn.Query(p.t.Context(), "SELECT pid FROM pg_stat_activity")
	backends, err := pgx.CollectRows(rows, pgx.RowTo[int])
	f.Must(err)
	pids = append(pids, backends...)
	signal(syscall.SIGSTOP)
	return thaw
}

func TestSessionsMoveWithoutPostgreSQLAndAreCountedIfRedisGoesToo(t *testing.T) {
	t.Parallel()
	p := newPostgres(t)
	s := &sharing{fleet: newFleetOn(t, p.url), redis: testenv.StartRedis(t)}
	first := s.serve("first", "--redis-url", s.redis.URL)
	s.gateway = s.Gateway("net", simulator.Config{Protocol: "smpp"})
	second := s.join("second", first)
	call := s.counting(1)[0]
	s.Apply(strings.Replace(s.setup, "Goodbye", "Farewell", 1))
	inARow := 0
	testenv.Eventually(t, "both nodes have the new version", func() bool {
		// The gateway takes the nodes in turn, so each has one of two single messages.
		if inARow++; s.Dial(s.gateway, s.number(), "*123*5#").Screen.Text != "Farewell" {
			inARow = 0
		}
		return inARow == 2
	})

	p.stop()
	call.Type("1", "1", "1").Shows("Turn 3.")
	s.redis.Signal(syscall.SIGKILL)
	testenv.Eventually(t, "the session is counted as lost", func() bool {
		const lost = "starhash_session_records_lost_total"
		return first.metric(lost)+second.metric(lost) == 1
	})
	s.Dial(s.gateway, s.number(), "*123*5#").Ends("Farewell")
	p.start()
}

func TestAnOutageOfPostgreSQL(t *testing.T) {
	for name, begin := range map[string]func(*postgres, *fleet) (end func()){
		"it stops": func(p *postgres, _ *fleet) func() { p.stop(); return p.start },
		"it hangs": (*postgres).freeze,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			const buffer, dials = 40, 50
			p := newPostgres(t)
			f := newFleetOn(t, p.url)
			node := f.serve("first", "--record-buffer", strconv.Itoa(buffer))
			g := f.Gateway("net", simulator.Config{Protocol: "ussdc"})
			standby := f.serve("second")
			open := f.dial(g).Type("2")
			f.dial(g).Type("1", "1").Shows("Bought").Type("2")
			f.awaitCount(1, "sessions")
			node.awaitMetric("starhash_session_records_waiting", 0)

			end, until := begin(p, f), time.Now().Add(*leastOutage)
			f.dial(g).Type("1", "1").Ends("Not paid")
			f.Dial(g, f.number(), "*200#").Shows("Language").Type("1").Ends("Goodbye")
			for range dials - 2 {
				f.dial(g).Type("5").Ends("Goodbye")
			}
			node.awaitMetric("starhash_session_records_lost_total", dials-buffer)
			node.awaitMetric("starhash_database_up", 0)
			standby.awaitMetric("starhash_database_up", 0)
			for ; time.Now().Before(until); time.Sleep(time.Second) {
				open.Type("1").Shows("Turn")
			}
			end()

			f.awaitCount(1+buffer, "sessions")
			open.Type("1").Shows("Turn")
			standby.awaitMetric("starhash_database_up", 1)
			standby.awaitPage("/overview", "did not keep up: 10")
			f.dial(g).Type("1", "1").Shows("Bought")
			f.awaitCount(2, "charges WHERE status = 'confirmed'")
			f.awaitCount(1, "charges WHERE status = 'refused'")
			if binds, sent := node.metric("starhash_link_binds_total"), len(g.Charges()); binds != 1 || sent != 2 {
				t.Errorf("it bound %v times and sent %d charges", binds, sent)
			}
		})
	}
}
