package node_test

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"

	"github.com/redis/go-redis/v9"

	"github.com/starhash/starhash/internal/dev/testenv"
	"github.com/starhash/starhash/internal/dev/testenv/pushing"
	"github.com/starhash/starhash/internal/dev/testenv/rig"
	"github.com/starhash/starhash/internal/outreach/campaign"
	"github.com/starhash/starhash/internal/simulator"
)

// sharing is a fleet with Redis, and a gateway that sends each message down the next connection.
type sharing struct {
	*fleet
	redis   *testenv.Redis
	gateway *simulator.Gateway
}

func newSharing(t *testing.T, dialect string) (*sharing, *server) {
	t.Parallel()
	s := &sharing{fleet: newFleet(t), redis: testenv.StartRedis(t)}
	first := s.serve("first", "--redis-url", s.redis.URL)
	s.gateway = s.Gateway("net", simulator.Config{Protocol: "smpp", Dialect: dialect})
	return s, first
}

// join starts a node, and waits until it has bound and another has seen it.
func (s *sharing) join(name string, other *server) *server {
	s.T.Helper()
	joined := s.serve(name, "--redis-url", s.redis.URL, "--drain", "1m")
	s.awaitBinds(s.gateway, 2)
	other.awaitMetric("starhash_nodes", 2)
	joined.awaitMetric("starhash_nodes", 2)
	return joined
}

// counting opens sessions that show how many turns they have run.
func (s *sharing) counting(count int) (calls []*rig.Call) {
	s.T.Helper()
	for range count {
		calls = append(calls, s.dial(s.gateway).Type("2").Shows("Turn 0."))
	}
	return calls
}

func TestAnyNodeContinuesAnySession(t *testing.T) {
	s, first := newSharing(t, "")
	began := s.dial(s.gateway).Type("1").Shows("Pay 1.50?")
	s.Apply(strings.NewReplacer("Bought", "Sold", `"1.50"`, `"2.50"`).Replace(s.setup))
	second := s.join("second", first)

	// The second node has never run this version, or seen this price.
	began.Type("1").Shows("Bought").Type("2").Ends("Goodbye")
	s.awaitCount(1, "charges WHERE amount = 150")
	call := s.counting(1)[0]
	for turn := 1; turn <= 10; turn++ {
		call.Type("1").Shows(fmt.Sprintf("Turn %d.", turn))
	}
	call.Type("2").Ends("Goodbye")
	if got := s.Sessions(2)[1]; got.Screens != 13 || len(got.Transcript) != 25 {
		t.Errorf("the record is %+v", got)
	}
	for _, node := range []*server{first, second} {
		if replies := node.metric("starhash_reply_seconds_count"); replies < 6 {
			t.Errorf("a node sent only %v screens", replies)
		}
	}

	const pin = "907153"
	call = s.dial(s.gateway).Type("3", pin).Shows("Sure")
	if stored := s.dump(); !strings.Contains(stored, "starhash:session:net/") || strings.Contains(stored, pin) || strings.Contains(stored, "Sure") {
		t.Errorf("Redis holds %q", stored)
	}
	call.Type("1").Ends("Got " + pin)
	for range 2 {
		s.dial(s.gateway).Handset.HangUp()
	}
	s.awaitCount(2, "sessions WHERE outcome = 'hung-up'")
	s.awaitCount(3, "sessions WHERE outcome = 'completed'")

	// The answers to a push reach both nodes, though only one knows of it.
	numbers := []string{s.number(), s.number(), s.number(), s.number()}
	id := pushing.Draft(s.Rig, "net", campaign.Message{Menu: "shop"}, strings.Join(numbers, "\n"))
	pushing.Start(s.Rig, id, pushing.AtOnce)
	for _, number := range numbers {
		s.Handset(s.gateway, number).Wait().Shows("Welcome").Type("2", "1", "1").Shows("Turn 2.").Handset.HangUp()
	}
	if tally := pushing.Finished(s.Rig, id); tally.Of(campaign.Delivered) != len(numbers) {
		t.Errorf("the pushes ended as %+v", tally)
	}
	first.awaitMetric("starhash_sessions_open", 0)
	second.awaitMetric("starhash_sessions_open", 0)
	testenv.Eventually(t, "Redis holds no session", func() bool { return !strings.Contains(s.dump(), "starhash:session:") })
}

// dump returns all that Redis holds.
func (s *sharing) dump() string {
	options, err := redis.ParseURL(s.redis.URL)
	s.Must(err)
	client, ctx := redis.NewClient(options), s.T.Context()
	defer client.Close()
	s.Must(client.ConfigSet(ctx, "rdbcompression", "no").Err())
	s.Must(client.Save(ctx).Err())
	content, err := os.ReadFile(filepath.Join(filepath.Dir(options.Addr), "dump.rdb"))
	s.Must(err)
	return string(content)
}

func TestAKilledNodeLosesOnlyTheTurnThatItWasHandling(t *testing.T) {
	s, first := newSharing(t, "generic")
	calls, silent, busy := s.counting(10), s.dial(s.gateway), s.dial(s.gateway)
	s.Must(busy.Handset.Type("4"))
	testenv.Eventually(t, "the service is called", func() bool { return s.calls.Load() == 1 })
	second := s.join("second", first)
	first.kill()
	s.awaitBinds(s.gateway, 1)

	for _, call := range calls {
		call.Type("1").Shows("Turn 1.").Type("2").Ends("Goodbye")
	}
	s.awaitCount(1, "sessions WHERE outcome = 'failed' AND detail LIKE '%middle of a turn'")
	second.awaitMetric("starhash_sessions_open", 1)
	silent.Handset.HangUp()
	s.awaitCount(12, "sessions")
	if calls := s.calls.Load(); calls != 1 {
		t.Errorf("the service was called %d times", calls)
	}
}

func TestAFrozenNodeGivesUpTheSessionsThatWereTakenFromIt(t *testing.T) {
	s, first := newSharing(t, "")
	calls := s.counting(4)
	second := s.join("second", first)
	first.Signal(syscall.SIGSTOP)
	second.awaitMetric("starhash_sessions_open", 4)
	first.Signal(syscall.SIGCONT)
	first.WaitFor("took this one for dead")
	first.awaitMetric("starhash_sessions_open", 0)
	first.awaitMetric("starhash_redis_up", 1)
	for _, call := range calls {
		call.Type("1", "1", "1").Shows("Turn 3.").Type("2").Ends("Goodbye")
	}
	s.awaitCount(4, "sessions WHERE outcome = 'completed'")
	s.awaitCount(4, "sessions")
}

func TestARollingRestartLosesNothing(t *testing.T) {
	s, first := newSharing(t, "")
	second := s.join("second", first)
	first.stop()
	first = s.join("first", second)

	var completed atomic.Int64
	var subscribers sync.WaitGroup
	running, finish := context.WithCancel(t.Context())
	defer subscribers.Wait()
	defer finish()
	for range 8 {
		handset := s.gateway.Handset(s.number())
		subscribers.Go(func() {
			for running.Err() == nil {
				screen, err := handset.Dial(t.Context(), "*123#")
				for _, turn := range [][2]string{
					{"Welcome", "1"}, {"Pay", "1"}, {"Bought", "00"}, {"Welcome", "2"}, {"Turn 0.", "1"}, {"Turn 1.", "1"}, {"Turn 2.", "2"}, {"Goodbye"},
				} {
					if err != nil || !strings.Contains(screen.Text, turn[0]) {
						t.Errorf("got %q, %v; want %q", screen.Text, err, turn[0])
						return
					}
					if turn[1] != "" {
						screen, err = handset.Answer(t.Context(), turn[1])
					}
				}
				completed.Add(1)
			}
		})
	}
	someMore := func() {
		from := completed.Load()
		testenv.Eventually(t, "more sessions complete", func() bool { return t.Failed() || completed.Load() > from+20 })
	}
	idle := s.counting(3)
	someMore()
	first.stop()
	first = s.join("first", second)
	someMore()
	second.stop()
	s.join("second", first)
	someMore()
	finish()
	subscribers.Wait()

	for _, call := range idle {
		call.Type("1").Shows("Turn 1.").Type("2").Ends("Goodbye")
	}
	s.awaitCount(int(completed.Load())+len(idle), "sessions WHERE outcome = 'completed'")
	s.awaitCount(int(completed.Load())+len(idle), "sessions")
	s.awaitCount(int(completed.Load()), "charges WHERE delivery = 'delivered'")
	s.awaitCount(int(completed.Load()), "charges")
}

func TestWithoutRedisANodeGoesOnWithItsOwnSessions(t *testing.T) {
	s, first := newSharing(t, "")
	calls := s.counting(3)
	for turn, outage := range []struct{ begin, end func() }{
		{func() { s.redis.Signal(syscall.SIGKILL) }, func() { s.redis.Start(t) }},
		{func() { s.redis.Signal(syscall.SIGSTOP) }, func() { s.redis.Signal(syscall.SIGCONT) }},
	} {
		outage.begin()
		for _, call := range calls {
			call.Type("1").Shows(fmt.Sprintf("Turn %d.", turn+1))
		}
		s.dial(s.gateway).Type("1", "1").Shows("Bought").Type("2").Ends("Goodbye")
		first.awaitPage("/overview", "cannot reach Redis")
		outage.end()
		first.awaitMetric("starhash_redis_up", 1)
		testenv.Eventually(t, "the sessions are copied again", func() bool { return strings.Count(s.dump(), "starhash:session:") == len(calls) })
	}

	// What another node takes over is not what Redis held when it froze.
	s.awaitCount(2, "sessions")
	s.join("second", first)
	first.kill()
	s.awaitBinds(s.gateway, 1)
	for _, call := range calls {
		call.Type("1").Shows("Turn 3.").Type("2").Ends("Goodbye")
	}
}
