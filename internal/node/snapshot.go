package node

import (
	"context"
	"reflect"
	"time"

	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/engine"
	"github.com/starhash/starhash/internal/engine/backend"
	"github.com/starhash/starhash/internal/engine/carrier"
	"github.com/starhash/starhash/internal/gateway"
	"github.com/starhash/starhash/internal/store"
	"github.com/starhash/starhash/internal/ussd/msisdn"
)

const loadTimeout = time.Minute

// snapshot is the stored configuration at one moment, compiled.
type snapshot struct {
	engine.Config
	countries msisdn.Countries
	accounts  []gateway.Account
	// unusable says why an account is not among them.
	unusable map[string]error
	// services holds what the clients were made from.
	services map[string]backend.Service
	compiled map[string]compiled
	tables   map[string]*liveTable
}

// loader builds a snapshot, and takes from the last one whatever has not changed.
type loader struct {
	*Node
	ctx        context.Context
	view       *store.Tx
	last, next *snapshot
}

// Reload takes up the stored configuration now. A node does so by itself after
// each change; a caller uses it to see its own change at once.
func (n *Node) Reload(ctx context.Context) error {
	n.loading.Lock()
	defer n.loading.Unlock()
	ctx, cancel := context.WithTimeout(ctx, loadTimeout)
	defer cancel()
	l := loader{Node: n, ctx: ctx, last: n.snapshot.Load(), next: &snapshot{}}
	err := n.store.View(ctx, func(view *store.Tx) (err error) {
		l.view = view
		if l.next.Zone, err = view.Config.Zone(ctx); err != nil {
			return err
		}
		for _, load := range []func() error{l.loadCountries, l.loadMenus, l.loadTables, l.widenTesters, l.loadCodes, l.loadRules, l.loadServices, l.loadAccounts} {
			if err := load(); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	n.snapshot.Store(l.next)
	n.tablesChanged(l.last, l.next)
	n.Engine.Configure(&l.next.Config)
	n.claimAccounts(ctx)
	for name, client := range l.last.Services {
		if l.next.Services[name] != client {
			client.Close()
		}
	}
	return nil
}

func (l *loader) loadCodes() error {
	installation, err := l.view.Config.Installation(l.ctx)
	if err != nil {
		return err
	}
	codes, err := l.view.Config.Codes(l.ctx)
	for i := range codes {
		l.widenLists(&codes[i])
	}
	l.next.Routes = l.last.Routes.Next(codes, installation.Unavailable)
	return err
}

func (l *loader) loadRules() error {
	rules, err := l.view.Config.Rules(l.ctx)
	l.next.Rules = map[string]billing.Rule{}
	for _, rule := range rules {
		rule.Exempt = l.next.countries.WithReadings(rule.Exempt)
		l.next.Rules[rule.Name] = rule
	}
	return err
}

func (l *loader) loadServices() error {
	services, err := l.view.Config.Services(l.ctx)
	l.next.Services = map[string]*backend.Client{}
	l.next.services = map[string]backend.Service{}
	for _, stored := range services {
		client, fault := l.last.Services[stored.Name], stored.Unusable
		if fault == nil && !reflect.DeepEqual(l.last.services[stored.Name], stored.Service) {
			if client, fault = backend.NewClient(stored.Service); fault == nil {
				client.ShareTokens(l.store.Live)
			}
		}
		if fault != nil {
			l.log.Error("calls to a service will fail", "service", stored.Name, "error", fault)
			continue
		}
		l.next.Services[stored.Name] = client
		l.next.services[stored.Name] = stored.Service
	}
	return err
}

func (l *loader) loadAccounts() error {
	accounts, err := l.view.Config.Accounts(l.ctx)
	l.next.unusable = map[string]error{}
	l.next.Carriers = map[string]*carrier.Client{}
	for _, stored := range accounts {
		if via := stored.Charging.Via; via != "" {
			l.next.Carriers[stored.Name] = carrier.NewClient(stored.Charging, l.next.Services[via])
		}
		if stored.Unusable == nil {
			l.next.accounts = append(l.next.accounts, stored.Account)
			continue
		}
		l.next.unusable[stored.Name] = stored.Unusable
		if l.last.unusable[stored.Name] == nil {
			l.log.Error("an account cannot bind", "account", stored.Name, "error", stored.Unusable)
		}
	}
	return err
}
