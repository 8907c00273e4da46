package monitor

import (
	"log/slog"
	"strings"
	"sync"
	"time"

	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/gateway/ussdc"
	"github.com/starhash/starhash/internal/ussd"
)

// ChargingFault says that an account's charging is failing. Nodes of different
// releases read each other's, so its fields keep their names.
type ChargingFault struct {
	// Since is when it was noticed, and Latest when a charge last failed.
	Since  time.Time `json:"since"`
	Latest time.Time `json:"latest"`
	// Reason is why that charge failed.
	Reason string `json:"reason"`
}

// charging follows the charges of every account.
type charging struct {
	mu       sync.Mutex
	accounts map[string]*accountCharging
}

// accountCharging judges two stages apart, so that charges that only go to the
// ledger cannot hide a gateway that fails all the others.
type accountCharging struct {
	// sending is the way up to the gateway, the ledger included. answering is what the gateway says.
	sending, answering stage
	// logged is set while the latest log line says that charging is failing.
	logged bool
}

// Charged implements engine.Observer.
func (m *Monitor) Charged(charge billing.Charge) {
	m.metrics.charges.WithLabelValues(charge.Account, string(charge.Status)).Inc()
	if !showsHealth(charge) {
		return
	}
	m.charging.mu.Lock()
	defer m.charging.mu.Unlock()
	account := m.charging.accounts[charge.Account]
	if account == nil {
		account = &accountCharging{}
		m.charging.accounts[charge.Account] = account
	}
	account.add(charge)
}

// showsHealth reports whether a charge says anything about whether charging works.
func showsHealth(charge billing.Charge) bool {
	if charge.Status == billing.Refused {
		subscriberLeft := strings.HasSuffix(charge.Detail, ussd.ErrClosed.Error())
		return !subscriberLeft && !charge.AboutSubscriber && !ussdc.AboutSubscriber(charge.GatewayCode)
	}
	// A charge for time is reported as delivered before the ledger has been tried.
	return charge.Delivery != billing.Delivered
}

func (a *accountCharging) add(charge billing.Charge) {
	// A gateway's refusal always has a code.
	if charge.Status == billing.Refused && charge.GatewayCode == 0 {
		a.sending.failed(time.Now(), charge.Detail)
		return
	}
	a.sending.worked()
	switch charge.Status {
	case billing.Confirmed:
		a.answering.worked()
	case billing.Refused, billing.Unknown:
		a.answering.failed(time.Now(), charge.Detail)
	}
}

func (a *accountCharging) fault() (fault ChargingFault, failing bool) {
	if a.sending.failing {
		return a.sending.fault, true
	}
	return a.answering.fault, a.answering.failing
}

// ChargingFaults returns the accounts whose charging is failing on this node, by name.
func (m *Monitor) ChargingFaults() map[string]ChargingFault {
	m.charging.mu.Lock()
	defer m.charging.mu.Unlock()
	faults := map[string]ChargingFault{}
	for name, account := range m.charging.accounts {
		if fault, failing := account.fault(); failing {
			faults[name] = fault
		}
	}
	return faults
}

// chargingChange is a line for the log.
type chargingChange struct {
	level   slog.Level
	message string
	fields  []any
}

// review ends the faults that are over, and returns what the log has not been told.
func (c *charging) review(now time.Time) (changes []chargingChange) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for name, account := range c.accounts {
		sendingRecovered := account.sending.review(now)
		answeringRecovered := account.answering.review(now)
		fault, failing := account.fault()
		if failing == account.logged {
			continue
		}
		account.logged = failing
		change := chargingChange{level: slog.LevelInfo, fields: []any{"account", name}}
		switch {
		case failing:
			change.level = slog.LevelError
			change.message = "charging is failing"
			change.fields = append(change.fields, "reason", fault.Reason)
		case sendingRecovered || answeringRecovered:
			change.message = "charging works again"
		default:
			change.message = "no charge has failed for an hour"
		}
		changes = append(changes, change)
	}
	return changes
}
