package moneysim

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/starhash/starhash/internal/billing"
)

// mustHappen keeps a run from passing because nothing went on in it.
var mustHappen = []string{
	"push", "long dial", "repeated dial", "mislabelled answer", "hang-up in a turn", "hidden hang-up", "refused screen", "delay",
	"dropped link", "shop refused", "change", "charge delivered", "charge failed", "delivery call with an id",
	"record", "claim",
}

// judge compares the ledger with what the network, the handsets and the shop saw.
func (w *world) judge() {
	ledger := map[string][]billing.Charge{}
	charges := w.Charges()
	for _, charge := range charges {
		ledger[charge.MSISDN] = append(ledger[charge.MSISDN], charge)
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	w.readTables()
	if g, overHTTP := w.gateway.(*camaraGateway); overHTTP {
		g.judge(w, charges)
	}
	faults := map[string]int{}
	for _, number := range slices.Sorted(maps.Keys(w.subscribers)) {
		s := w.subscribers[number]
		fault := func(kind, format string, args ...any) {
			if faults[kind]++; faults[kind] == 1 {
				w.T.Errorf("%s: %s at %s: %s\n%s", kind, number, codeOf(s.service), fmt.Sprintf(format, args...), w.menus[s.service])
			}
		}
		s.judgeKeyPresses(ledger[number], fault)
		s.judgeWire(ledger[number], fault)
		s.judgeDeliveries(ledger[number], fault)
	}
	for _, what := range mustHappen {
		if w.happened[what] == 0 {
			w.T.Errorf("the run had no %s", what)
		}
	}
	w.T.Logf("covered: %v", w.happened)
	if len(faults) > 0 {
		w.T.Errorf("faults of each kind: %v", faults)
	}
}

type complain func(kind, format string, args ...any)

// judgeKeyPresses requires the subscriber to have acted at least once for each time that a step took money or changed something.
func (s *subscriber) judgeKeyPresses(ledger []billing.Charge, fault complain) {
	changes := slices.Clone(s.changes)
	for _, charge := range ledger {
		changes = append(changes, change{step: charge.Rule, at: charge.Time})
	}
	runs := map[string]int{}
	for _, c := range changes {
		s.world.happened["change"]++
		runs[c.step]++
		acts, _ := slices.BinarySearchFunc(s.acts, c.at.Add(time.Microsecond), time.Time.Compare)
		allowed := acts
		if strings.HasPrefix(c.step, "screen-") {
			// An act leads to each notice at most once, and then to one other screen.
			allowed = acts*(strings.Count(s.world.menus[s.service], "type: notice")+1) + s.misfits
		}
		switch {
		case acts == 0:
			fault("acted in an unanswered push", "%s ran", c.step)
		case runs[c.step] > allowed:
			fault("twice for one key press", "%s ran %d times for %d acts", c.step, runs[c.step], acts)
		}
	}
}

// judgeWire requires one row for each charge on the wire, with a status that does not deny what the network did.
func (s *subscriber) judgeWire(ledger []billing.Charge, fault complain) {
	answered, confirmed, unknown := map[string]int{}, map[string]int{}, map[string]int{}
	for _, c := range ledger {
		switch {
		case c.Status == billing.Pending:
			fault("left pending", "%s", c.Rule)
		case c.Status == billing.Unknown:
			unknown[c.Rule]++
		case c.Status == billing.Confirmed:
			confirmed[c.Rule]++
			answered[c.Rule]++
		case c.GatewayCode != 0:
			answered[c.Rule]++
		}
	}
	for _, rule := range slices.Concat(slices.Collect(maps.Keys(s.billed)), slices.Collect(maps.Keys(answered))) {
		// An unknown charge may have been lost with its link.
		if sent := s.billed[rule]; sent < answered[rule] || sent > answered[rule]+unknown[rule] {
			fault("rows differ from the wire", "%s was sent %d times, and has %d answered rows and %d unknown", rule, sent, answered[rule], unknown[rule])
		}
		if taken := s.taken[rule]; taken < confirmed[rule] || taken > confirmed[rule]+unknown[rule] {
			fault("wrong status", "%s was taken %d times, and has %d confirmed rows and %d unknown", rule, taken, confirmed[rule], unknown[rule])
		}
	}
}

// judgeDeliveries requires a delivered charge to have been followed by a screen or by the shop's goods or a table's row, and any other to be in finance's queue.
func (s *subscriber) judgeDeliveries(ledger []billing.Charge, fault complain) {
	for _, c := range ledger {
		if !c.Status.Paid() {
			continue
		}
		s.world.happened["charge "+string(c.Delivery)]++
		received := slices.ContainsFunc(s.received, c.Time.Before)
		switch {
		case c.Delivery == billing.Delivered && !received:
			fault("delivered is untrue", "%s was followed by nothing", c.Rule)
		case c.Delivery != billing.Delivered && !c.Undelivered():
			fault("not in the queue", "%s is %s", c.Rule, c.Delivery)
		}
		if slices.ContainsFunc(s.changes, func(call change) bool { return strings.Contains(call.charges, c.ID.String()) }) {
			s.world.happened["delivery call with an id"]++
		}
	}
}
