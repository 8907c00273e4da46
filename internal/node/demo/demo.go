// Package demo owns what `serve --demo` adds: a simulated gateway of each kind
// on loopback, stand-ins for the services that the sample menus call, and the
// accounts, rules, menus and codes that join them.
package demo

import (
	"context"
	"errors"
	"net"
	"net/http"
	"sync"
	"time"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/admin/setup"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/engine/carrier"
	"github.com/starhash/starhash/internal/gateway"
	"github.com/starhash/starhash/internal/gateway/aggregator"
	"github.com/starhash/starhash/internal/simulator"
	"github.com/starhash/starhash/internal/simulator/camara"
	"github.com/starhash/starhash/internal/store"
	"github.com/starhash/starhash/menus"
)

// servicePath marks the address of a service as a stand-in's, which each start may move.
const servicePath = "/starhash-demo"

// chargingService stands in for an operator's CAMARA API.
const chargingService = "demo-charging"

var actor = auth.Actor{Name: "demo", Role: auth.Admin}

// Demo is the running simulation.
type Demo struct {
	Gateways []Gateway
	services *http.Server
	ussdURL  string

	mu     sync.Mutex
	phones map[int64]*Phone
}

// Gateway is a simulated gateway or aggregator, and its account.
type Gateway struct {
	*simulator.Gateway
	Name, Protocol string
}

// Start runs the simulation and stores what is missing of it. What people have
// changed in the samples stays as they left it. ussdURL is where the node serves HTTP accounts.
func Start(ctx context.Context, s *store.Store, operations *admin.Admin, ussdURL string) (_ *Demo, err error) {
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", "127.0.0.1:0")
	if err != nil {
		return nil, err
	}
	standIns := http.NewServeMux()
	standIns.Handle("/", menus.StandIn())
	standIns.Handle(camara.Path+"/", camara.New(camara.ByNumber, nil))
	standInURL := "http://" + listener.Addr().String() + servicePath
	d := &Demo{
		services: &http.Server{Handler: http.StripPrefix(servicePath, standIns), ReadHeaderTimeout: 10 * time.Second},
		ussdURL:  ussdURL,
		phones:   map[int64]*Phone{},
	}
	go func() { _ = d.services.Serve(listener) }()
	defer func() {
		if err != nil {
			d.Close()
		}
	}()
	for _, protocol := range gateway.Protocols() {
		if err := d.addGateway(ctx, s, operations, "demo-"+protocol.Name, protocol, carrier.Settings{}); err != nil {
			return nil, err
		}
	}
	if err := addService(ctx, s, operations, chargingService, standInURL+camara.Path); err != nil {
		return nil, err
	}
	smpp, _ := gateway.FindProtocol(gateway.SMPP)
	if err := d.addGateway(ctx, s, operations, "demo-camara", smpp, carrier.Settings{Via: chargingService, API: carrier.CAMARA}); err != nil {
		return nil, err
	}
	return d, addSamples(ctx, s, operations, standInURL)
}

// addGateway starts a gateway that matches the stored account, on its old port if that is free.
// protocol and charging are for an account that is not stored yet.
func (d *Demo) addGateway(ctx context.Context, s *store.Store, operations *admin.Admin, name string, protocol gateway.Protocol, charging carrier.Settings) error {
	stored, err := s.Config.Account(ctx, name)
	account := stored.Account
	if errors.Is(err, store.ErrNotFound) || stored.Unusable != nil {
		account = newAccount(name, protocol)
	} else if err != nil {
		return err
	}
	if stored.Name != "" {
		charging = stored.Charging
	}
	host, _, _ := net.SplitHostPort(account.Address)
	if account.Address != "" && host != "127.0.0.1" {
		// Someone has pointed the account at a real gateway.
		return nil
	}
	config := simulator.Config{
		Protocol: account.Protocol, Dialect: account.Dialect, Address: account.Address,
		Login: account.Login, Password: account.Password, Settings: account.Settings,
	}
	called := account.Called()
	if called {
		config.Address = d.ussdURL + aggregator.Path(name, account.Password)
	}
	simulated, err := simulator.Listen(config)
	if err != nil && called {
		// Someone has given the account a format that the simulator does not speak.
		return nil
	}
	if err != nil {
		config.Address = ""
		if simulated, err = simulator.Listen(config); err != nil {
			return err
		}
	}
	d.Gateways = append(d.Gateways, Gateway{simulated, name, account.Protocol})
	account.Address = simulated.Addr()
	return admin.Accounts.Save(ctx, operations, actor, setup.Account{Account: account, Charging: charging, HasPassword: true})
}

func newAccount(name string, protocol gateway.Protocol) gateway.Account {
	account := gateway.Account{Name: name, Protocol: protocol.Name, Dialect: protocol.Dialects[0].Name}
	if protocol.Called {
		account.Password = aggregator.NewSecret()
	} else {
		account.Login = "demo"
		account.Password = auth.NewToken()[:8]
	}
	return account
}

// Close stops the simulation.
func (d *Demo) Close() {
	_ = d.services.Close()
	for _, g := range d.Gateways {
		_ = g.Close()
	}
}
