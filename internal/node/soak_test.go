package node_test

import (
	"context"
	"flag"
	"fmt"
	"math/rand/v2"
	"net"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/starhash/starhash/internal/dev/testenv"
	"github.com/starhash/starhash/internal/simulator"
)

var soakLength = flag.Duration("soak", 10*time.Minute, "how long BenchmarkSoak runs")

// BenchmarkSoak runs two nodes with Redis through link drops and publishes. It
// compares what each holds at rest after the first fifth of the time, and at the end.
func BenchmarkSoak(b *testing.B) {
	f, redis := newFleet(b), testenv.StartRedis(b)
	close(f.released)
	var nodes, profiles []*server
	for _, name := range []string{"first", "second"} {
		free, err := net.Listen("tcp", "127.0.0.1:0")
		f.Must(err)
		f.Must(free.Close())
		node := f.serve(name, "--redis-url", redis.URL, "--debug-listen", free.Addr().String())
		nodes, profiles = append(nodes, node), append(profiles, &server{fleet: f, url: "http://" + free.Addr().String(), client: node.client})
	}
	var gateways []*simulator.Gateway
	for _, protocol := range []string{"smpp", "ussdc"} {
		g, err := simulator.Listen(simulator.Config{
			Protocol: protocol, Login: "app", Password: "secret", Faults: simulator.Faults{DropEvery: 7 * time.Second},
		})
		f.Must(err)
		defer g.Close()
		gateways = append(gateways, g)
		f.Apply(fmt.Sprintf("format: 1\naccounts: [{name: %s, protocol: %[1]s, address: '%s', login: app, password: secret, idle_timeout: 5s}]", protocol, g.Addr()))
	}

	var finished atomic.Int64
	publishes := 0
	run := func(length time.Duration) (goroutines, megabytes float64) {
		running, cancel := context.WithTimeout(b.Context(), length)
		defer cancel()
		var subscribers sync.WaitGroup
		for i := range 32 {
			subscribers.Go(func() {
				for ; running.Err() == nil; time.Sleep(50 * time.Millisecond) {
					if wander(running, gateways[i%2].Handset(f.number())) {
						finished.Add(1)
					}
				}
			})
		}
		for ; running.Err() == nil; time.Sleep(2 * time.Second) {
			publishes++
			f.Apply(strings.Replace(f.setup, "Goodbye", fmt.Sprint("Goodbye ", publishes), 1))
		}
		subscribers.Wait()
		for i, node := range nodes {
			node.awaitMetric("starhash_sessions_open", 0)
			node.awaitMetric("starhash_session_records_waiting", 0)
			// The fewest of several readings leaves out a bind or a job that is under way.
			fewest, least := 1e9, 1e12
			for range 10 {
				profiles[i].get("/debug/pprof/heap?gc=1")
				fewest, least = min(fewest, node.metric("go_goroutines")), min(least, node.metric("go_memstats_heap_alloc_bytes"))
				time.Sleep(time.Second)
			}
			goroutines, megabytes = goroutines+fewest, megabytes+least/1e6
		}
		b.Logf("%d sessions finished, %d publishes, %.0f binds: %.0f goroutines, %.1f MB",
			finished.Load(), publishes, nodes[0].metric("starhash_link_binds_total"), goroutines, megabytes)
		return goroutines, megabytes
	}
	goroutines, megabytes := run(*soakLength / 5)
	if later, more := run(*soakLength * 4 / 5); later > goroutines+10 || more > megabytes*1.25 || finished.Load() == 0 {
		b.Error("the nodes have grown")
	}
}

// wander goes down one of the shop's paths, and reports whether it reached the end. Some paths leave the session to time out.
func wander(ctx context.Context, handset *simulator.Handset) bool {
	ctx, cancel := context.WithTimeout(ctx, 2*time.Second)
	defer cancel()
	paths := [][]string{{"1", "1", "2"}, {"2", "1", "1", "2"}, {"3", "1234", "1"}, {"4"}, {"2"}}
	screen, err := handset.Dial(ctx, "*123#")
	for _, key := range paths[rand.IntN(len(paths))] {
		if err == nil {
			screen, err = handset.Answer(ctx, key)
		}
	}
	return err == nil && screen.Last
}
