package node_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/starhash/starhash/internal/gateway/ussdc"
	"github.com/starhash/starhash/internal/simulator"
)

const (
	chargingFails = "Charging is failing on the account net"
	allIsWell     = "Nothing needs attention"
	billingDown   = 1078
)

// buy makes purchases, each by a new subscriber, that all lead to the same screen.
func (f *fleet) buy(g *simulator.Gateway, count int, screen string) {
	f.T.Helper()
	for range count {
		if got := f.dial(g).Type("1", "1").Screen.Text; !strings.Contains(got, screen) {
			f.T.Fatalf("the screen is %q; want %q", got, screen)
		}
	}
}

func (s *server) awaitCharges(account, status string, want float64) {
	s.fleet.T.Helper()
	s.awaitMetric(fmt.Sprintf(`starhash_charges_total\{account=%q,status=%q\}`, account, status), want)
}

func (s *server) requireLogged(text string, want int) {
	s.fleet.T.Helper()
	if got := strings.Count(s.Output(), text); got != want {
		s.fleet.T.Errorf("the log says %q %d times; want %d", text, got, want)
	}
}

func TestFailingChargingShowsOnEveryNodeUntilItWorksAgain(t *testing.T) {
	t.Parallel()
	f := newFleet(t)
	first := f.serve("first")
	g := f.Gateway("net", simulator.Config{Protocol: "ussdc"})
	second := f.serve("second")
	second.awaitPage("/overview", allIsWell)

	g.SetFaults(simulator.Faults{ChargeStatus: ussdc.StatusBillingTimeout})
	f.buy(g, 30, "Not paid")
	for _, node := range []*server{first, second} {
		node.awaitPage("/overview", chargingFails)
		node.awaitPage("/overview", "billing timed out")
	}
	first.WaitFor(`charging is failing.*account\W+net`)
	first.awaitCharges("net", "unknown", 30)
	first.awaitMetric("starhash_charging_failing", 1)

	g.SetFaults(simulator.Faults{})
	f.buy(g, 5, "Bought")
	first.WaitFor(`charging works again.*account\W+net`)
	second.awaitPage("/overview", allIsWell)
	first.awaitMetric("starhash_charging_failing", 0)
	first.requireLogged("charging is failing", 1)
	first.requireLogged("charging works again", 1)
}

func TestEveryWayInWhichChargingFailsIsShown(t *testing.T) {
	for name, c := range map[string]struct {
		protocol, reason string
		fail             func(*fleet, *simulator.Gateway)
	}{
		"no answer comes": {"ussdc", "did not answer the charge", func(f *fleet, g *simulator.Gateway) {
			g.SetFaults(simulator.Faults{IgnoreCharges: true})
			for range 30 {
				call := f.dial(g).Type("1")
				go func() { _, _ = call.Handset.Answer(f.T.Context(), "1") }()
			}
		}},
		"billing is down": {"ussdc", "billing is down", func(f *fleet, g *simulator.Gateway) {
			g.SetFaults(simulator.Faults{ChargeStatus: billingDown})
			f.buy(g, 5, "Not paid")
		}},
		"the network refuses every charge": {"ussdc", "status 1076", func(f *fleet, g *simulator.Gateway) {
			g.SetFaults(simulator.Faults{ChargeStatus: ussdc.StatusChargeRefused})
			f.buy(g, 5, "Not paid")
		}},
		"two in three fail": {"ussdc", "billing is down", func(f *fleet, g *simulator.Gateway) {
			for range 10 {
				g.SetFaults(simulator.Faults{ChargeStatus: billingDown})
				f.buy(g, 2, "Not paid")
				g.SetFaults(simulator.Faults{})
				f.buy(g, 1, "Bought")
			}
		}},
		"the ledger cannot be written": {"smpp", "the ledger could not be written", func(f *fleet, g *simulator.Gateway) {
			conn := f.SQL()
			_, err := conn.Exec(f.T.Context(), "ALTER TABLE charges ADD CONSTRAINT broken CHECK (status = 'refused')")
			f.Must(err)
			f.buy(g, 5, "Not paid")
		}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			f := newFleet(t)
			node := f.serve("first")
			c.fail(f, f.Gateway("net", simulator.Config{Protocol: c.protocol, Settings: map[string]string{"response_timeout": "3s"}}))
			node.awaitPage("/overview", chargingFails)
			node.awaitPage("/overview", c.reason)
			node.WaitFor("charging is failing.*" + c.reason)
		})
	}
}

func TestLowBalancesAreNotFailingCharging(t *testing.T) {
	t.Parallel()
	f := newFleet(t)
	node := f.serve("first")
	g := f.Gateway("net", simulator.Config{Protocol: "ussdc"})
	g.SetFaults(simulator.Faults{RefuseCharges: true})
	f.buy(g, 30, "Not paid")
	node.awaitCharges("net", "refused", 30)
	node.awaitMetric("starhash_charging_failing", 0)
	node.awaitPage("/overview", allIsWell)
}

func TestChargesAreCountedFromZeroOnEveryNode(t *testing.T) {
	t.Parallel()
	f := newFleet(t)
	first := f.serve("first")
	f.Gateway("net", simulator.Config{Protocol: "ussdc"})
	for _, node := range []*server{first, f.serve("standby")} {
		for _, status := range []string{"confirmed", "refused", "unknown", "recorded"} {
			node.awaitCharges("net", status, 0)
		}
	}
}
