package main

import (
	"context"
	"fmt"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/admin/setup"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/dev/testenv"
	"github.com/starhash/starhash/internal/dev/testenv/rig"
	"github.com/starhash/starhash/internal/simulator"
)

const tillSetup = `
format: 1
rules: [{name: item, amount: "1.50", currency: KES, daily_cap: "100"}]
menus:
  - format: 1
    name: till
    start: ask
    steps:
      ask: {type: choice, text: "Buy?", options: [{label: "Yes", next: pay}]}
      pay: {type: charge, rule: item, next: bought, failed: unpaid}
      bought: {type: end, text: Bought}
      unpaid: {type: end, text: Not paid}
codes: [{code: "*1#", routes: [{menu: till}]}]
`

// shoppers buy without a pause, each purchase from a new number, so that a number names a purchase.
type shoppers struct {
	gateway *simulator.Gateway
	numbers atomic.Int64
	// bought holds the numbers that were told so.
	bought sync.Map
}

func (s *shoppers) shop(ctx context.Context) {
	for s.gateway.WaitBound(ctx) == nil && ctx.Err() == nil {
		number := strconv.FormatInt(254700000000+s.numbers.Add(1), 10)
		handset := s.gateway.Handset(number)
		patience, cancel := context.WithTimeout(ctx, 5*time.Second)
		if _, err := handset.Dial(patience, "*1#"); err == nil {
			if screen, _ := handset.Answer(patience, "1"); screen.Text == "Bought" {
				s.bought.Store(number, true)
			}
		}
		cancel()
	}
}

func TestTheLedgerSurvivesABadGatewayAndSIGKILL(t *testing.T) {
	const kills, crowd = 8, 48
	r := rig.Open(t)
	g, err := simulator.Listen(simulator.Config{
		Protocol: "ussdc", Login: "app", Password: "secret", Settings: map[string]string{"response_timeout": "1s"},
	})
	r.Must(err)
	defer g.Close()
	r.Apply(tillSetup)
	r.Must(admin.Accounts.Save(t.Context(), r.Admin, auth.CommandLine, setup.Account{Account: g.Account("net"), HasPassword: true}))
	start := func(args ...string) *testenv.Process {
		command := testenv.Starhash(t, args...)
		command.Env = append(command.Env, "STARHASH_DATABASE_URL="+r.DatabaseURL, "STARHASH_SECRET_KEY="+rig.SecretKey)
		return testenv.Start(t, command)
	}

	s := &shoppers{gateway: g}
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	var crowding sync.WaitGroup
	for range crowd {
		crowding.Go(func() { s.shop(ctx) })
	}
	meet := func(faults simulator.Faults, charges int) {
		g.SetFaults(faults)
		target := len(g.Charges()) + charges
		testenv.Eventually(t, fmt.Sprintf("charges meet %+v", faults), func() bool { return len(g.Charges()) >= target })
	}
	troubles := []simulator.Faults{{DropOnCharge: true}, {IgnoreCharges: true}, {ChargeDelay: 2 * time.Second}, {ChargeDelay: 20 * time.Millisecond}}
	for round := range kills {
		g.SetFaults(simulator.Faults{})
		server := start("serve", "--listen", "127.0.0.1:0")
		meet(simulator.Faults{}, 100)
		meet(simulator.Faults{RefuseCharges: true}, 50)
		meet(troubles[round%len(troubles)], 1)
		meet(simulator.Faults{}, 200)
		if round%2 == 1 {
			// Every other kill is sure to find a charge without its answer.
			meet(simulator.Faults{IgnoreCharges: true}, 1)
		}
		server.Signal(syscall.SIGKILL)
		server.Wait()
	}
	stop()
	crowding.Wait()
	start("serve", "--listen", "127.0.0.1:0").WaitFor("running at")

	ledger, counts := map[string]billing.Charge{}, map[billing.Status]int{}
	for _, c := range r.Charges() {
		if _, twice := ledger[c.MSISDN]; twice {
			t.Errorf("%s has two records", c.MSISDN)
		}
		ledger[c.MSISDN] = c
		counts[c.Status]++
		if c.Status == billing.Pending || c.Status.Paid() && c.Delivery == billing.NotDelivered {
			t.Errorf("after a restart, this is neither finished nor flagged: %+v", c)
		}
	}
	seen, nameless := map[string]simulator.Charge{}, 0
	for _, sent := range g.Charges() {
		if sent.MSISDN == "" {
			// The gateway had already ended the session, so it took no money and knows no number.
			nameless++
			continue
		}
		if _, twice := seen[sent.MSISDN]; twice {
			t.Errorf("%s was sent twice", sent.MSISDN)
		}
		seen[sent.MSISDN] = sent
		if c, kept := ledger[sent.MSISDN]; !kept || c.Price.Minor != int64(sent.Amount) {
			t.Errorf("the gateway saw %v, and the ledger has %+v", sent, c)
		} else if c.Status == billing.Refused && (sent.Confirmed() || !sent.Answered) {
			t.Errorf("the ledger says refused of %v", sent)
		}
	}
	for number, c := range ledger {
		sent, arrived := seen[number]
		if c.Status == billing.Confirmed && !sent.Confirmed() {
			t.Errorf("the gateway never confirmed %+v", c)
		}
		if !arrived && !strings.HasPrefix(c.Detail, "not sent") {
			nameless--
		}
	}
	if nameless > 0 {
		t.Errorf("%d charges for ended sessions have no record", nameless)
	}
	for number := range s.bought.Range {
		if !seen[number.(string)].Confirmed() {
			t.Errorf("%s got the goods without paying", number)
		}
	}
	if counts[billing.Confirmed] < 1500 || counts[billing.Refused] == 0 || counts[billing.Unknown] < kills/2 {
		t.Errorf("the run was too tame to show anything: %v", counts)
	}
	t.Logf("the gateway saw %d charges; the ledger has %v", len(g.Charges()), counts)

	export := start("charges", "export", "--status", "unknown").Wait()
	if rows := columns(t, []byte(export.Stdout), "id"); len(rows) != counts[billing.Unknown] || !strings.HasPrefix(export.Stdout, "id,") {
		t.Errorf("the export has %d unknown charges of %d: %s", len(rows), counts[billing.Unknown], export.Stderr)
	}
}
