package node_test

import (
	"syscall"
	"testing"
	"time"

	"github.com/starhash/starhash/internal/dev/testenv"
	"github.com/starhash/starhash/internal/dev/testenv/pushing"
	"github.com/starhash/starhash/internal/outreach/campaign"
	"github.com/starhash/starhash/internal/simulator"
)

func TestOneNodeBindsEachAccountAndAnotherTakesOver(t *testing.T) {
	t.Parallel()
	f := newFleet(t)
	first := f.serve("first")
	g := f.Gateway("net", simulator.Config{Protocol: "ussdc"})
	second := f.serve("second")
	second.awaitPage("/accounts/net", "on first")
	second.awaitPage("/trace", "is named: net on first.")
	if binds := g.Counts().Binds; binds != 1 {
		t.Fatalf("%d connections are bound", binds)
	}
	f.dial(g).Type("5").Ends("Goodbye")
	id := pushing.Draft(f.Rig, "net", campaign.Message{Text: "Hello"}, f.number()+"\n"+f.number())
	pushing.Start(f.Rig, id, pushing.AtOnce)
	if tally := pushing.Finished(f.Rig, id); tally.Of(campaign.Delivered) != 2 {
		t.Errorf("the pushes ended as %+v", tally)
	}

	g.SetFaults(simulator.Faults{IgnoreCharges: true})
	f.Must(f.dial(g).Type("1").Handset.Type("1"))
	testenv.Eventually(t, "the charge is sent", func() bool { return len(g.Charges()) == 1 })
	takeOver := func(what string, end func(), successor *server) {
		t.Helper()
		began := time.Now()
		end()
		successor.awaitMetric("starhash_link_up", 1)
		t.Logf("taken over %v after %s", time.Since(began).Round(100*time.Millisecond), what)
	}
	takeOver("a kill", first.kill, second)
	f.dial(g).Type("5").Ends("Goodbye")
	f.awaitCount(1, "charges WHERE status = 'unknown'")
	second.awaitPage("/overview", "The node first has died")

	// A frozen process closes no connection, like a machine that has lost power.
	third := f.serve("third")
	takeOver("a freeze", func() { second.Signal(syscall.SIGSTOP) }, third)
	second.Signal(syscall.SIGCONT)
	second.awaitPage("/accounts/net", "on third")
	f.awaitBinds(g, 1)

	takeOver("a stop", third.stop, second)
	f.dial(g).Type("5").Ends("Goodbye")
}
